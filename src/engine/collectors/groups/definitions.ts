import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { plainText } from '../../../base/plain-text.ts';
import { numberTyped } from '../../../base/ranges.ts';
import {
  ENTRY_KEYS,
  type EntryKind,
  MAX_ENTRY_LENGTH,
  MAX_GROUP_ENTRIES,
  nameKey,
  SYSTEM,
} from '../../../model/common/work-groups.ts';
import { matchesPattern } from '../../../model/query.ts';
import { profileOf } from '../../../model/registry.ts';
import type { Source } from '../../../model/source.ts';
import type { WorkClass } from '../../../model/work.ts';

export interface GroupEntry {
  readonly kind: EntryKind;
  readonly value: string;
}

/** Work is in a group if it matches any of the entries. */
export interface WorkGroup {
  readonly number: number;
  readonly name: string;
  readonly entries: readonly GroupEntry[];
}

/** The entries that mean something on one kind of system. */
export interface GroupEnvironment {
  readonly title: string;
  readonly kinds: readonly EntryKind[];
  readonly keepsCase?: boolean;
}

export function environmentOf({ systems, work }: Source): GroupEnvironment {
  if (work?.dbctl) return { title: 'DBCTL', kinds: ['PSB', 'NODE'] };
  const profile = systems.map(({ kind }) => profileOf(kind)).find(({ groupEntries }) => groupEntries);
  return {
    title: profile?.title ?? 'this system',
    kinds: profile?.groupEntries ?? ['TRAN'],
    keepsCase: profile?.freeFormNames,
  };
}

export function defaultGroups({ kinds }: GroupEnvironment): WorkGroup[] {
  return Array.from({ length: kinds.includes('CLASS') ? 10 : 0 }, (_, index) => ({
    number: index + 1,
    name: `CLASS ${index + 1}`,
    entries: [{ kind: 'CLASS', value: String(index + 1) }],
  }));
}

export function defaultName(number: number): string {
  return `GROUP ${String(number).padStart(2, '0')}`;
}

export function entryText({ kind, value }: GroupEntry): string {
  return `${kind}=${value}`;
}

export function sameEntry(a: GroupEntry, b: GroupEntry): boolean {
  return entryText(a).toUpperCase() === entryText(b).toUpperCase();
}

export function entryFrom(written: string, { title, kinds, keepsCase }: GroupEnvironment): GroupEntry {
  const [, word = '', rest = ''] = /^([^=]*)=?(.*)$/s.exec(plainText(written)) ?? [];
  const keyword = word.trim().toUpperCase();
  const kind = kinds.find((known) => known === (keyword === 'LTERM' ? 'TERM' : keyword));
  if (!kind) throw new Refusal(`${excerpt(keyword, 20)}= is not applicable in ${title}: use ${kinds.join('=, ')}=.`);
  const value = rest.trim();
  if (kind === 'CLASS') return { kind, value: String(numberTyped(kind, value, { least: 1, most: 999 })) };
  if (value === '' || value.length > MAX_ENTRY_LENGTH)
    throw new Refusal(`${kind}= needs a name of 1 to ${MAX_ENTRY_LENGTH} characters.`);
  return { kind, value: keepsCase ? value : value.toUpperCase() };
}

/** The group without duplicate entries, if it does not conflict with the others. */
export function checkedGroup({ number, name: written, entries }: WorkGroup, others: readonly WorkGroup[]): WorkGroup {
  const name = written.trim().toUpperCase();
  if (!/^[A-Z@#$][\w @#$-]{0,7}$/.test(name) || nameKey(name) === SYSTEM)
    throw new Refusal(`A group name is 1 to 8 letters and digits, starts with a letter, and is not ${SYSTEM}.`);
  const namesake = others.find((other) => other.number !== number && nameKey(other.name) === nameKey(name));
  if (namesake) throw new Refusal(`Group ${namesake.number} is named ${namesake.name} already.`);
  const distinct = entries.filter((entry, index) => entries.findIndex((other) => sameEntry(entry, other)) === index);
  if (distinct.length > MAX_GROUP_ENTRIES) throw new Refusal(`A group has ${MAX_GROUP_ENTRIES} entries at most.`);
  return { number, name, entries: distinct };
}

export function contains({ entries }: WorkGroup, work: WorkClass): boolean {
  return entries.some(({ kind, value }) => {
    const actual = work[ENTRY_KEYS[kind]];
    return actual !== undefined && matchesPattern(value, String(actual));
  });
}

import { Refusal, suggestion } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { numberTyped } from '../../../base/ranges.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { GROUP_NUMBERS, globals, nameKey, SYSTEM, workGroups } from '../../../model/common/work-groups.ts';
import { onlyRow } from '../layout/detail.ts';
import { keywordsIn } from './keywords.ts';
import { zoomedHere } from './subject.ts';

/** The kind of subject that a row about all work, a group or a transaction zooms to. Its id is `GRP=3` or `TRAN=PAY1`. */
export const WORK = 'WORK';

export const SELECTION_TABLES = [workGroups, globals];
export const SELECTION_USAGE = '[nn] [GRP=name|TRAN=name]';

/** The work that a display is asked for, and its other keywords. */
export interface WorkSelection {
  /** A number, a name, or SYSTEM. */
  readonly group: string | undefined;
  /** A name, which may have wildcards. */
  readonly transaction: string | undefined;
  readonly keywords: ReadonlyMap<string, string>;
  /** The operands that are not part of the selection and have no `=`. */
  readonly words: readonly string[];
}

/** On a screen that is the zoom for work, a display that names none shows what was zoomed on. */
function zoomedOn(call: Call): Pick<WorkSelection, 'group' | 'transaction'> {
  const id = zoomedHere(call, WORK);
  return { group: id?.match(/^GRP=(.*)/s)?.[1], transaction: id?.match(/^TRAN=(.*)/s)?.[1] };
}

/** Reads `nn`, `GRP=` and `TRAN=`. Plain words are refused unless the command takes them. */
export function selectionOf(
  call: Call,
  operands: string,
  more: { readonly keywords?: readonly string[]; readonly words?: boolean } = {},
): WorkSelection {
  const [, number, rest = ''] = /^(?:(\d+)(?=[\s,]|$))?(.*)$/s.exec(operands) ?? [];
  const { keywords, words } = keywordsIn(call, rest, ['GRP', 'TRAN', ...(more.keywords ?? [])]);
  if (words[0] !== undefined && !more.words)
    throw new Refusal(
      `${call.command?.name} takes a group number, GRP=name or TRAN=name, not "${excerpt(words[0], 20)}".`,
    );
  const [group, transaction] = [number ?? keywords.get('GRP'), keywords.get('TRAN')];
  if ([number, keywords.get('GRP'), transaction].filter(Boolean).length > 1)
    throw new Refusal('Give one of a group number, GRP= and TRAN=.');
  return { ...(group || transaction ? { group, transaction } : zoomedOn(call)), keywords, words };
}

export interface ChosenGroup {
  readonly number: number;
  readonly name: string;
}

/** The group that was asked for; nothing for all work. */
export async function groupOf(call: Call, { group }: WorkSelection): Promise<ChosenGroup | undefined> {
  if (group === undefined || nameKey(group) === SYSTEM) return undefined;
  const [{ rows }, { maxGroups }] = await Promise.all([call.read(workGroups), onlyRow(call, globals)]);
  const range = { ...GROUP_NUMBERS, most: maxGroups ?? GROUP_NUMBERS.most };
  const number = /^\d+$/.test(group) ? numberTyped('The group number', group, range) : undefined;
  const found = rows.find((row) => row.number === number || nameKey(row.name ?? '') === nameKey(group));
  if (found) return { number: found.number ?? 0, name: found.name ?? '' };
  const names = rows.map(({ name }) => nameKey(name ?? ''));
  const hint = (number === undefined && suggestion(group, names)) || ' LSETG99 lists the groups.';
  throw new Refusal(`There is no group ${excerpt(group, 20).toUpperCase()}.${hint}`);
}

export function titleOf(group: ChosenGroup | undefined, transaction: string | undefined): string | undefined {
  if (group) return `Group ${group.number} (${group.name})`;
  return transaction === undefined ? undefined : `Transaction ${transaction}`;
}

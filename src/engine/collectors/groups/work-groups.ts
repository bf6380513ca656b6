import type { Clock } from '../../../base/clock.ts';
import { Refusal } from '../../../base/errors.ts';
import { handle } from '../../../model/action.ts';
import * as model from '../../../model/common/work-groups.ts';
import type { TablesAndActions } from '../../../model/source.ts';
import { provide, type RowOf } from '../../../model/table.ts';
import type { WorkClass } from '../../../model/work.ts';
import {
  checkedGroup,
  contains,
  defaultGroups,
  defaultName,
  entryFrom,
  entryText,
  environmentOf,
  type GroupEntry,
  type GroupEnvironment,
  sameEntry,
  type WorkGroup,
} from './definitions.ts';
import { perEngine } from './per-engine.ts';

export const DEFAULT_SUFFIX = '00';

/** The groups that both collectors count by. A group that changes is a new object. */
export class WorkGroups {
  /** The groups up to MAXG, by number. */
  active: readonly WorkGroup[] = [];
  /** Those above MAXG too, which come back when it is raised. */
  private defined: readonly WorkGroup[] = [];
  private most = model.GROUP_NUMBERS.most;
  private origin: RowOf<typeof model.globals>;
  private rows: readonly RowOf<typeof model.workGroups>[] = [];
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly environment: GroupEnvironment,
    private readonly clock: Clock,
  ) {
    this.origin = { suffix: DEFAULT_SUFFIX, builtIn: true, loaded: Math.floor(clock.now()) };
    this.replace(defaultGroups(environment));
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  containing(work: WorkClass): WorkGroup[] {
    return this.active.filter((group) => contains(group, work));
  }

  named(word: string): WorkGroup {
    const group = this.active.find(
      ({ number, name }) => number === Number(word) || model.nameKey(name) === model.nameKey(word),
    );
    if (!group) throw new Refusal(`There is no group ${word}. LSETG99 lists the groups.`);
    return group;
  }

  load(groups: readonly WorkGroup[], most: number, suffix: string, builtIn: boolean): void {
    this.origin = { suffix, builtIn, loaded: Math.floor(this.clock.now()) };
    this.replace(groups, most);
  }

  offer(): TablesAndActions {
    return {
      tables: [
        provide(model.workGroups, () => this.rows),
        provide(model.globals, () => [{ ...this.origin, maxGroups: this.most }]),
      ],
      actions: [
        handle(model.changeGroup, ({ change, number, name, entries }) => {
          if (change === 'empty') return [this.empty(number)];
          const parsed = entries.map((entry) => entryFrom(entry, this.environment));
          if (change === 'delete') return [this.remove(number, parsed)];
          return [this.add(number, name, parsed, change === 'create' ? undefined : this.at(number))];
        }),
        handle(model.setMaxGroups, ({ most }) => {
          this.replace(this.defined, most);
          return [];
        }),
      ],
    };
  }

  private at(number: number): WorkGroup | undefined {
    if (number > this.most) throw new Refusal(`The group number must be 1 to ${this.most} (MAXG), not ${number}.`);
    return this.defined.find((group) => group.number === number);
  }

  private add(
    number: number,
    name: string | undefined,
    entries: readonly GroupEntry[],
    old: WorkGroup | undefined,
  ): string {
    const replaces = this.at(number) !== undefined;
    const all = [...(old?.entries ?? []), ...entries];
    if (all.length === 0 || (entries.length === 0 && name === undefined))
      throw new Refusal(`Give an entry: ${this.environment.kinds.join('=, ')}=.`);
    this.put(
      number,
      checkedGroup({ number, name: name ?? old?.name ?? defaultName(number), entries: all }, this.defined),
    );
    return `Group ${number} ${old ? 'changed' : replaces ? 'replaced' : 'created'}`;
  }

  private remove(number: number, entries: readonly GroupEntry[]): string {
    const group = this.at(number);
    if (!group) throw new Refusal(`Group ${number} is empty.`);
    if (entries.length === 0) throw new Refusal('Give the entry to delete. XSETG deletes them all.');
    const missing = entries.find((entry) => !group.entries.some((kept) => sameEntry(kept, entry)));
    if (missing) throw new Refusal(`Group ${number} has no entry ${entryText(missing)}.`);
    const left = group.entries.filter((kept) => !entries.some((entry) => sameEntry(kept, entry)));
    this.put(number, left.length > 0 ? { ...group, entries: left } : undefined);
    return `Group ${number} ${left.length > 0 ? 'changed' : 'is now empty'}`;
  }

  private empty(number: number): string {
    if (number === model.ALL_GROUPS) this.replace([]);
    else if (this.at(number)) this.put(number, undefined);
    return number === model.ALL_GROUPS ? 'All groups are now empty' : `Group ${number} is now empty`;
  }

  private put(number: number, group: WorkGroup | undefined): void {
    this.replace([...this.defined.filter((other) => other.number !== number), ...(group ? [group] : [])]);
  }

  private replace(groups: readonly WorkGroup[], most = this.most): void {
    const before = this.active;
    this.most = most;
    this.defined = groups.toSorted((a, b) => a.number - b.number);
    this.active = this.defined.filter(({ number }) => number <= most);
    if (before.length === this.active.length && before.every((group, index) => group === this.active[index])) return;
    this.rows = this.active.flatMap(({ number, name, entries }) =>
      entries.map((entry) => ({ number, name, ...entry })),
    );
    for (const listener of this.listeners) listener();
  }
}

export const groupsOf = perEngine(({ source }) => new WorkGroups(environmentOf(source), source.clock));

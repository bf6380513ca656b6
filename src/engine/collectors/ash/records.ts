// Session history in a recording: a log whose entries each hold the samples since the entry before.
import { Refusal } from '../../../base/errors.ts';
import { ashRecords } from '../../../model/common/ash.ts';
import { numberIn, type Row, text } from '../../../model/field.ts';
import { maskRows } from '../../../model/sql/literals.ts';
import { defineTable, type Provider, type RowOf } from '../../../model/table.ts';
import { decode, encode } from './codec.ts';
import { HOUR_SECONDS, incrementOf, NO_PROGRESS, type Progress, progressOf } from './hour.ts';
import { DAY_SECONDS, SampleStore } from './store.ts';

const VALUES = defineTable({ name: 'values', help: '', fields: { value: text('', '') } });

/** Statements have no literals already, but a client can put a statement in any name. */
function masked(row: Row): Row {
  const increment = decode(String(row.data));
  const rows = maskRows(
    VALUES,
    increment.values.map((value) => ({ value })),
  );
  return { ...row, data: encode({ ...increment, values: rows.map(({ value }) => String(value)) }) };
}

/** The entries hold statements, so they are readable only through the tables that check access. */
export function sealedRecords(rows: () => readonly Row[]): Provider {
  return {
    table: ashRecords,
    rows,
    mask: masked,
    select() {
      throw new Refusal(`${ashRecords.name} is read through ashLoad and ashTimeline.`);
    },
  };
}

/** Entries are made when a recorder asks for them, so an engine that does not record has none. */
export class RecordLog {
  private entries: RowOf<typeof ashRecords>[] = [];
  private count = 0;
  private readonly written = new Map<string, { readonly start: number; readonly progress: Progress }>();

  /** A recording begins with the hour in progress and the one before it. */
  rows(stores: ReadonlyMap<string, { readonly store: SampleStore }>): readonly Row[] {
    for (const [system, { store }] of stores) {
      const last = this.written.get(system);
      const newest = store.open?.start ?? 0;
      for (const hour of store.hours.slice(-25)) {
        const { start } = hour;
        if (start < (last?.start ?? newest - HOUR_SECONDS) || !hour.hasSeconds) continue;
        const increment = incrementOf(hour, start === last?.start ? last.progress : NO_PROGRESS);
        if (increment.slots.length === 0) continue;
        this.entries.push({ number: ++this.count, system, hour: start * 1000, data: encode(increment) });
        this.written.set(system, { start, progress: progressOf(hour) });
      }
    }
    const oldestMs = (this.entries.at(-1)?.hour ?? 0) - DAY_SECONDS * 1000;
    if ((this.entries[0]?.hour ?? 0) < oldestMs)
      this.entries = this.entries.filter(({ hour }) => (hour ?? 0) >= oldestMs);
    return this.entries;
  }
}

/** The samples of a replay. Moving back keeps the later ones, which no question reaches. */
export class ReplayedSamples {
  private readonly stores = new Map<string, SampleStore>();
  /** The entries that the stores hold, by number. */
  private readonly applied = new Map<number, string>();

  storesFor(entries: readonly Row[]): ReadonlyMap<string, SampleStore> {
    const numberOf = (row: Row): number => numberIn(row, 'number') ?? 0;
    const markOf = ({ hour, data }: Row): string => `${hour} ${String(data).length} ${String(data).slice(-40)}`;
    const isApplied = (row: Row): boolean => this.applied.get(numberOf(row)) === markOf(row);
    const known = entries.findLastIndex((row) => this.applied.has(numberOf(row)));
    const [first, lastKnown] = [entries[0], entries[known]];
    const [oldest] = this.stores.values().next().value?.hours ?? [];
    const reachesBack = (oldest?.start ?? 0) * 1000 <= (numberIn(first ?? {}, 'hour') ?? 0);
    const continues = first && lastKnown && isApplied(first) && isApplied(lastKnown) && reachesBack;
    if (!continues) {
      this.stores.clear();
      this.applied.clear();
    }
    for (const row of entries.slice(continues ? known + 1 : 0)) {
      const store = this.stores.get(String(row.system)) ?? new SampleStore(1);
      this.stores.set(String(row.system), store);
      store.extend((numberIn(row, 'hour') ?? 0) / 1000, decode(String(row.data)));
      this.applied.set(numberOf(row), markOf(row));
    }
    return this.stores;
  }
}

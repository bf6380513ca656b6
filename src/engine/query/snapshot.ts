import { Unavailable } from '../../base/errors.ts';
import { pastEntries, pastIntervals } from '../../model/common/history.ts';
import { pastSnapshots } from '../../model/common/past-snapshots.ts';
import { pastValues } from '../../model/common/past-values.ts';
import type { Row, Value } from '../../model/field.ts';
import {
  type Condition,
  comparing,
  firstInOrder,
  type MissingData,
  type Query,
  type RowSelection,
  type Rows,
  satisfies,
} from '../../model/query.ts';
import { MAX_ROWS } from '../../model/service.ts';
import type { Provider } from '../../model/table.ts';
import { missingForConditions, notCheckedIn } from './missing-data.ts';
import type { RateWindow } from './rate-window.ts';
import type { RequestBudget } from './request-budget.ts';
import { TableReading } from './table-reading.ts';

/** In the units of `RequestBudget`, for each row. */
const COSTS = { building: 100, sorting: 10, pattern: 10 };
/** Per query of a table that is computed on demand, such as history. */
const SELECT_COST = 50_000;

const HISTORY_TABLES = [pastSnapshots, pastValues, pastIntervals, pastEntries].map(({ name }) => name);

/** Some of the measured rows of a table. */
interface Matches {
  readonly reading: TableReading;
  readonly rows: readonly Row[];
  /** What is missing from the table, whether or not the conditions depend on it. */
  readonly missing: readonly MissingData[];
}

function costOf({ is, value }: Condition): number {
  return is.includes('like') ? COSTS.pattern + String(value).length : 1;
}

interface SnapshotOptions {
  /** The tables of this instant that are built already. It gains those that are built later. */
  readonly tables?: Map<string, TableReading>;
  readonly budget?: RequestBudget | undefined;
  /** Throws if the table may not be read. */
  readonly admit?: ((table: string) => void) | undefined;
}

/** Answers queries from one instant. Each table is asked for once, so totals and rows agree. */
export class Snapshot {
  private readonly tables: Map<string, TableReading>;
  private earlier: { readonly timeMs: number; readonly snapshot: Snapshot } | undefined;
  private readonly budget: SnapshotOptions['budget'];
  private readonly admit: SnapshotOptions['admit'];

  constructor(
    private readonly providers: ReadonlyMap<string, Provider>,
    private readonly rates: RateWindow,
    { budget, admit, tables = new Map() }: SnapshotOptions = {},
  ) {
    this.tables = tables;
    this.budget = budget;
    this.admit = admit;
  }

  rows(table: string): readonly Row[] {
    return this.read(table).rows;
  }

  query(query: Query): Rows {
    if (query.at !== undefined) return this.past(query.at).query({ ...query, at: undefined });
    const { within, fields, sum } = query;
    const { reading, rows: found, missing } = this.matching(query);
    const { valueIn } = reading;
    const wanted = within && this.valuesIn(within.of, within.equals);
    const matching = wanted ? found.filter((row) => wanted.has(valueIn(row, within.field) ?? '')) : found;
    const notChecked = notCheckedIn(query, missing, matching.length);
    this.budget?.spend(matching.length * (sum?.length ?? 0));
    const leading = this.leading({ reading, rows: matching, missing }, query);
    const deliver = (row: Row): Row => this.budget?.deliver(row) ?? row;
    const rows = fields
      ? leading.map((row) => deliver(Object.fromEntries(fields.map((id) => [id, valueIn(row, id)]))))
      : reading.completed(leading).map(deliver);
    const totalOf = (id: string): number =>
      matching.reduce((total, row) => {
        const value = valueIn(row, id);
        return typeof value === 'number' ? total + value : total;
      }, 0);
    return {
      rows,
      total: matching.length,
      ...(sum && { sums: Object.fromEntries(sum.filter(reading.has).map((id) => [id, totalOf(id)])) }),
      ...(notChecked.length > 0 && { notChecked }),
    };
  }

  /** The tables of a snapshot in near-term history. Those that are themselves history stay as they are. */
  private past(timeMs: number): Snapshot {
    const { providers, rates, budget, admit } = this;
    const tableAt = providers.get(pastSnapshots.name)?.tableAt;
    if (!tableAt) throw new Unavailable('This source has no snapshots of history.');
    const asItWas = (provider: Provider): Provider => {
      const { table } = provider;
      if (HISTORY_TABLES.includes(table.name)) return provider;
      let kept: ReturnType<typeof tableAt> | undefined;
      const read = (): ReturnType<typeof tableAt> => {
        if (!kept) budget?.spend(SELECT_COST);
        kept ??= tableAt(table, timeMs);
        return kept;
      };
      return { table, rows: () => read().rows, missing: () => read().missing };
    };
    if (this.earlier?.timeMs !== timeMs) {
      const past = new Map([...providers].map(([name, provider]) => [name, asItWas(provider)]));
      this.earlier = { timeMs, snapshot: new Snapshot(past, rates, { budget, admit }) };
    }
    return this.earlier.snapshot;
  }

  private read(table: string): TableReading {
    const provider = this.providers.get(table);
    if (!provider) throw new Unavailable(`This source has no ${table} data.`);
    const known = this.tables.get(table);
    if (known) return known;
    this.admit?.(table);
    const reading = this.rates.read(provider);
    this.tables.set(table, reading);
    this.budget?.spend(reading.measured.length * COSTS.building);
    return reading;
  }

  private valuesIn(selection: RowSelection, id: string): Set<Value> {
    const matches = this.matching(selection);
    notCheckedIn(selection, matches.missing, matches.rows.length);
    return new Set(this.leading(matches, selection).flatMap((row) => matches.reading.valueIn(row, id) ?? []));
  }

  private matching({ table, where = [] }: RowSelection): Matches {
    // Once the budget is spent, no further table is built.
    const provider = this.providers.get(table);
    this.budget?.spend(provider?.select ? SELECT_COST : 1);
    if (provider?.select) this.admit?.(table);
    const leftOut: MissingData[] = [];
    const selected = provider?.select?.(where, (missing) => leftOut.push(missing));
    const reading = selected ? new TableReading(selected) : this.read(table);
    const { measured, valueIn } = reading;
    this.budget?.spend(
      measured.length * where.reduce((cost, each) => cost + costOf(each), selected ? COSTS.building : 1),
    );
    if (selected) return { reading, rows: measured, missing: leftOut };
    if (where.length === 0) return { reading, rows: measured, missing: reading.missing };
    const rows = measured.filter((row) => where.every((each) => satisfies(row, each, valueIn)));
    return { reading, rows, missing: [...reading.missing, ...missingForConditions(table, reading, where)] };
  }

  private leading({ reading, rows }: Matches, { sort, limit = MAX_ROWS }: RowSelection): readonly Row[] {
    const count = Math.min(limit, MAX_ROWS);
    if (!sort?.length || count === 0) return rows.slice(0, count);
    this.budget?.spend(rows.length * sort.length * COSTS.sorting);
    return firstInOrder(rows, comparing(sort, reading.valueIn), count);
  }
}

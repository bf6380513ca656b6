import type { Clock } from '../../base/clock.ts';
import { orNone } from '../../base/errors.ts';
import { numberIn, type RateWindowChange, type Row } from '../../model/field.ts';
import { keyOf, NO_CHANGE_KNOWN, type Provider, type Table } from '../../model/table.ts';
import { TableReading } from './table-reading.ts';

/** "Lately" reaches back to the baseline before the newest, so it is between one and two of these long. */
const BASELINE_INTERVAL_MS = 5000;

interface RateBaseline {
  readonly timeMs: number;
  readonly rows: ReadonlyMap<Provider, readonly Row[]>;
  readonly indexes: Map<Provider, ReadonlyMap<string, Row>>;
}

function hasWindow({ table }: Provider): boolean {
  return Object.values(table.fields).some((field) => field.windowed);
}

function since(before: Row, row: Row, seconds: number): RateWindowChange {
  return {
    seconds,
    change(id) {
      const now = numberIn(row, id);
      const then = before[id] === undefined ? 0 : numberIn(before, id);
      // A counter that went down was reset, and what happened in between is not known.
      return now === null || then === null || now < then ? null : now - then;
    },
  };
}

/**
 * Works out derived fields. Rates come from baselines taken on the source's clock, not from a user's last cycle, so
 * the first screen has them, every user sees the same, and they do not depend on how the clock was stepped.
 */
export class RateWindow {
  private readonly windowed: readonly Provider[];
  private baselines: RateBaseline[] = [];
  readonly stop: () => void;

  constructor(
    private readonly clock: Clock,
    providers: readonly Provider[],
  ) {
    this.windowed = providers.filter(hasWindow);
    this.stop = this.windowed.length > 0 ? clock.every(BASELINE_INTERVAL_MS, () => this.takeBaseline()) : () => {};
  }

  takeBaseline(): void {
    const timeMs = this.clock.now();
    const rows = new Map<Provider, readonly Row[]>();
    for (const provider of this.windowed) {
      const current = orNone(() => provider.rows());
      if (current) rows.set(provider, current);
    }
    const previous = this.baselines.filter((baseline) => baseline.timeMs < timeMs).slice(-1);
    this.baselines = [...previous, { timeMs, rows, indexes: new Map() }];
  }

  /** The provider's rows as they are now. Their rates stay those of this instant, whenever they are worked out. */
  read(provider: Provider): TableReading {
    return new TableReading(provider.rows(), provider.table, this.recentOf(provider), provider.missing?.());
  }

  private recentOf(provider: Provider): (row: Row) => RateWindowChange {
    const table: Table = provider.table;
    const now = this.clock.now();
    const usable = this.baselines.filter(({ rows }) => rows.has(provider));
    // At the instant when a baseline is due, the choice is the same before it is taken and after.
    const baseline = usable.findLast(({ timeMs }) => now - timeMs >= BASELINE_INTERVAL_MS) ?? usable[0];
    const seconds = baseline ? (now - baseline.timeMs) / 1000 : 0;
    return (row) => {
      const before = baseline && this.indexOf(baseline, provider).get(keyOf(table, row));
      if (before && seconds > 0) return since(before, row, seconds);
      const age = table.age ? numberIn(row, table.age) : null;
      return age === null ? NO_CHANGE_KNOWN : since({}, row, age);
    };
  }

  private indexOf(baseline: RateBaseline, provider: Provider): ReadonlyMap<string, Row> {
    const known = baseline.indexes.get(provider);
    if (known) return known;
    const index = new Map(baseline.rows.get(provider)?.map((row) => [keyOf(provider.table, row), row]));
    baseline.indexes.set(provider, index);
    return index;
  }
}

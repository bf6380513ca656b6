/** "Lately" reaches back at least this far, and at most twice as far, once there is that much history. */
const WINDOW_MS = 5000;
/** The server publishes its counters about once a second, so a shorter span gives no true rate. */
const LEAST_SPAN_MS = 900;

export interface CounterValues<Id extends string> {
  readonly values: Readonly<Record<Id, number>>;
  /** Changes when the counters are reset. */
  readonly epoch: string | number | null;
}

interface CounterSample<Id extends string> {
  readonly timeMs: number;
  readonly rows: ReadonlyMap<string, CounterValues<Id>>;
}

export function wasReset<Id extends string>(
  before: CounterValues<Id>,
  after: CounterValues<Id>,
  ids: readonly Id[],
): boolean {
  return before.epoch !== after.epoch || ids.some((id) => after.values[id] < before.values[id]);
}

/** Recent rates of rows of counters. They are timed by when the server was read, and never span a reset. */
export class CounterHistory<Id extends string> {
  private kept: CounterSample<Id>[] = [];
  private latest: CounterSample<Id> | undefined;

  constructor(private readonly ids: readonly Id[]) {}

  add(timeMs: number, rows: ReadonlyMap<string, CounterValues<Id>>): void {
    const previous = this.latest;
    this.latest = { timeMs, rows };
    if (previous && previous.timeMs - (this.kept.at(-1)?.timeMs ?? Number.NEGATIVE_INFINITY) >= LEAST_SPAN_MS)
      this.kept.push(previous);
    const start = this.kept.findLastIndex((sample) => timeMs - sample.timeMs >= WINDOW_MS);
    this.kept = this.kept.slice(Math.max(0, start));
  }

  /** How fast a counter grew, a second; null until it has been seen twice. `bornAtZero` is for rows that come and go. */
  rate(key: string, id: Id, bornAtZero = false): number | null {
    const { latest } = this;
    const now = latest?.rows.get(key);
    if (!latest || !now) return null;
    for (const { timeMs, rows } of this.kept) {
      const before = rows.get(key);
      const seconds = (latest.timeMs - timeMs) / 1000;
      if (seconds * 1000 < LEAST_SPAN_MS) break;
      if (before ? !wasReset(before, now, this.ids) : bornAtZero)
        return (now.values[id] - (before?.values[id] ?? 0)) / seconds;
    }
    return null;
  }
}

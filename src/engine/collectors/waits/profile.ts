import {
  BUCKET_SECONDS,
  isSlower,
  type SampledWait,
  WINDOW_BUCKETS,
  type WorkloadComparison,
  type WorkName,
  workKeyOf,
} from '../../../model/common/waits.ts';
import { Series } from './series.ts';

const BASELINE_SECONDS = 1800;
/** A slowdown that lasts longer than this is the new normal. */
const LONGEST_FREEZE_MS = 4 * 3_600_000;
/** A slowdown that stays below this factor, and passes, is part of normal variation. */
const MILD_ALLOWANCE = 3;
/** A shorter baseline may be unlike the usual, as when caches are warm, so only a severe slowdown freezes it. */
const SETTLED_SECONDS = 20;
/** A freeze ends when all work has been normal for this long, so that trouble that comes and goes stays out. */
const THAW_MS = 30_000;
export const MAX_WAITS = 5000;

export function isRequestTotal(counter: string): counter is 'ended' | 'completed' | 'responseTime' {
  return counter === 'ended' || counter === 'completed' || counter === 'responseTime';
}

export interface WorkRecord {
  readonly name: WorkName;
  readonly count: Series;
  readonly ended: Series;
  readonly completed: Series;
  readonly responseTime: Series;
  readonly waits: Set<WaitRecord>;
  now: number;
  /** Its count at the end of each of the recent buckets, the newest first. */
  readonly levels: number[];
}

export interface WaitRecord {
  /** The longest of the latest sample that had any. */
  wait: SampledWait;
  readonly failed: boolean;
  readonly count: Series;
  now: number;
}

export interface FigureRecord {
  readonly table: string;
  readonly row: string;
  readonly field: string;
  readonly amount: Series;
  /** A counter's value when it was last read. */
  total: number;
}

function isSameWait(a: SampledWait, b: SampledWait): boolean {
  if (a.state !== b.state || a.subject !== b.subject || a.object !== b.object || a.holding !== b.holding) return false;
  return (
    a.holder?.work === b.holder?.work && a.holder?.state === b.holder?.state && a.holder?.subject === b.holder?.subject
  );
}

/** The samples of all work, by bucket of time, with a baseline that stops growing while any work is slower than it. */
export class WaitProfile {
  readonly works = new Map<WorkName, WorkRecord>();
  readonly waits = new Map<string, WaitRecord>();
  readonly figures = new Map<string, FigureRecord>();
  /** The time that the samples stand for, and their number. */
  readonly seconds = new Series();
  readonly samples = new Series();
  frozenAtMs: number | undefined;
  /** Set while there are more kinds of wait than are kept. */
  isFull = false;
  private wasSevere = false;
  private abnormalAtMs = 0;
  private seen: { now: number }[] = [];

  beginSample(seconds: number): void {
    for (const record of this.seen) record.now = 0;
    this.seen = [];
    this.seconds.add(seconds);
    this.samples.add(1);
  }

  addWait(wait: SampledWait, count: number, seconds: number): void {
    const work = this.workNamed(wait.work);
    const record = this.recordOf(work, wait, false);
    if (record && (record.now === 0 || (wait.seconds ?? 0) > (record.wait.seconds ?? 0))) record.wait = wait;
    this.tally(work, count, seconds);
    if (record) this.tally(record, count, seconds);
  }

  addFailure(failure: SampledWait): void {
    const record = this.recordOf(this.workNamed(failure.work), failure, true);
    if (!record) return;
    record.wait = failure;
    record.count.add(1);
  }

  workNamed(name: WorkName): WorkRecord {
    const known = this.works.get(name);
    if (known) return known;
    const record = {
      name,
      count: new Series(),
      ended: new Series(),
      completed: new Series(),
      responseTime: new Series(),
      now: 0,
      waits: new Set<WaitRecord>(),
      levels: [],
    };
    this.works.set(name, record);
    return record;
  }

  figureNamed(table: string, row: string, field: string, amount = new Series()): FigureRecord {
    const key = `${table} ${row} ${field}`;
    const record = this.figures.get(key) ?? { table, row, field, amount, total: 0 };
    this.figures.set(key, record);
    return record;
  }

  compare({ count, ended, completed, responseTime }: WorkRecord, buckets: number): WorkloadComparison {
    const seconds = this.seconds.sum(buckets);
    const usualSeconds = this.seconds.usual;
    return {
      seconds,
      interval: seconds / this.samples.sum(buckets),
      count: count.sum(buckets) / seconds,
      rate: ended.sum(buckets) / seconds,
      usualSeconds,
      usualCount: count.usual / usualSeconds,
      usualRate: ended.usual / usualSeconds,
      response: responseTime.sum(buckets) / (completed.sum(buckets) || 1),
      usualResponse: responseTime.usual / (completed.usual || 1),
    };
  }

  endBucket(nowMs: number): void {
    const works = [...this.works.values()];
    const waits = [...this.waits.values()];
    const all = [
      this.seconds,
      this.samples,
      ...works.map(({ count }) => count),
      ...waits.map(({ count }) => count),
      ...[...this.figures.values()].map(({ amount }) => amount),
    ];
    const anySlower = (allowance: number): boolean =>
      works.some((work) =>
        [WINDOW_BUCKETS.latest, WINDOW_BUCKETS.recent].some((buckets) =>
          isSlower(this.compare(work, buckets), allowance),
        ),
      );
    const isFailing = waits.some((record) => record.failed && this.failsMore(record));
    const isAbnormal = isFailing || anySlower(this.seconds.usual < SETTLED_SECONDS ? MILD_ALLOWANCE : 0);
    const hasExpired = nowMs - (this.frozenAtMs ?? nowMs) > LONGEST_FREEZE_MS;
    if (isAbnormal && !hasExpired) {
      this.frozenAtMs ??= nowMs;
      this.wasSevere ||= isFailing || anySlower(MILD_ALLOWANCE);
      this.abnormalAtMs = nowMs;
    } else if (this.frozenAtMs !== undefined && (hasExpired || nowMs - this.abnormalAtMs >= THAW_MS)) {
      for (const series of all) series.thaw(hasExpired || !this.wasSevere);
      this.frozenAtMs = undefined;
      this.wasSevere = false;
    }
    const decay = Math.min(1, (BASELINE_SECONDS - BUCKET_SECONDS) / (this.seconds.usual || 1));
    for (const series of all) series.advance(this.frozenAtMs !== undefined, decay);
    for (const { levels, now } of works) if (levels.unshift(now) > WINDOW_BUCKETS.recent + 1) levels.pop();
    this.forgetUnused();
  }

  private tally(record: WorkRecord | WaitRecord, count: number, seconds: number): void {
    if (record.now === 0) this.seen.push(record);
    record.now += count;
    record.count.add(count * seconds);
  }

  private failsMore({ count }: WaitRecord): boolean {
    const expected = (count.usual / this.seconds.usual) * this.seconds.sum(WINDOW_BUCKETS.recent);
    return count.sum(WINDOW_BUCKETS.recent) > 3 * (expected + 1);
  }

  private forgetUnused(): void {
    for (const [key, record] of this.waits) {
      if (record.count.usual >= 1e-4 * this.seconds.usual || record.count.sum(WINDOW_BUCKETS.longTerm) > 0) continue;
      this.waits.delete(key);
      this.workNamed(record.wait.work).waits.delete(record);
    }
    this.isFull &&= this.waits.size >= MAX_WAITS;
  }

  private recordOf(work: WorkRecord, wait: SampledWait, failed: boolean): WaitRecord | undefined {
    for (const known of work.waits) if (isSameWait(known.wait, wait)) return known;
    this.isFull ||= this.waits.size >= MAX_WAITS;
    if (this.waits.size >= MAX_WAITS) return undefined;
    const { state, subject = '', object = '', holding = '', holder } = wait;
    const blocker = holder ? ` ${workKeyOf(holder.work)} ${holder.state} ${holder.subject ?? ''}` : '';
    const key = `${workKeyOf(wait.work)} ${state} ${subject} ${object} ${holding}${blocker}`;
    const record = this.waits.get(key) ?? { wait, failed, count: new Series(), now: 0 };
    this.waits.set(key, record);
    work.waits.add(record);
    return record;
  }
}

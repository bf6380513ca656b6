import {
  COARSE_TREND,
  DEFAULT_INTERVALS,
  FINE_TREND,
  type rtaIntervals,
  type rtaStatus,
} from '../../../model/common/rta.ts';
import { slotText, type TimeSlot } from '../../../model/common/time-slots.ts';
import type { Source } from '../../../model/source.ts';
import type { RowOf } from '../../../model/table.ts';
import type { Completion, CompletionBatch, WorkClass, WorkFeed } from '../../../model/work.ts';
import type { WorkGroups } from '../groups/work-groups.ts';
import { LatencyHistogram } from './latency-histogram.ts';
import { type Scope, Scopes } from './scopes.ts';
import { HALF_MINUTE_MS, SlowestWork } from './slowest-work.ts';
import type { ResponseFigures } from './tally.ts';
import { Thresholds } from './thresholds.ts';
import { TimeSlots } from './time-slots.ts';
import { Trend } from './trend.ts';
import { fromTheStart, onTheClock, TICK_MS, Window } from './window.ts';

/**
 * The one response time collector of an engine. It starts running. A transaction is added only to the pending work of
 * its scopes, which goes into the windows every few seconds and before they are read.
 */
export class ResponseTimes {
  readonly scopes: Scopes;
  readonly fine: Trend;
  readonly coarse: Trend;
  readonly slots: TimeSlots;
  readonly worst = new SlowestWork();
  thresholds = new Thresholds();
  private intervals: { readonly minutes: number; readonly window: Window }[] = [];
  /** Two one-minute windows, 30 seconds apart. The older is reported, so it is never freshly cleared. */
  private readonly recent: readonly Window[];
  private sinceMs: number;
  private settledMs: number;
  private stopListening: (() => void) | undefined;
  private stopCountingFailures: (() => void) | undefined;
  private readonly stopTicking: () => void;

  constructor(
    private readonly feed: WorkFeed,
    private readonly source: Source,
    groups: WorkGroups,
  ) {
    const now = source.clock.now();
    this.sinceMs = this.settledMs = now;
    this.scopes = new Scopes(groups);
    this.fine = new Trend(FINE_TREND, this.scopes, now);
    this.coarse = new Trend(COARSE_TREND, this.scopes, now);
    this.slots = new TimeSlots(
      this.scopes,
      () => source.status().zoneMinutes,
      (scope, window) => this.describe(scope, window),
      now,
    );
    this.recent = [0, HALF_MINUTE_MS].map(
      (offsetMs) => new Window(onTheClock(2 * HALF_MINUTE_MS, offsetMs), now, () => this.worst.endHalf()),
    );
    this.setIntervals(DEFAULT_INTERVALS);
    this.stopTicking = source.clock.every(TICK_MS, () => this.settle());
    groups.onChange(() => {
      this.settle();
      this.scopes.regroup(this.settledMs);
      this.worst.invalidate();
    });
    this.start();
  }

  start(): string {
    if (this.stopListening) return 'RTA is already running';
    this.stopListening =
      this.feed.onCompletion?.((completion) => this.countCompletion(completion)) ??
      this.feed.onBatch?.((batch) => this.countBatch(batch));
    this.stopCountingFailures = this.feed.onFailure?.((work) => this.countFailure(work));
    this.sinceMs = this.source.clock.now();
    return 'RTA is now running';
  }

  stop(): string {
    if (!this.stopListening) return 'RTA is already stopped';
    this.stopListening();
    this.stopCountingFailures?.();
    this.stopListening = undefined;
    this.sinceMs = this.source.clock.now();
    return 'RTA is now stopped';
  }

  clear(): void {
    this.settle();
    this.sinceMs = this.settledMs;
    for (const window of this.windows()) window.restart(this.settledMs);
    for (const part of [this.fine, this.coarse, this.slots, this.worst]) part.clear();
  }

  close(): void {
    this.stop();
    this.stopTicking();
  }

  setIntervals(lengths: readonly number[]): void {
    this.settle();
    this.intervals = lengths.map((minutes) => ({
      minutes,
      window: new Window(fromTheStart(minutes * 60_000), this.settledMs),
    }));
  }

  setSlots(slots: readonly TimeSlot[]): void {
    this.settle();
    this.slots.define(slots, this.settledMs);
  }

  configure(settings: { intervals: readonly number[]; slots: readonly TimeSlot[]; thresholds: Thresholds }): void {
    this.setIntervals(settings.intervals);
    this.setSlots(settings.slots);
    this.thresholds = settings.thresholds;
    this.worst.invalidate();
  }

  status(): RowOf<typeof rtaStatus> {
    return {
      running: this.stopListening !== undefined,
      detailed: this.feed.onCompletion !== undefined,
      since: Math.floor(this.sinceMs),
      intervals: this.intervals.map(({ minutes }) => minutes).join(' '),
      slots: this.slots.slots.map(slotText).join(' '),
    };
  }

  intervalRows(): RowOf<typeof rtaIntervals>[] {
    return this.intervals.flatMap(({ minutes, window }) =>
      this.activeIn(window).map((scope) => Object.assign(this.describe(scope, window), { interval: minutes * 60 })),
    );
  }

  recentRows(): ResponseFigures[] {
    const window = this.recent.reduce((a, b) => (b.sinceMs < a.sinceMs ? b : a));
    return this.activeIn(window).map((scope) =>
      Object.assign(this.describe(scope, window), this.coarse.baselineOf(scope)),
    );
  }

  /** Advances the windows to now. The result does not depend on how often this is called. */
  settle(): void {
    const now = this.source.clock.now();
    const newMinute = Math.floor(now / 60_000) !== Math.floor(this.settledMs / 60_000);
    const changed = this.scopes.all().filter(({ pending }) => pending.ended > 0);
    const windows = this.windows();
    this.settledMs = now;
    for (const window of windows) window.advance(now, changed);
    for (const scope of changed) {
      scope.pending.clear();
      scope.buckets = [];
    }
    if (newMinute) this.scopes.dropTransactions((scope) => windows.every((window) => !window.tallyOf(scope)));
  }

  private windows(): Window[] {
    const { fine, coarse, slots, recent, intervals } = this;
    return [fine.window, coarse.window, slots.window, ...recent, ...intervals.map(({ window }) => window)];
  }

  /** All work always has a row, so that a display can say that nothing has ended. */
  private activeIn(window: Window): Scope[] {
    return this.scopes.all().filter((scope) => scope === this.scopes.system || window.tallyOf(scope));
  }

  private describe(scope: Scope, window: Window): ResponseFigures {
    const since = Math.floor(Math.max(window.sinceMs, scope.sinceMs));
    const figures = window.tallyOf(scope)?.figures() ?? { count: 0, failed: this.feed.onFailure ? 0 : null };
    const seconds = Math.max(0, Math.floor(this.settledMs) - since) / 1000;
    const perSecond = seconds > 0 ? Number(((figures.count ?? 0) / seconds).toPrecision(4)) : null;
    return Object.assign({ threshold: this.thresholds.of(scope.name), since, seconds, perSecond }, scope.name, figures);
  }

  private countCompletion(completion: Completion): void {
    const route = this.scopes.routeOf(completion.work);
    const bucket = LatencyHistogram.bucketOf(completion.inputQueueMicros + completion.processingMicros);
    this.worst.sumsOf(route).addCompletion(completion);
    for (const scope of route.all) {
      scope.pending.addCompletion(completion);
      scope.buckets.push(bucket);
    }
  }

  private countFailure(work: WorkClass): void {
    const route = this.scopes.routeOf(work);
    this.worst.sumsOf(route).failed++;
    for (const scope of route.all) scope.pending.failed++;
  }

  private countBatch(batch: CompletionBatch): void {
    if (batch.count <= 0) return;
    const route = this.scopes.routeOf(batch.work);
    this.worst.sumsOf(route).addBatch(batch);
    for (const scope of route.all) scope.pending.addBatch(batch);
  }
}

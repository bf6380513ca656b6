import { orNone } from '../../../base/errors.ts';
import {
  BUCKET_SECONDS,
  baselines,
  waitSamples,
  waitStatus,
  workKeyOf,
  workloads,
} from '../../../model/common/waits.ts';
import { numberIn } from '../../../model/field.ts';
import type { MissingData } from '../../../model/query.ts';
import { profileOf } from '../../../model/registry.ts';
import { keyOf, provide, type Table } from '../../../model/table.ts';
import type { CollectorFactory } from '../../engine.ts';
import { type FigureRecord, isRequestTotal, MAX_WAITS, WaitProfile } from './profile.ts';
import { baselineRows, statusRow, waitRows, workloadRows } from './rows.ts';

/** A prime, so that samples do not keep step with work that runs at round intervals. */
const TICK_MS = 97;
/** A sample is left out for each this many threads and regions, so that a large system costs no more. */
const SIZE_PER_TICK = 300;
const MOST_TICKS_SKIPPED = 25;

function addGrowth(figure: FigureRecord, total: number): void {
  figure.amount.add(Math.max(0, total - figure.total));
  figure.total = total;
}

/** Samples what all work is doing and waiting for, and keeps the baseline that WHY compares it with. */
export const waitCollector: CollectorFactory = (engine) => {
  const { waits: feed, clock, systems } = engine.source;
  if (!feed) return undefined;
  const profile = new WaitProfile();
  const watched = new Map<Table, readonly string[]>(systems.flatMap(({ kind }) => profileOf(kind).baselines ?? []));
  let sampledMs = clock.now();
  let dueMs = sampledMs;
  let readMs = sampledMs;

  const sample = (): void => {
    const now = clock.now();
    if (now < dueMs) return;
    const seconds = (now - sampledMs) / 1000;
    profile.beginSample(seconds);
    const size = feed.sample((wait, count) => profile.addWait(wait, count, seconds));
    sampledMs = now;
    dueMs = now + TICK_MS * (0.5 + Math.min(MOST_TICKS_SKIPPED, Math.floor(size / SIZE_PER_TICK)));
  };

  /** Brings the bucket under way up to date. When and how often that is done changes no result. */
  const readTotals = (): void => {
    const seconds = (clock.now() - readMs) / 1000;
    readMs = clock.now();
    if (seconds === 0) return;
    feed.totals((name, counter, total) => {
      const work = profile.workNamed(name);
      const series = isRequestTotal(counter) ? work[counter] : undefined;
      addGrowth(profile.figureNamed(workloads.name, workKeyOf(name), counter, series), total);
    });
    for (const [table, fields] of watched) {
      for (const row of orNone(() => engine.providers.get(table.name)?.rows()) ?? []) {
        for (const field of fields) {
          const figure = profile.figureNamed(table.name, keyOf(table, row), field);
          const value = numberIn(row, field) ?? 0;
          if (table.fields[field]?.cumulative) addGrowth(figure, value);
          else figure.amount.buckets[0] = value * profile.seconds.sum(0);
        }
      }
    }
  };

  const missing = (): MissingData[] =>
    profile.isFull ? [{ what: 'some waits', reason: `More than ${MAX_WAITS} kinds of wait are in use.` }] : [];
  const current =
    <Rows>(rows: (profile: WaitProfile) => Rows) =>
    (): Rows => {
      readTotals();
      return rows(profile);
    };
  const stops = [
    clock.every(TICK_MS, sample),
    clock.every(BUCKET_SECONDS * 1000, () => {
      readTotals();
      profile.endBucket(clock.now());
    }),
  ];
  feed.onFailure((failure) => profile.addFailure(failure));
  return {
    tables: [
      provide(waitStatus, () => [statusRow(profile)]),
      provide(workloads, current(workloadRows)),
      { ...provide(waitSamples, () => waitRows(profile)), missing },
      provide(baselines, current(baselineRows)),
    ],
    actions: [],
    close() {
      for (const stop of stops) stop();
    },
  };
};

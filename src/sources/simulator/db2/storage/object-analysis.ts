import { Refusal } from '../../../../base/errors.ts';
import { sumOf } from '../../../../base/totals.ts';
import { handle } from '../../../../model/action.ts';
import * as model from '../../../../model/db2/object-analysis.ts';
import { quotient } from '../../../../model/field.ts';
import type { TablesAndActions } from '../../../../model/source.ts';
import { type Provider, provide, type RowOf, type Table } from '../../../../model/table.ts';
import type { Volume } from '../../machine/volume.ts';
import type { Db2 } from '../subsystem.ts';
import { finite } from '../tables/finite.ts';
import { allDataSets, allVolumes } from '../tables/storage-rows.ts';
import type { Thread } from '../threads/thread.ts';
import type { DataSet, Extent, PageCounts } from './data-set.ts';

const MOST_GROUPS = 500;
const ONLINE = new Set(['cics', 'ims', 'ddf']);

class Requests {
  getpages = 0;
  syncReads = 0;
  prefetchIos = 0;
  immediateWrites = 0;

  add(counts: Requests | PageCounts, sign = 1): this {
    this.getpages += sign * counts.getpages;
    this.syncReads += sign * counts.syncReads;
    this.prefetchIos += sign * counts.prefetchIos;
    this.immediateWrites += sign * counts.immediateWrites;
    return this;
  }
}

interface ObjectGroup {
  readonly plan: string;
  authid: string;
  corrid: string;
  readonly dataSets: Map<DataSet, Requests>;
}

/** Adds a thread's counts to those of its job, or of its plan if it is one of many short ones. */
function tally(groups: Map<string, ObjectGroup>, { identity, uses }: Thread, sign: number): void {
  const { plan, authid, corrid } = identity;
  const own = ONLINE.has(identity.attachment) || groups.size >= MOST_GROUPS ? plan : `${plan} ${authid} ${corrid}`;
  let group = groups.get(own);
  if (group === undefined) {
    group = { plan, authid, corrid, dataSets: new Map() };
    groups.set(own, group);
  }
  if (group.authid !== authid) group.authid = '*';
  if (group.corrid !== corrid) group.corrid = '*';
  for (const { parts } of uses) {
    for (const part of parts) {
      const known = group.dataSets.get(part.dataSet);
      if (known) known.add(part, sign);
      else group.dataSets.set(part.dataSet, new Requests().add(part, sign));
    }
  }
}

type Ios = Pick<Extent, 'readIos' | 'writeIos'>;

function iosOf({ readIos, writeIos }: Ios, before?: Ios): Ios & { ios: number } {
  const since = { readIos: readIos - (before?.readIos ?? 0), writeIos: writeIos - (before?.writeIos ?? 0) };
  return { ios: since.readIos + since.writeIos, ...since };
}

function namesOf({ spec: { volume, database, space, number } }: DataSet): RowOf<typeof model.extentActivity> {
  return { volume: volume.name, database, space, number };
}

/** One interval: the counters at its start, and the totals of the threads that ended in it. */
class ObjectInterval {
  readonly startedAt: number;
  readonly groups = new Map<string, ObjectGroup>();
  private readonly requests = new Map<DataSet, Requests>();
  private readonly ios = new Map<DataSet | Extent, Ios>();
  private readonly volumes = new Map<Volume, { ios: number; service: number; queue: number; log: number }>();

  constructor(private readonly db2: Db2) {
    this.startedAt = db2.machine.scheduler.now;
    for (const dataSet of allDataSets(db2)) {
      this.requests.set(dataSet, new Requests().add(dataSet.counts));
      for (const each of [dataSet, ...dataSet.extents]) this.ios.set(each, iosOf(each));
    }
    for (const volume of allVolumes(db2)) {
      const { ios, serviceMicros: service, queueMicros: queue } = volume;
      this.volumes.set(volume, { ios, service, queue, log: db2.log.iosByVolume.get(volume) ?? 0 });
    }
    for (const thread of this.working()) tally(this.groups, thread, -1);
  }

  get elapsedMicros(): number {
    return this.db2.machine.scheduler.now - this.startedAt;
  }

  objectRows(): RowOf<typeof model.objectActivity>[] {
    return [...this.db2.spaces.values()].flatMap(({ dataSets, pool }) =>
      dataSets.flatMap((dataSet) => {
        const { getpages, syncReads, immediateWrites } = new Requests()
          .add(dataSet.counts)
          .add(this.requests.get(dataSet) ?? new Requests(), -1);
        const ios = this.iosIn(dataSet);
        if (getpages + ios.ios === 0) return [];
        const others = { prefetchIos: ios.readIos - syncReads, asyncWrites: ios.writeIos - immediateWrites };
        return {
          pool: pool.name,
          getpages,
          syncReads,
          otherWrites: immediateWrites,
          ...others,
          ...ios,
          ...namesOf(dataSet),
        };
      }),
    );
  }

  extentRows(): RowOf<typeof model.extentActivity>[] {
    return allDataSets(this.db2).flatMap((dataSet) =>
      dataSet.extents.flatMap((each, index) => {
        // The extent that a REORG makes in the interval inherits all the I/O of its data set.
        const ios = iosOf(each, this.ios.get(each) ?? (index === 0 ? this.ios.get(dataSet) : undefined));
        const pages = { lowPage: each.firstPage, highPage: each.firstPage + each.pages - 1 };
        return ios.ios === 0 ? [] : { extent: index + 1, ...pages, ...ios, ...namesOf(dataSet) };
      }),
    );
  }

  threadRows(): RowOf<typeof model.threadObjectActivity>[] {
    const groups = new Map<string, ObjectGroup>();
    for (const [who, group] of this.groups) {
      const dataSets = new Map([...group.dataSets].map(([dataSet, counts]) => [dataSet, new Requests().add(counts)]));
      groups.set(who, { ...group, dataSets });
    }
    for (const thread of this.working()) tally(groups, thread, 1);
    const rows: RowOf<typeof model.threadObjectActivity>[] = [];
    const unclaimed = new Map<DataSet, Ios>(allDataSets(this.db2).map((dataSet) => [dataSet, this.iosIn(dataSet)]));
    for (const [who, { plan, authid, corrid, dataSets }] of groups) {
      for (const [dataSet, { getpages, syncReads, prefetchIos, immediateWrites }] of dataSets) {
        const ios = iosOf({ readIos: syncReads + prefetchIos, writeIos: immediateWrites });
        if (getpages + ios.ios === 0) continue;
        rows.push({ who, plan, authid, corrid, getpages, syncReads, prefetchIos, ...ios, ...namesOf(dataSet) });
        unclaimed.set(dataSet, iosOf(unclaimed.get(dataSet) ?? ios, ios));
      }
    }
    for (const [dataSet, left] of unclaimed) {
      const own = { plan: '', authid: 'SYSOPR', corrid: '', getpages: 0, syncReads: 0, prefetchIos: left.readIos };
      if (left.readIos + left.writeIos > 0) rows.push({ who: '', ...own, ...iosOf(left), ...namesOf(dataSet) });
    }
    return rows;
  }

  volumeRows(): RowOf<typeof model.volumeActivity>[] {
    const all = allDataSets(this.db2);
    return allVolumes(this.db2).map((volume) => {
      const before = this.volumes.get(volume) ?? { ios: 0, service: 0, queue: 0, log: 0 };
      const dataSets = all.filter(({ spec }) => spec.volume === volume);
      const ios = volume.ios - before.ios;
      const logIos = (this.db2.log.iosByVolume.get(volume) ?? 0) - before.log;
      const serviceMicros = volume.serviceMicros - before.service;
      const queueMicros = volume.queueMicros - before.queue;
      const mean = (micros: number): number | null => (ios === 0 ? null : Math.round(micros / ios) / 1e6);
      const busy = quotient(serviceMicros, (finite(volume.paths.count) ?? 0) * this.elapsedMicros, 100);
      return {
        volume: volume.name,
        dataSets: dataSets.length,
        extents: sumOf(dataSets, ({ extents }) => extents.length),
        ios,
        db2Ios: logIos + sumOf(dataSets, (dataSet) => this.iosIn(dataSet).ios),
        logIos,
        // An I/O that began before the interval counts whole in it.
        busy: busy === null ? null : Math.min(100, Math.round(busy * 10) / 10),
        service: mean(serviceMicros),
        queued: mean(queueMicros),
        response: mean(serviceMicros + queueMicros),
      };
    });
  }

  private iosIn(dataSet: DataSet): Ios & { ios: number } {
    return iosOf(dataSet, this.ios.get(dataSet));
  }

  private working(): Thread[] {
    return this.db2.threads.filter(({ endedAt }) => endedAt === undefined);
  }
}

/** The object analysis collector. It starts with Db2. */
export function objectAnalysis(db2: Db2): TablesAndActions {
  const { scheduler } = db2.machine;
  let running: { interval: ObjectInterval; readonly minutes: number; readonly timer: { cancel(): void } } | undefined;
  const start = (minutes: number): void => {
    running?.timer.cancel();
    const micros = minutes * 60e6;
    // A microsecond late, so that a query at the very end of an interval sees all of it.
    const timer = scheduler.observe(scheduler.now + micros + 1, micros, () => {
      if (running) running.interval = new ObjectInterval(db2);
    });
    running = { interval: new ObjectInterval(db2), minutes, timer };
  };
  const collected = <T extends Table>(table: T, rows: (interval: ObjectInterval) => RowOf<T>[]): Provider =>
    provide(table, () => (running ? rows(running.interval) : []));
  db2.onThreadEnd.push((thread) => running && tally(running.interval.groups, thread, 1));
  start(model.USUAL_OBJECT_MINUTES);
  return {
    tables: [
      provide(model.objectCollector, () => [
        running
          ? {
              active: true,
              interval: running.minutes * 60,
              elapsed: Math.round(running.interval.elapsedMicros / 1e3) / 1e3,
            }
          : { active: false },
      ]),
      collected(model.objectActivity, (interval) => interval.objectRows()),
      collected(model.extentActivity, (interval) => interval.extentRows()),
      collected(model.threadObjectActivity, (interval) => interval.threadRows()),
      collected(model.volumeActivity, (interval) => interval.volumeRows()),
    ],
    actions: [
      handle(model.startObjectCollector, ({ minutes }) => {
        const deed = running ? 'started afresh' : 'started';
        start(minutes);
        return [`Object analysis has ${deed}, with an interval of ${minutes} minute${minutes === 1 ? '' : 's'}.`];
      }),
      handle(model.stopObjectCollector, () => {
        if (!running) throw new Refusal('Object analysis is not running.');
        running.timer.cancel();
        running = undefined;
        return ['Object analysis has stopped.'];
      }),
    ],
  };
}

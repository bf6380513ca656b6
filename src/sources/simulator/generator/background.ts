import type { Dice } from './dice.ts';
import { about, addStep, forever, IDLE, time, written } from './draft.ts';
import type { Site, Systems } from './site.ts';

/** Something that a healthy site may have, and that a diagnosis must not blame. */
export interface Background {
  readonly name: string;
  readonly system: Systems | 'any';
  /** `atSeconds` is when it begins, if it has a beginning. */
  add(site: Site, dice: Dice, atSeconds: number): void;
}

function utilization(dice: Dice): number {
  return dice.between(0.45, 0.7);
}

/** Each keeps one resource 45% to 70% busy from the start. */
export const LOADS: readonly Background[] = [
  {
    name: 'busy-processors',
    system: 'any',
    add(site, dice) {
      const each = ((utilization(dice) - 0.08) * site.cpus) / site.workloads.length;
      for (const workload of site.workloads) {
        const seconds = each / workload.perSecond;
        addStep(workload, { repeat: { times: 4, steps: [{ cpu: about(seconds / 4) }] } }, seconds);
      }
      for (const regions of site.ims.regions) regions.count += 3;
    },
  },
  {
    name: 'busy-regions',
    system: 'ims',
    add(site, dice) {
      const { regions } = site.ims.alone;
      const count = dice.whole(4, 6);
      site.occupy(site.ims.alone, count * utilization(dice) - 0.2);
      regions.count = count;
    },
  },
  {
    name: 'busy-dbats',
    system: 'db2',
    add(site, dice) {
      const count = dice.whole(4, 8);
      site.occupy(site.db2.distributed, count * utilization(dice) - 0.2);
      site.db2.limits.maxdbat = count;
    },
  },
  {
    name: 'busy-volume',
    system: 'db2',
    add(site, dice) {
      const { name } = site.db2.addSpace(200_000, 500, {}, site.addVolume(0.008, 2));
      const { tso } = site.db2;
      const rows = Math.floor((2 * utilization(dice)) / 0.008 / tso.perSecond);
      addStep(tso, { select: { object: name, rows } }, rows * 0.008);
    },
  },
];

export const DECOYS: readonly Background[] = [
  {
    name: 'idle-db2-holder',
    system: 'db2',
    add(site, dice, at) {
      const { name } = site.db2.addSpace(1000, 500);
      site.db2Job().submit(at, [{ update: { object: name, rows: dice.whole(1, 200) } }, IDLE]);
    },
  },
  {
    name: 'idle-ims-holder',
    system: 'ims',
    add(site, dice, at) {
      const { name } = site.ims.addDatabase(1000, 200);
      site.imsJob().submit(at, [{ dli: { database: name, call: 'REPL', times: dice.whole(1, 100) } }, IDLE]);
    },
  },
  {
    name: 'unused-slow-volume',
    system: 'any',
    add: (site, dice, at) => site.fault(at, 'slow-volume', site.addVolume(0.003, 2).name, dice.whole(10, 100)),
  },
  {
    name: 'batch-on-spare-processor',
    system: 'any',
    add(site, dice, at) {
      const job = site.has('db2') ? site.db2Job() : site.imsJob();
      job.submit(at, [forever({ cpu: '10ms' }, { think: time(dice.between(0.001, 0.01)) })]);
    },
  },
  {
    name: 'scan-on-own-volume',
    system: 'db2',
    add(site, _dice, at) {
      const { name } = site.db2.addSpace(100_000, 500, {}, site.addVolume(0.012, 1));
      site.db2Job().submit(at, [forever({ select: { object: name, scan: 100_000 } }, 'commit')]);
    },
  },
  {
    name: 'bmp-on-own-volume',
    system: 'ims',
    add(site, _dice, at) {
      const { name } = site.ims.addDatabase(100_000, 200, {}, site.addVolume(0.008, 1));
      site.imsJob().submit(at, [forever({ dli: { database: name, times: 50 } }, 'commit')]);
    },
  },
  {
    name: 'unused-stopped-database',
    system: 'ims',
    add: (site, _dice, at) => site.fault(at, 'stop-database', site.ims.addDatabase(1000, 100).name),
  },
  {
    name: 'unused-stopped-table-space',
    system: 'db2',
    add: (site, _dice, at) => site.fault(at, 'stop-table-space', site.db2.addSpace(1000, 100).name),
  },
  {
    name: 'more-messages',
    system: 'ims',
    add: (site, dice, at) => site.fault(at, 'load', site.ims.inquiry.name, dice.between(1.3, 2)),
  },
  {
    name: 'more-tso-work',
    system: 'db2',
    add({ db2 }, dice, at) {
      db2.jobs.push({ ...written(db2.tso), at: time(at), perSecond: db2.tso.perSecond * dice.between(0.2, 0.6) });
    },
  },
];

import { expect, test } from 'vitest';
import { logOn } from '../../support/user.ts';
import { db2Site, job, select, siteOf } from './support.ts';

test('the panels of the bank agree with each other', async () => {
  const site = await siteOf({ scenario: 'bank', at: '3m' });
  const [db2, ims, machine] = [await site.one('subsystem'), await site.one('imsSystem'), await site.one('machine')];

  for (const connection of ['IMS', 'CICS', 'DDF']) {
    const line = await site.one('connectionTypes', { connection });
    expect(await site.sum('connections', 'threads', { connection })).toBe(line.threads);
    expect(await site.sum('connections', 'allThreads', { connection })).toBe(line.allThreads);
  }
  expect(ims.db2Threads).toBe((await site.one('connectionTypes', { connection: 'IMS' })).allThreads);
  expect(ims.machineShare * machine.cpus).toBeCloseTo(ims.cpuRate, 6);
  expect(ims.machineShare).toBeLessThan(machine.cpuBusy);
  const reads = await site.sum('bufferPools', 'readRate');
  expect(reads).toBeCloseTo(db2.syncReadRate, 6);
  expect((await site.sum('bufferPools', 'getpageRate')) / reads).toBeCloseTo(db2.getpagesPerRead, 6);

  const classes = new Set((await site.rows('imsTransactions')).map((row) => row.class));
  expect(new Set((await site.rows('imsClasses')).map((row) => row.class))).toEqual(classes);
  expect(await site.sum('imsClasses', 'enqueued')).toBe(ims.enqueued);
  expect(ims.logRecords).toBeGreaterThanOrEqual(3 * ims.completed);
  const dls = await site.one('imsRegions', { type: 'DLS' });
  expect(Math.min(dls.workingSet, dls.ios, dls.cpuTime)).toBeGreaterThan(0);

  const user = await logOn({ site });
  expect(await user.run('DSYS')).toMatch(/IRLM CPU[\s\S]*last 5 to 10 seconds, all pools. CPU: percent of one CPU/);
  expect(await user.run('BMGR')).toContain('last 5 to 10 seconds');
  expect(await user.run('CICA')).toMatch(/Active +Idle[\s\S]*RO Commits/);
  const imsUser = await logOn({ site, system: 'IMS1' });
  expect(await imsUser.run('ISYS')).toMatch(/of one CPU.*of all CPUs/);
  expect(await imsUser.run('MSYS')).toContain('of all CPUs');
  expect(await imsUser.run('ITRX')).toMatch(/Abends +Failed/);
});

test('requests queued at MAXDBAT or CTHREAD are not active threads', async () => {
  const five = (more) => Array.from({ length: 5 }, () => job('P', [{ think: '1h' }], more));
  const site = await db2Site({ limits: { maxdbat: 2, cthread: 1 }, jobs: [...five({ connection: 'ddf' }), ...five()] });
  await site.advance(1);
  expect(await site.one('ddfStatistics')).toMatchObject({ active: 2, waiting: 3 });
  expect(await site.one('connectionTypes', { connection: 'DDF' })).toMatchObject({ allThreads: 2, queuedThreads: 3 });
  expect(await site.one('subsystem')).toMatchObject({ threads: 3, threadsQueued: 4, dbatsQueued: 3 });
  expect(await site.rows('threads', { status: 'WAIT-MAXDBAT' })).toHaveLength(3);
  expect(await site.rows('threads', { status: 'WAIT-CTHREAD' })).toHaveLength(4);
});

test('a call that only computes has as much current CPU as current time', async () => {
  const site = await db2Site({ costs: { getpage: '10ms' }, jobs: [job('P', [select(), select({ scan: 1000 })])] });
  await site.advance(5);
  const { inDb2Current, db2CpuCurrent } = await site.one('threads');
  expect(inDb2Current).toBeGreaterThan(4.9);
  expect(db2CpuCurrent).toBeCloseTo(inDb2Current, 6);
});

test('a dynamic query of one row opens a cursor, and a static one does not', async () => {
  const site = await db2Site({ jobs: [job('P', [select({ dynamic: true }), select()])] });
  await site.advance(1);
  expect(await site.one('subsystem')).toMatchObject({ selects: 1, prepares: 1, opens: 1, fetches: 1, closes: 1 });
});

test('a TSO user is not logged on twice while another is free', async () => {
  const authid = ['U1', 'U2', 'U3', 'U4', 'U5'];
  const site = await db2Site({ jobs: [job('P', [{ think: '1h' }], { connection: 'tso', authid, every: '10s' })] });
  await site.advance(45);
  expect((await site.rows('threads')).map(({ jobName }) => jobName).sort()).toEqual(authid);
});

test('a region that waits for input does not keep its thread from a request queued at CTHREAD', async () => {
  const db2 = { limits: { cthread: 1 }, jobs: [job('LATE', [select()], { at: '5s' })] };
  const transactions = [{ code: 'A', plan: 'P', at: '0s', every: '1s', steps: [select()] }];
  const site = await siteOf({ scenario: { db2, ims: { regions: [{ wfi: true }], transactions } } });
  await site.advance(10);
  expect(await site.one('threadTotals', { plan: 'LATE' })).toMatchObject({ completed: 1 });
});

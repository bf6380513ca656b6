import { expect, test } from 'vitest';
import { startDb2 } from '../../../src/sources/simulator/db2/start.ts';
import { Db2 } from '../../../src/sources/simulator/db2/subsystem.ts';
import { Machine } from '../../../src/sources/simulator/machine/machine.ts';
import { loadScenario } from '../../../src/sources/simulator/scenario/load.ts';
import { scratchFolders } from '../../support/folders.ts';
import { siteOf } from './support.ts';

test('the figures of a busy night agree by thread, package, data set, page set, pool and volume', async () => {
  const site = await siteOf({ scenario: 'nightly-maintenance', seed: 7, at: '130s' });
  const totals = await site.one('subsystem');
  const working = { idle: false };
  for (const id of ['getpages', 'syncReads', 'updates', 'prefetchRequests', 'prefetchPages']) {
    expect(totals[id], id).toBeGreaterThan(1000);
    for (const table of ['dataSets', 'pageSets', 'bufferPools', 'db2Volumes'])
      expect(await site.sum(table, id), `${id} in ${table}`).toBe(totals[id]);
    const live = await site.sum('threads', id);
    expect(await site.sum('threadDataSets', id), id).toBe(live);
    expect(await site.sum('threadBuffers', id), id).toBe(live);
    expect((await site.sum('threadTotals', id)) + (await site.sum('threads', id, working)), id).toBe(totals[id]);
  }
  expect(await site.sum('threadPackages', 'sqlCalls')).toBe(await site.sum('threads', 'sqlCalls'));
  for (const id of ['readIos', 'writeIos']) expect(await site.sum('extents', id)).toBe(await site.sum('dataSets', id));
  for (const { volume, db2Ios } of await site.rows('db2Volumes'))
    expect((await site.one('volumes', { volume })).ios, volume).toBe(db2Ios);
  for (const { pool, allocated, inUse } of await site.rows('bufferPools')) {
    expect(await site.sum('pageSets', 'residentPages', { pool }), pool).toBe(allocated);
    expect(await site.sum('pageSets', 'changedPages', { pool }), pool).toBeGreaterThanOrEqual(inUse);
  }
  expect(await site.one('logStatistics')).toMatchObject({ records: totals.logRecords, bytesWritten: totals.logBytes });
  expect(await site.one('ddfStatistics')).toMatchObject({ bytesSent: totals.bytesSent, sqlSent: totals.remoteSql });
  expect(await site.one('edmStatistics')).toMatchObject({
    statementRequests: totals.prepares,
    statementLoads: totals.cacheMisses,
  });
});

test('the cached statements account for every getpage of a bank without utilities', async () => {
  const site = await siteOf({ scenario: 'quiet-bank', seed: 3, at: '40s' });
  expect(await site.sum('cachedStatements', 'getpages')).toBe((await site.one('subsystem')).getpages);
});

test("a thread's trace events add up to its counters, and tracing changes nothing", () => {
  const run = (traced) => {
    const scenario = loadScenario('reorg-behind-reader', scratchFolders());
    const machine = new Machine({ ...scenario, startMs: scenario.start, seed: 5 });
    const db2 = new Db2(machine, scenario.db2);
    const events = {};
    const count = ({ kind }) => {
      events[kind] = (events[kind] ?? 0) + 1;
    };
    if (traced) db2.onThreadStart.push((thread) => Object.assign(thread, { tracer: count }));
    const { tables } = startDb2(db2);
    machine.scheduler.runUntil(250e6);
    const rows = (name) => tables.find(({ table }) => table.name === name).rows();
    return { events, totals: rows('subsystem')[0], threads: rows('threads') };
  };
  const { events, totals, threads } = run(true);
  expect(totals).toEqual(run(false).totals);
  expect(events).toMatchObject({
    commit: totals.commits,
    rollback: totals.aborts,
    scan: totals.indexScans + totals.spaceScans,
    lock: totals.lockRequests,
    'lock change': totals.changeRequests,
    'lock wait': totals.lockSuspends + totals.drainLockWaits + totals.claimerWaits - totals.lockSuspensions,
    unlock: totals.unlockRequests,
    claim: totals.claimRequests,
    drain: totals.drainRequests,
    'sync read': totals.syncReads,
    prefetch: totals.prefetchRequests,
    sort: totals.sorts,
  });
  expect(events['thread start'] - events['thread end']).toBe(
    threads.filter(({ idle, status }) => !idle && status !== 'IN-TERM-THRD').length,
  );
  expect(events['sql start'] - events['sql end']).toBe(
    threads.filter(({ sqlActive, connection }) => sqlActive && connection !== 'UTILITY').length,
  );
});

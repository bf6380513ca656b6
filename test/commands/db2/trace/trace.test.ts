import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../support/folders.ts';
import { logOn } from '../../../support/user.ts';
import { db2Site, job, select, siteOf, update } from '../support.ts';

const START = 'applicationTrace.start';
const TICKS = { db2: { jobs: [job('TICK', [update({ page: 1 }), select(), 'commit'], { at: '500ms', every: '1s' })] } };
const count = (rows, event) => rows.filter((row) => row.event === event).length;

test("the events of a trace agree with its units of work, and those with Db2's counters", async () => {
  const site = await siteOf({ scenario: 'small-buffer-pool', at: '5s' });
  const before = await site.one('subsystem');
  await site.act(START, { plans: ['ALL'], megabytes: 4 });
  await site.advance('3s');
  const after = await site.one('subsystem');
  const events = await site.rows('traceEvents');
  expect((await site.one('applicationTraces')).status).toBe('ACTIVE');
  const counted = {
    lockRequests: 'LOCK ACQUIRE',
    changeRequests: 'LOCK CHANGE',
    unlockRequests: 'UNLOCK',
    claimRequests: 'CLAIM',
    syncReads: 'SYNC READ',
    commits: 'COMMIT',
    indexScans: 'INDEX SCAN',
  };
  for (const [counter, event] of Object.entries(counted)) {
    expect(count(events, event), event).toBeGreaterThan(20);
    expect(count(events, event), event).toBe(after[counter] - before[counter]);
  }
  for (const counter of ['getpages', 'syncReads', 'lockRequests', 'sqlCalls']) {
    expect(await site.sum('traceUnits', counter), counter).toBe(after[counter] - before[counter]);
    expect(await site.sum('traceStatements', counter), counter).toBe(after[counter] - before[counter]);
  }
});

test("a thread's trace agrees with its own counters, with those of its parallel tasks", async () => {
  const site = await db2Site({
    tableSpaces: [{ name: 'PAYDB.ACCOUNTS', pages: 400 }],
    jobs: [
      job('REPORT', [select({ scan: 400, degree: 4 }), 'commit', update({ rows: 3 }), { think: '1h' }], { at: '1s' }),
    ],
  });
  await site.act(START, { plans: ['REP*'] });
  await site.advance('10s');
  const [scan, change] = await site.rows('traceUnits');
  const thread = await site.one('threads');
  expect(scan).toMatchObject({ outcome: 'COMMIT', getpages: 400, parallelGroups: 1 });
  expect(change).toMatchObject({ outcome: 'INFLIGHT', rowsUpdated: 3, getpages: thread.getpages });
  expect(count(await site.rows('traceEvents', { task: 0 }), 'LOCK ACQUIRE')).toBe(thread.lockRequests);
});

test('a trace changes nothing that it watches', async () => {
  const [plain, traced] = await Promise.all([0, 1].map(() => siteOf({ at: 0 })));
  await traced.act(START, { plans: ['ALL'] });
  for (const site of [plain, traced]) await site.advance('5s');
  expect(await traced.rows('subsystem')).toEqual(await plain.rows('subsystem'));
});

test.each([
  [{ cicsConn: 'CICS1' }, ['ONLINE']],
  [{ cicsTran: 'PAY?' }, ['ONLINE']],
  [{ jobName: 'NIGHT1' }, ['NIGHT']],
  [{ tsoUser: 'ANN' }, ['SPUFI']],
  [{ psbName: 'PAYPSB', imsId: 'IMS1' }, ['PAYPSB']],
  [{ authids: ['ANN', 'BOB'] }, ['SPUFI']],
  [{ tsoUser: 'NIGHT1' }, []],
])('the criteria %j select %j', async (criteria, plans) => {
  const work = (plan, more) => job(plan, [select(), 'commit'], { at: '1s', ...more });
  const site = await db2Site({
    jobs: [
      work('ONLINE', { connection: 'cics', transaction: 'PAY1' }),
      work('NIGHT', { connection: 'batch', jobName: 'NIGHT1' }),
      work('SPUFI', { connection: 'tso', authid: 'ANN' }),
      work('PAYPSB', { connection: 'ims' }),
    ],
  });
  await site.act(START, { plans: ['ALL'], ...criteria });
  await site.advance('5s');
  expect((await site.rows('traceThreads')).map(({ plan }) => plan)).toEqual(plans);
});

test('a trace ends at its time, and at its memory even within one statement', async () => {
  const timed = await siteOf({ scenario: TICKS });
  await timed.act(START, { plans: ['TICK'], minutes: 1, lockData: false });
  await expect(timed.act(START, { plans: ['TICK'] })).rejects.toThrow('Stop it first');
  await timed.advance('2m');
  expect(await timed.one('applicationTraces')).toMatchObject({ status: 'INACTIVE', units: 60 });
  expect(count(await timed.rows('traceEvents'), 'LOCK ACQUIRE')).toBe(0);

  const big = await db2Site({
    tableSpaces: [{ name: 'PAYDB.ACCOUNTS', pages: 100_000 }],
    jobs: [job('BIG', [update({ rows: 50_000 })], { at: '1s' })],
  });
  await big.act(START, { plans: ['BIG'], megabytes: 1 });
  await big.advance('5s');
  const { status, used } = await big.one('applicationTraces');
  expect(status).toBe('MEM FULL');
  expect(used).toBeLessThan(1.01 * 2 ** 20);
});

test('the form starts a trace only on a second Enter, and zooming leads to each statement', async () => {
  const user = await logOn({ scenario: TICKS });
  await user.enter('A.A');
  user.pointAt(/(?<=PLANNAME += )_/);
  user.type('tick');
  await user.press('enter');
  await user.wait('1s');
  await user.press('pf8', 'pf7');
  expect(await user.site.rows('applicationTraces')).toEqual([]);
  await user.press('enter');
  expect(user.screen()).toContain('Current Trace Status: ACTIVE');
  await user.wait('3s');
  await user.enter('A.B');
  expect(user.rows('ATVW')).toMatchObject([{ plan: 'TICK', commits: 3, sqlCalls: 6 }]);
  for (const row of [/^\+ TICK/, 'COMMIT']) await user.zoomOn(row);
  await user.enter('B');
  await user.zoomOn('SELECT');
  expect(user.rows('ATD1')).toMatchObject([{ call: 2, verb: 'SELECT', sqlCode: 0 }]);
  user.pointAt(/(?<== )NEXT/);
  user.type('FIRST');
  await user.press('enter');
  expect(user.rows('ATD1')).toMatchObject([{ call: 1, rowsUpdated: 1 }]);
  await user.enter('D');
  expect(user.text()).toMatch(/DPAG +U +PAYDB.ACCOUNTS +1/);
  await user.enter('E');
  expect(user.text()).toMatch(/START UPDATE[\s\S]*LOCK CHANGE +DPAG X[\s\S]*END UPDATE/);
  await user.run(' ATST');
  expect((await user.site.rows('applicationTraces'))[0].status).toBe('INACTIVE');
});

test("a thread's option S traces its plan, and shows the statement that it waits in", async () => {
  const user = await logOn({
    scenario: { extends: 'two-jobs-one-page', db2: { irlm: { timeout: '30s' } } },
    at: '10s',
  });
  await user.enter('T.A');
  await user.zoomOn('WAITER');
  await user.enter('S');
  expect(user.screen()).toMatch(/PLANNAME += WAITER/);
  await user.press('enter');
  await user.wait('2s');
  await user.enter('ZATD1');
  expect(user.rows('ATD1')).toMatchObject([{ sqlCode: null, lockTime: 2 }]);
  await user.wait('60s');
  expect(user.rows('ATD1')).toMatchObject([{ sqlCode: -911 }]);
});

test('with traces to show, each panel fits 80 columns and a replay shows the same', async () => {
  const file = join(scratch(), 'r.ilr');
  const live = await logOn({ scenario: 'small-buffer-pool', at: '10s', record: file });
  await live.run(' ATRQ PLANNAME=ALL', ' ATRQ PLANNAME="TRANSFER BALANCE" DSN=one');
  await live.wait('5s');
  await live.run(' ATST', ' ATRQ PLANNAME=CARDAUTH');
  await live.wait('5s');
  const screens = async (user) => {
    const shown = {};
    for (const name of readdirSync('screens/db2').filter((each) => /^Z(AT|OJ)/.test(each))) {
      await user.enter(name);
      expect(user.cycle.problems, name).toEqual([]);
      expect(
        user
          .text()
          .split('\n')
          .filter(({ length }) => length > 80),
        name,
      ).toEqual([]);
      // A recording's option bar offers no action.
      shown[name] = user.text().replace(/^> .*\b[A-Z*]-[A-Z].*\n/gm, '');
    }
    return shown;
  };
  const seen = await screens(live);
  expect(seen.ZATD3).toContain('PGM=');
  await live.wait('5s');
  expect(await screens(await logOn({ replay: file, at: '10s' }))).toEqual(seen);
});

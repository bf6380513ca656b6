import { afterAll, expect, test } from 'vitest';
import { startSite } from '../../../support/site.ts';
import { logOn } from '../../../support/user.ts';

const page = { object: 'PAYDB.ACCOUNTS', page: 7 };

/** PAYA ends at 10 s of each of 20 minutes, and PAYB three times. LOSER times out behind HOG at about 9:02:31. */
const scenario = {
  name: 'ended',
  db2: {
    irlm: { timeout: '30s', deadlockTime: '1s' },
    jobs: [
      ...Array.from({ length: 20 }, (_, minute) => ({
        plan: 'PAYA',
        at: `${minute}m10s`,
        steps: [{ cpu: '1s' }, 'commit'],
      })),
      ...[1, 16, 17].map((minute) => ({
        plan: 'PAYB',
        at: `${minute}m20s`,
        steps: ['commit', { think: '1s' }, 'commit', 'commit'],
      })),
      {
        plan: 'HOG',
        at: '2m',
        steps: [{ update: { ...page, text: 'UPDATE ACCOUNTS SET A = 1' } }, { think: '50s' }, 'commit'],
      },
      { plan: 'LOSER', at: '2m1s', steps: [{ update: { ...page, text: 'UPDATE ACCOUNTS SET A = 2' } }, 'commit'] },
    ],
  },
};

const site = await startSite({ scenario, at: '19m30s' });
afterAll(() => site.close());

const operator = () => logOn({ site });
const pick = (rows, ...ids) => rows.map((row) => ids.map((id) => row[id]));

test('from the filter options, Enter and zoom lead to a thread that timed out, and to who held its lock', async () => {
  const user = await operator();
  await user.enter('H.B');
  await user.enter();
  expect(user.screen()).toMatch(/CONFIRMATION[\s\S]*1 HOUR ago/);
  await user.enter();
  expect(pick(user.rows('HARP'), 'threads', 'lockFailures')).toEqual([
    [7, 0],
    [18, 1],
  ]);
  await user.zoomOn(/:_09:00:00/);
  expect(pick(user.rows('PLAN'), 'plan', 'threads')).toEqual([
    ['HOG', 1],
    ['LOSER', 1],
    ['PAYA', 15],
    ['PAYB', 1],
  ]);
  await user.zoomOn('LOSER');
  expect(pick(user.rows('ACT'), 'plan', 'reason')).toEqual([['LOSER', 'TIMEOUT']]);
  await user.zoomOn('TIMEOUT');
  expect(user.text()).toMatch(/Lock\/Latch Wait +1 +00:00:3[01]/);
  await user.enter('C');
  expect(user.text()).toMatch(/TIMEOUT at 01\/05 09:02:3[12][\s\S]*SET A = 2[\s\S]*Held by .*HOG.*X[\s\S]*SET A = 1/);
});

test('a letter beside an interval opens that report of it', async () => {
  const user = await operator();
  await user.enter('ZHARP');
  user.pointAt('_09:15:00');
  user.type('f');
  await user.press('enter');
  expect(user.rows('HARS').map(({ threads }) => threads)).toEqual([1, 1, 2, 2, 1]);
});

test.each([
  ['PLAN=PAY*', 23],
  ['PLAN=pay? HOG', 24],
  ['PLAN^=PAYA LOSER', 4],
  ['PLAN<>PAY*', 2],
  ['CONNTYPE=CALLATCH', 25],
  ['CONNTYPE=DIST', 0],
  ['COMMIT>2', 3],
  ['DEADLK/TIMEOUT>0', 1],
  ['DEADLK/TIMEOUT=0 PLAN=LOSER', 0],
  ['RELATIVE-START=3 MINS', 6],
  ['RELATIVE-START=3 MINS RELATIVE-END=1 MIN', 2],
  ['START=01/05/2026 09:03 END=01/05/2026 09:08', 5],
  ['START-DATE/TIME=05.01.2026 09.03 END-DATE/TIME=2026-01-05 09.08', 5],
  ['START=09:16', 6],
])('HAFL %s leaves %i threads', async (options, count) => {
  const user = await operator();
  await user.run(` HAFL ${options}`, ' HATH', ' act');
  expect(user.cycle.problems).toEqual([]);
  expect(user.rows('ACT')).toHaveLength(count);
});

test.each([
  ['START=13/01/2026 09:00', 'START-DATE/TIME must be a time as hh:mm'],
  ['START=09:10 END=09:05', 'must be after its start'],
  ['START=01/01/2026 END=01/04/2026', '24 hours at most'],
  ['START=09:00 RELATIVE-START=1 HOUR', 'not both'],
  ['RELATIVE-START=25 HOURS', 'up to 24 HOURS'],
  ['REPORT-INTERVAL=61', 'from 1 to 60'],
  ['PLAN=A B C D E F', '5 values at most'],
  ['PLAN>A', 'takes =, ^= or <>'],
  ['GETPAGES>many', 'must be a number'],
  ['PALN=A', 'Did you mean PLAN?'],
])('HAFL %s is refused', async (options, reason) => {
  const user = await operator();
  await user.run(` HAFL ${options}`);
  expect(user.cycle.problems.join()).toContain(reason);
});

test('timeouts are listed with their holders', async () => {
  const user = await operator();
  await user.enter('H.D');
  expect(user.rows('HLKC')).toMatchObject([{ kind: 'TIMEOUT', plan: 'LOSER', holderPlan: 'HOG', holderLevel: 'X' }]);
  await user.zoomOn('LOSER');
  expect(user.text()).toContain('UPDATE ACCOUNTS SET A = 1');
});

test('on a busy system the totals count every thread, and the list says that it is a sample', async () => {
  const busy = { name: 'busy', db2: { jobs: [{ plan: 'MANY', perSecond: 50, steps: ['commit'] }] } };
  const user = await logOn({ scenario: busy, at: '90s' });
  await user.run(' HARP', ' HATH', ' act');
  const [{ commits }] = await user.site.rows('subsystem');
  expect(commits).toBeGreaterThan(4000);
  expect(user.rows('HARP')).toMatchObject([{ threads: commits, commits }]);
  expect(user.text()).toMatch(new RegExp(`\\d{3} of ${commits} threads were kept`));
});

test('HAFL with keywords lists what is in effect, and HATH and HAGP work without a minor', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page', at: '11m' });
  await user.run(' HAFL GETPAGES<5');
  const text = await user.run(' HAFL PLAN=WAIT*', ' HATH', ' HAGP');
  expect(text).toMatch(/PLAN = WAIT\*;\s+(\+ )?GETPAGES <5/);
  expect(text).not.toContain('RELATIVE-END');
  expect([...user.rows('ACT'), ...user.rows('PLAN')]).toMatchObject([{ plan: 'WAITER' }, { plan: 'WAITER' }]);
});

test('a zoom tells apart two requests of one plan that were refused at the same instant', async () => {
  const lock = { lock: { object: 'DB.TS', level: 'X' } };
  const jobs = [
    { plan: 'HOG', at: '0s', steps: [lock, { think: '1h' }] },
    ...['ONE', 'TWO'].map((name) => ({ name, plan: 'LOSER', corrid: name, at: '1s', steps: [lock] })),
  ];
  const user = await logOn({ scenario: { db2: { irlm: { timeout: '5s' }, jobs } }, at: '20s' });
  await user.enter('H.D');
  await user.zoomOn('LOSER');
  expect(user.rows('HLKX')).toMatchObject([{ corrid: 'TWO' }]);
});

import { expect, test } from 'vitest';
import { useServer } from '../../../sources/postgres/server.ts';
import { newFile } from '../../../sources/recording/support.ts';
import { eventually } from '../../../support/postgres.ts';
import { openSite } from '../../../support/site.ts';
import { logOn } from '../../../support/user.ts';

const commits = (count) => Array(count).fill('commit');
const read = { select: { object: 'PAYDB.ACCOUNTS', page: 7 } };

/** One thread in each of the first three minutes, with 2, 6 and 3 commits. Only the first has to load the plan. */
const scenario = {
  name: 'minutes',
  db2: {
    jobs: [2, 6, 3].map((count, minute) => ({ plan: 'P', at: `${minute}m10s`, steps: [read, ...commits(count)] })),
  },
};

const pick = (rows, ...ids) => rows.map((row) => ids.map((id) => row[id]));

test('a summary has each minute, the one under way too, and zooms to its detail', async () => {
  const user = await logOn({ scenario, at: '2m30s' });
  await user.enter('H.A');
  expect(pick(user.rows('HSMS'), 'interval', 'commits', 'commitsPerMinute')).toEqual([
    ['01/05 09:03*', 3, 6],
    ['01/05 09:02', 6, 6],
    ['01/05 09:01', 2, 2],
  ]);
  await user.zoomOn(/01\/05 09:01 /);
  expect(user.screen()).toMatch(/STATISTICS DETAIL[\s\S]*Start: 01\/05 09:00:00[\s\S]*End: +01\/05 09:01:00/);
  expect(user.rows('HSMD')).toContainEqual({
    statistic: 'commits',
    interval: 2,
    perTime: 2,
    perThread: 2,
    perCommit: 1,
  });
});

test("a ratio is the interval's own, not that since Db2 started", async () => {
  const user = await logOn({ scenario, at: '3m' });
  await user.run(' HEDS', ' HBPS 0');
  expect(user.rows('HEDS').map(({ planLoadPercent }) => planLoadPercent)).toEqual([0, 0, 100]);
  expect(user.rows('HBPS').map(({ pool }) => pool)).toEqual(['BP0', 'BP0', 'BP0']);
});

test('HOPT combines minutes into hours, and a time without collection is shown and not counted', async () => {
  const user = await logOn({ scenario, at: '1m' });
  await user.run(' COPT STOP');
  await user.wait('1m');
  await user.run(' COPT START', ' HSMS');
  await user.wait('1m');
  expect(user.text()).toMatch(/09:03 .*\n\+ Nothing was collected from 01\/05 09:01:00 to 01\/05 09:02:00.\n.*09:01 /);
  await user.run(' HOPT COMBINE=HOURLY', ' HSMS');
  expect(pick(user.rows('HSMS'), 'commits', 'commitsPerMinute', 'intervalSeconds')).toEqual([[5, 2.5, 120]]);
});

test('on the bank every summary zooms to a detail, and the intervals add up to the live totals', async () => {
  const user = await logOn({ at: '70s' });
  await user.enter('H.A');
  const { menus } = user.session;
  const summaries = menus.optionsOf(menus.atPath('H.A')).filter(({ key }) => key !== 'O');
  expect(summaries.map(({ key }) => key).join('')).toBe('ABCEFGHIJL');
  for (const { key } of summaries) {
    await user.enter(`H.A.${key}`);
    await user.zoomOn(/01\/05 09:01 /);
    expect(user.screen(), key).toMatch(/STATISTICS DETAIL[\s\S]*End: +01\/05 09:01:00/);
    expect(user.cycle.problems).toEqual([]);
  }
  await user.run(' HLKS');
  const [{ lockRequests }] = await user.site.rows('subsystem');
  expect(user.rows('HLKS').reduce((total, row) => total + row.lockRequests, 0)).toBe(lockRequests);
});

const db = useServer();

test('a real PostgreSQL server has statistics by interval, and its recording replays them', async () => {
  const file = newFile();
  const site = await openSite({ postgres: db.server.url(), record: file });
  const user = await logOn({ site });
  await user.run(' COPT STOP', ' COPT START', ' HDBS postgres');
  // A backend reports its counts when it ends, in every release.
  const writer = await db.server.holding('writer', 'update accounts set balance = 0');
  await writer.end();
  const changed = (who) => who.rows('HDBS').reduce((total, { updates }) => total + updates, 0);
  await eventually(async () => {
    await user.wait();
    return changed(user) >= 20;
  });
  await user.enter('H.A');
  expect(user.screen()).toMatch(/\*-SERVER +J-LOCKS +O-OPTIONS +P-DATABASES/);
  await user.enter('/RECORD OFF');

  const later = await logOn({ replay: file });
  await later.enter('/GOTO END');
  await later.run(' HDBS postgres');
  expect(changed(later)).toBeGreaterThanOrEqual(20);
});

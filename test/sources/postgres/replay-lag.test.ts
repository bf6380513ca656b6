import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ReplayLag } from '../../../src/sources/postgres/replay-lag.ts';
import { eventually } from '../../support/postgres.ts';
import { logOn } from '../../support/user.ts';
import { until, useServer } from './server.ts';

const db = useServer();

/** The lag after these readings. Each is [time, received, replayed, time of the last commit replayed, time sent]. */
function lagAfter(readings, streamingUntil = Number.POSITIVE_INFINITY) {
  const lag = new ReplayLag();
  for (const [now, received, replayed, committed, sent] of readings) {
    const age = (time) => (time === null ? null : now - time);
    const streaming = now <= streamingUntil;
    lag.add(1000 * now, { received, replayed, streaming, commitAge: age(committed), sentAge: age(sent) });
  }
  return lag.seconds;
}

const QUIET = [10, 100, 100, 0, 0];

test.each([
  ['caught up, long after the last commit', [QUIET], 0],
  ['a write after a quiet period', [QUIET, [14.5, 200, 100, 0, 12]], 2.5],
  ['the same, at the first reading', [[14.5, 200, 100, 0, 12]], 2.5],
  ['later writes do not shorten it', [QUIET, [13, 200, 100, 0, 12], [20, 300, 100, 0, 19]], 8],
  ['replay has passed the first of two writes', [QUIET, [13, 200, 100, 0, 12], [20, 300, 200, 12, 19]], 1],
  ['steady writes, paused between two readings', [QUIET, [15, 9e6, 5e6, 11, 15]], 4],
  ['a large backlog at the first reading', [[600, 9e6, 100, 0, 600]], 600],
  ['a role that does not see when WAL was sent', [QUIET, [13, 200, 100, 0, null], [15, 200, 100, 0, null]], 2],
  ['no commit has been replayed', [QUIET, [15, 200, 100, null, 12]], 3],
])('%s', (_, readings, seconds) => {
  expect(lagAfter(readings)).toBe(seconds);
});

test('without its primary a standby is behind since it was last seen caught up, or by an unknown time', () => {
  expect(lagAfter([QUIET, [15, 100, 100, 0, null]], 10)).toBe(5);
  expect(lagAfter([[15, 100, 100, null, null]], 10)).toBeNull();
});

test('the time for which the primary was quiet is not lag, on either server', async () => {
  const { server } = db;
  const standby = await server.standby();
  onTestFinished(() => standby.destroy());
  await server.sql('update accounts set balance = 1');
  const watchers = [await logOn({ postgres: standby.url('monitor') }), await db.logOn({ as: 'monitor' })];
  for (const watcher of watchers) {
    await watcher.run(' DSYS');
    await until(watcher, () => expect(watcher.rows('DSYS')).toMatchObject([{ replicationLag: 0 }]));
  }
  await sleep(4000);
  const pausedMs = Date.now();
  await standby.sql('select pg_wal_replay_pause()');
  await server.sql('update accounts set balance = 2 where id = 1');
  await eventually(
    async () => (await standby.sql('select where pg_last_wal_receive_lsn() > pg_last_wal_replay_lsn()')).length > 0,
  );
  await sleep(2500);
  watchers.push(await logOn({ postgres: standby.url('monitor') }), await db.logOn({ as: 'monitor' }));
  for (const [index, watcher] of watchers.entries()) {
    await watcher.run(' DSYS');
    const [{ replicationLag }] = watcher.rows('DSYS');
    // A reading may be 0.9 s old. The upper limit is the time that has really passed, however slow the machine.
    expect.soft(replicationLag, `watcher ${index}`).toBeGreaterThan(1.5);
    expect.soft(replicationLag, `watcher ${index}`).toBeLessThan((Date.now() - pausedMs) / 1000 + 0.1);
  }
});

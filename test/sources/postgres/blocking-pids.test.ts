import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/postgres.ts';
import { until, useServer } from './server.ts';

const db = useServer({ deadlock_timeout: '1h', wal_level: 'logical', logical_decoding_work_mem: '64kB' });
const MODES = [
  'access share',
  'row share',
  'row exclusive',
  'share update exclusive',
  'share',
  'share row exclusive',
  'exclusive',
  'access exclusive',
];

const sorted = (pids) => [...new Set(pids.map(Number))].sort((a, b) => a - b);

/** Waits until the blockers of every backend are those of pg_blocking_pids, and resolves to them. */
function agreement(user) {
  return eventually(async () => {
    const waiters = await db.server.sql(
      'select pid, pg_blocking_pids(pid) as blockers from pg_locks where not granted',
    );
    const theirs = Object.fromEntries(waiters.map(({ pid, blockers }) => [pid, sorted(blockers)]));
    const blocked = (await user.site.rows('threads')).filter(({ blockedBy }) => blockedBy);
    expect(Object.fromEntries(blocked.map(({ pid, blockedBy }) => [pid, sorted(blockedBy.split(','))]))).toEqual(
      theirs,
    );
    return theirs;
  }, 10_000);
}

/** Each request is a session's number and a mode. A session that already waits makes no further request. */
async function request(requests) {
  const { server } = db;
  const sessions = new Map();
  for (const [number, mode] of requests) {
    const session = sessions.get(number) ?? (await server.holding(`session ${number}`, 'begin'));
    sessions.set(number, session);
    if (session.busy) continue;
    session.busy = true;
    const done = () => (session.busy = false);
    session.query(`lock accounts in ${mode} mode`).then(done, done);
    const waiting = `select from pg_locks where pid = ${session.pid} and not granted`;
    await eventually(async () => !session.busy || (await server.sql(waiting)).length > 0);
    await sleep(5);
  }
}

test('a holder that asks for more goes ahead of those who wait for it, and blocks them', async () => {
  await request([
    [0, 'row exclusive'],
    [1, 'access share'],
    [2, 'access exclusive'],
    [3, 'row exclusive'],
    [1, 'share'],
  ]);
  const blockers = Object.values(await agreement(await db.logOn()));
  expect(blockers.map((pids) => pids.length).sort()).toEqual([1, 2, 2]);
});

test('random queues for a table have the blockers that pg_blocking_pids gives', async () => {
  const user = await db.logOn();
  const queues = fc.array(fc.tuple(fc.nat(6), fc.constantFrom(...MODES)), { minLength: 10, maxLength: 14 });
  let waits = 0;
  for (const requests of fc.sample(queues, { seed: 7, numRuns: 15 })) {
    await request(requests);
    waits += Object.keys(await agreement(user)).length;
    await db.server.disconnectAll();
  }
  expect(waits).toBeGreaterThan(30);
}, 120_000);

test('a parallel apply worker waits for its leader, and is not in its lock group', async ({ skip }) => {
  const { server } = db;
  const [{ version }] = await server.sql("select current_setting('server_version_num')::int as version");
  if (version < 160_000) skip();
  await server.sql('create database subscriber');
  await server.sql('create table events (id int); create publication events for table events');
  await server.sql("select pg_create_logical_replication_slot('events', 'pgoutput')");
  const subscriber = await server.holding('setup', 'create table events (id int)', { database: 'subscriber' });
  await subscriber.query(`create subscription events
    connection 'host=${server.folder} port=${server.port} user=postgres dbname=postgres'
    publication events with (create_slot = false, copy_data = false, streaming = parallel)`);
  onTestFinished(() => server.holding('setup', 'alter subscription events disable', { database: 'subscriber' }));
  await server.holding('bulk', 'begin; insert into events select generate_series(1, 20000)');
  await server.sql('select pg_switch_wal()');
  const user = await db.logOn();
  await user.run(' LTRE');
  await until(user, () =>
    expect(user.rows('LTRE').map(({ plan }) => plan)).toEqual([
      'logical replication apply worker',
      'logical replication parallel worker',
    ]),
  );
  expect(Object.keys(await agreement(user))).toHaveLength(1);
});

import { expect, onTestFinished, test } from 'vitest';
import { synchronousNamesOf } from '../../../src/sources/postgres/synchronous-names.ts';
import { eventually } from '../../support/postgres.ts';
import { logOn } from '../../support/user.ts';
import { flat, until, useServer } from './server.ts';

const db = useServer({ wal_level: 'logical', hot_standby_feedback: 'on', wal_receiver_status_interval: '1s' });

async function requireStandbys(names) {
  await db.server.sql(`alter system set synchronous_standby_names = '${names}'`);
  await db.server.sql('select pg_reload_conf()');
}

test.each([
  ['', 0, []],
  ['a, b', 1, ['a', 'b']],
  ['2 (a,b,c)', 2, ['a', 'b', 'c']],
  ['any 2(*)', 2, ['*']],
  ['FIRST 1 ("x, ""y""", 7)', 1, ['x, "y"', '7']],
])('synchronous_standby_names = %j', (setting, required, names) => {
  expect(synchronousNamesOf(setting)).toEqual({ required, names });
});

test('a standby is followed from both ends: feedback, a paused replay, a missing partner and a lost primary', async () => {
  const { server } = db;
  const standby = await server.standby();
  onTestFinished(() => standby.destroy());
  const onPrimary = await db.logOn({ as: 'monitor', batch: true });
  const onStandby = await logOn({ postgres: standby.url('monitor'), batch: true });
  for (const command of ['PGSL', 'PGSB', 'PGSU', 'PGWL', 'PGPR', 'PGVH', 'PGLM', 'PGST', 'PGTB', 'PGIX']) {
    await onStandby.run(` ${command}`);
    expect([onStandby.cycle.problems, /Cannot read.*/.exec(flat(onStandby))], command).toEqual([[], null]);
  }
  await onStandby.run(' PGTB');
  expect(onStandby.rows('PGTB')).toMatchObject([{ table: 'public.accounts', liveRows: null, deadRows: null }]);
  expect(flat(onStandby)).toContain('See them on the primary');
  await onPrimary.run(' PGRS', ' PGSB', ' PGVH', ' EXSY');
  await onStandby.run(' PGRS', ' EXSY');
  await standby.holding('report', 'begin isolation level repeatable read; select 1');
  await until(onPrimary, () =>
    expect(onPrimary.rows('PGVH')).toMatchObject([{ kind: 'standby', application: 'replica' }]),
  );
  expect(onPrimary.rows('PGSB')).toMatchObject([{ name: 'replica', state: 'streaming', syncState: 'async' }]);

  await standby.sql('select pg_wal_replay_pause()');
  await server.sql('update accounts set balance = 1');
  await server.sql('update accounts set balance = 2');
  await eventually(async () => {
    const [here] = await standby.sql(
      'select (pg_last_wal_receive_lsn() - pg_last_wal_replay_lsn())::int as "unreplayedBytes"',
    );
    const [there] = await server.sql(
      'select (pg_current_wal_lsn() - replay_lsn)::int as "behindBytes" from pg_stat_replication',
    );
    await Promise.all([onPrimary.wait(), onStandby.wait()]);
    expect(here.unreplayedBytes).toBeGreaterThan(0);
    expect(onStandby.rows('PGRS')).toMatchObject([
      { ...here, role: 'standby', receiver: 'streaming', replayPaused: true },
    ]);
    expect(onPrimary.rows('PGSB')).toMatchObject([{ ...there, unflushedBytes: 0 }]);
  });
  expect(flat(onStandby)).toContain('WAL replay is paused');

  await requireStandbys('ANY 2 (REPLICA, spare)');
  await until(onPrimary, () =>
    expect(onPrimary.rows('PGSB')).toMatchObject([
      { name: 'spare', state: 'absent', syncState: 'named' },
      { name: 'replica', syncState: 'quorum' },
    ]),
  );
  const writer = await server.connect('writer');
  await eventually(
    async () => (await server.sql('show synchronous_standby_names'))[0].synchronous_standby_names !== '',
  );
  const commit = writer.query('update accounts set balance = 3');
  await until(onPrimary, () =>
    expect(onPrimary.rows('PGRS')).toMatchObject([
      { syncRequired: 2, syncConnected: 1, syncMissing: 1, absentNames: 'spare', commitsWaiting: 1 },
    ]),
  );
  expect(flat(onPrimary)).toContain('1 of 2 synchronous standbys are streaming');
  await requireStandbys('');
  await commit;

  await server.stop();
  await until(onStandby, () => expect(flat(onStandby)).toContain('Standby is not connected to its primary'));
  await server.start();
});

test('a subscription is running, down without its publisher, or disabled', async () => {
  const { server } = db;
  await server.sql('create database copy');
  await server.sql('create publication everything for table accounts');
  await server.sql(`select pg_create_logical_replication_slot('feed', 'pgoutput')`);
  const subscriber = await server.holding('copy', 'create table accounts (id int primary key, balance int)', {
    database: 'copy',
  });
  const publisher = (database) => `'host=${server.folder} port=${server.port} user=postgres dbname=${database}'`;
  await subscriber.query(
    `create subscription feed connection ${publisher('postgres')} publication everything with (create_slot = false)`,
  );
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' PGSU', ' EXSY');
  await eventually(async () => {
    const [{ pid }] = await server.sql('select pid from pg_stat_subscription where relid is null');
    await user.wait();
    expect(user.rows('PGSU')).toMatchObject([{ subscription: 'feed', database: 'copy', state: 'running', pid }]);
  });
  await subscriber.query(`alter subscription feed connection ${publisher('missing')}`);
  await until(user, () => expect(flat(user)).toContain('Subscription feed in copy has no apply worker'));
  await subscriber.query('alter subscription feed disable');
  await until(user, () => expect(user.rows('PGSU')).toMatchObject([{ state: 'disabled' }]));
});

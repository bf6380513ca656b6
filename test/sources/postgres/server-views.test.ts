import { expect, onTestFinished, test } from 'vitest';
import { numberOf, withoutSecrets, withUnit } from '../../../src/sources/postgres/setting-values.ts';
import { eventually } from '../../support/postgres.ts';
import { flat, until, useServer } from './server.ts';

const db = useServer({
  wal_level: 'logical',
  archive_mode: 'on',
  archive_command: 'false --token hunter2',
  primary_conninfo: 'user=u password=hunter2',
  statement_timeout: '10min',
  track_io_timing: 'on',
});

const one = async (sql) => (await db.server.sql(sql))[0];
const release = async () => (await one(`select current_setting('server_version_num')::int / 10000 as major`)).major;

async function reconfigure(name, value) {
  await db.server.sql(value === undefined ? `alter system reset ${name}` : `alter system set ${name} = '${value}'`);
  await db.server.sql('select pg_reload_conf()');
}

test('every panel runs for pg_monitor with nothing missing, and tells a role without it what to grant', async () => {
  const commands = ['PGSL', 'PGSB', 'PGRS', 'PGSU', 'PGWL', 'PGPR', 'PGVH', 'PGLM', 'PGST', 'PGTB', 'PGIX', 'EXSY'];
  const [monitor, nobody] = [
    await db.logOn({ as: 'monitor', batch: true }),
    await db.logOn({ as: 'nobody', batch: true }),
  ];
  for (const command of commands) {
    for (const user of [monitor, nobody]) await user.run(` ${command}`);
    expect(monitor.cycle.problems, command).toEqual([]);
    for (const user of [monitor, nobody]) expect(flat(user), command).not.toContain('Cannot read');
    expect(flat(monitor), command).not.toContain('GRANT');
    if (['PGWL', 'PGLM', 'PGST'].includes(command))
      expect(flat(nobody), command).toContain('GRANT pg_monitor TO nobody;');
  }
});

test('slots have the WAL and the xmin that pg_replication_slots gives', async () => {
  const { server } = db;
  await server.sql(`select pg_create_physical_replication_slot('lost_standby', true)`);
  await server.sql(`select pg_create_logical_replication_slot('feed', 'pgoutput')`);
  onTestFinished(() => server.sql('select pg_drop_replication_slot(slot_name) from pg_replication_slots'));
  await server.sql('update accounts set balance = 1');
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' PGSL', ' PGSB', ' PGVH', ' PGLM');
  await eventually(async () => {
    const own =
      await server.sql(`select slot_name as slot, active, slot_type as type, database, wal_status as "walStatus",
      (pg_current_wal_lsn() - restart_lsn)::float8 as "retainedBytes", age(catalog_xmin) as "catalogXminAge"
      from pg_replication_slots order by restart_lsn, 1`);
    await user.wait();
    expect(user.rows('PGSL')).toMatchObject(own);
    expect(user.rows('PGSL')[0].inactiveFor).toBeGreaterThan(0);
  });
  expect(user.rows('PGSB')).toMatchObject([{ name: 'lost_standby', state: 'absent', connected: false }]);
  expect(user.rows('PGVH')).toMatchObject([{ kind: 'slot', name: 'feed', catalogOnly: true }]);
  expect(user.rows('PGLM')).toContainEqual(
    expect.objectContaining({ limit: 'max_replication_slots', used: 2, maximum: 10 }),
  );
});

test('WAL, checkpoints and a failing archive have the counts of the server, and trip exceptions', async () => {
  const { server } = db;
  const major = await release();
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' PGWL', ' EXSY');
  for (let count = 0; count < 3; count++)
    await server.sql('update accounts set balance = 2; select pg_switch_wal(); checkpoint');
  await eventually(async () => {
    const own = await one(`select (pg_current_wal_lsn() - '0/0')::float8 as position,
      ${major >= 17 ? 'num_requested' : 'checkpoints_req'}::int as "requestedCheckpoints",
      ${major >= 17 ? 'buffers_written' : 'buffers_checkpoint'}::int as "checkpointBuffers",
      ${major >= 14 ? '(select wal_fpi::int from pg_stat_wal)' : 'null'} as "fullPages",
      failed_count::int as "archiveFailures", last_failed_wal as "lastFailedWal",
      (select sum(size)::float8 from pg_ls_waldir()) as "walSize",
      (select count(*)::int from pg_ls_archive_statusdir()) as "readyFiles"
      from ${major >= 17 ? 'pg_stat_checkpointer' : 'pg_stat_bgwriter'}, pg_stat_archiver`);
    await user.wait();
    expect(user.rows('PGWL')).toMatchObject([
      { ...own, recentRequested: 3, archiveFailing: true, readyBytes: 3 * 2 ** 24 },
    ]);
  });
  expect(flat(user)).toContain('Archiving fails at 0000');
  expect(flat(user)).toContain('3 requested checkpoints');
  await reconfigure('archive_command', 'true');
  await server.sql('update accounts set balance = 3; select pg_switch_wal()');
  await until(user, () =>
    expect(user.rows('PGWL')).toMatchObject([{ archiveFailing: false, readyFiles: 0, archived: 4 }]),
  );
  await reconfigure('archive_command');
});

test('I/O has the counts of pg_stat_io, or says which release it needs', async () => {
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' PGIO');
  if ((await release()) < 16) return expect(flat(user)).toContain('pg_stat_io needs PostgreSQL 16');
  await eventually(async () => {
    const own = await one(`select backend_type as "backendType", object, context, writes::int, reads::int,
      writes::int * 8192 as "writeBytes", write_time / 1000 as "writeTime"
      from pg_stat_io where backend_type = 'checkpointer' and object = 'relation' and context = 'normal'`);
    await user.wait();
    expect(user.rows('PGIO')).toContainEqual(expect.objectContaining({ ...own, writeRate: 0 }));
  });
});

test('a concurrent index build shows its phase and whom it waits for, and a slow vacuum its blocks', async () => {
  const { server } = db;
  await server.sql('create database other');
  const inOther = { database: 'other' };
  const writer = await server.holding('writer', 'begin; update accounts set balance = 4');
  const builder = await server.waiting('builder', 'create index concurrently on accounts (balance)');
  const vacuum = await server.holding('vacuum', 'create table big as select generate_series(1, 200000) n', inOther);
  await vacuum.query('set vacuum_cost_delay = 100; set vacuum_cost_limit = 1');
  vacuum.query('vacuum big').catch(() => {});
  const user = await db.logOn({ as: 'monitor', batch: true });
  await user.run(' PGPR', ' PGIX');
  await eventually(async () => {
    const own = await one('select pid, phase, heap_blks_total::int as total from pg_stat_progress_vacuum');
    await user.wait();
    expect(user.rows('PGPR')).toMatchObject([
      {
        pid: builder.pid,
        command: 'CREATE INDEX CONCURRENTLY',
        table: 'public.accounts',
        phase: 'waiting for writers before build',
        waitingFor: writer.pid,
      },
      { ...own, command: 'VACUUM', database: 'other', table: 'public.big', unit: 'blocks' },
    ]);
    expect(user.rows('PGPR')[0].stalledFor).toBeGreaterThan(0);
  });
  expect(
    user
      .rows('PGIX')
      .map(({ state }) => state)
      .sort(),
  ).toEqual(['building', 'valid']);
  const nobody = await db.logOn({ as: 'nobody' });
  await nobody.run(' PGPR');
  expect(nobody.rows('PGPR')).toMatchObject([{ phase: null }, { phase: null }]);
  expect(flat(nobody)).toContain('GRANT pg_monitor TO nobody;');
});

test('a snapshot and a prepared transaction hold back vacuum, the oldest first', async () => {
  const { server } = db;
  await server.holding('preparer', `begin; update accounts set balance = 5; prepare transaction 'forgotten'`);
  onTestFinished(() => server.sql(`rollback prepared 'forgotten'`));
  await server.sql('select txid_current()');
  const report = await server.holding('report', 'begin isolation level repeatable read; select 1');
  await server.holding('idle', 'select 1');
  for (let count = 0; count < 5; count++) await server.sql('select txid_current()');
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' PGVH');
  expect(user.rows('PGVH')).toMatchObject([
    { kind: 'prepared', name: 'forgotten', database: 'postgres', xminAge: 7 },
    { kind: 'backend', pid: report.pid, application: 'report', state: 'idle in transaction', xminAge: 7 },
  ]);
  await user.zoomOn('report');
  expect(user.text()).toContain('BACKEND DETAIL');
});

test('the limits of a role and a database are full exactly when the server refuses a client', async () => {
  const { server } = db;
  await server.sql('create database small connection limit 4');
  await server.sql('alter role clerk connection limit 2');
  const clerk = { user: 'clerk', database: 'small' };
  for (const name of ['a', 'b']) await server.connect(name, clerk);
  await expect(server.connect('c', clerk)).rejects.toThrow('too many connections for role');
  for (const as of ['monitor', 'nobody']) {
    const user = await db.logOn({ as });
    await user.run(' PGLM', ' EXSY');
    const limit = (name) => user.rows('PGLM').find((row) => row.limit === name);
    expect(user.rows('PGLM')[0]).toMatchObject({
      limit: 'role connection limit',
      subject: 'clerk',
      used: 2,
      usedPercent: 100,
    });
    expect(limit('database connection limit')).toMatchObject({ subject: 'small', used: 2, maximum: 4 });
    expect(limit('max_connections').maximum).toBe(100 - 3);
    expect(limit('max_prepared_transactions')).toMatchObject({ used: 0, maximum: 5 });
    expect(limit('max_worker_processes').used).toBe(as === 'monitor' ? 1 : null);
    expect(flat(user)).toContain('role connection limit clerk: 2 of 2 used');
  }
});

test('settings are what SHOW gives a new session, changed ones first, without secrets', async () => {
  const { server } = db;
  const user = await db.logOn({ as: 'monitor', reportsEveryRow: true });
  await user.run(' PGST');
  const rows = user.rows('PGST');
  const shown = new Map((await server.sql('show all')).map(({ name, setting }) => [name, setting]));
  expect(rows.length).toBeGreaterThan(300);
  expect(
    rows.filter(({ name, value }) => value !== shown.get(name)).map(({ name, value }) => `${name} ${value}`),
  ).toEqual(['archive_command false ***', 'primary_conninfo user=u password=***']);
  expect(rows.findLastIndex(({ changed }) => changed) + 1).toBe(rows.findIndex(({ changed }) => !changed));
  expect(rows.find(({ name }) => name === 'statement_timeout')).toMatchObject({
    value: '10min',
    number: 600,
    changed: true,
  });
  expect(rows.find(({ name }) => name === 'lock_timeout')).toMatchObject({ value: '0', changed: false });
  await reconfigure('work_mem', '7MB');
  await reconfigure('max_connections', '50');
  await user.run(' PGST work_mem', ' EXSY');
  await until(user, () =>
    expect(user.rows('PGST')[0]).toMatchObject({ name: 'work_mem', value: '7MB', previous: '4MB' }),
  );
  await until(user, () => expect(flat(user)).toContain('max_connections waits for a restart'));
});

test.each([
  ['16384', '8kB', '128MB', 2 ** 27],
  ['-1', 'kB', '-1', -1],
  ['90', 's', '90s', 90],
  ['0.5', 'ms', '500us', 0.0005],
  ['1440', 'min', '1d', 86_400],
  ['0.9', null, '0.9', 0.9],
])('the setting %s in units of %s is %s', (setting, unit, shown, number) => {
  expect([withUnit(setting, unit), numberOf(setting, unit)]).toEqual([shown, number]);
});

test.each([
  ['archive_command', 'AWS_SECRET=x wal-g wal-push %p', '***'],
  ['restore_command', 'sshpass -p x scp a b', 'sshpass ***'],
  ['ssl_passphrase_command', 'echo x', '***'],
  ['primary_conninfo', "host=h password='a b\\'c' port=1", "host=h password='***..."],
  ['primary_conninfo', 'sslpassword=x password = y', 'sslpassword=*** password = ***'],
  ['primary_conninfo', 'postgresql://u:x@h/d', 'postgresql://u:***@h/d'],
  ['app.api_key', 'x', '***'],
  ['ssl_key_file', 'server.key', 'server.key'],
])('%s = %s is shown as %s', (name, value, shown) => {
  expect(withoutSecrets(name, value)).toBe(shown);
});

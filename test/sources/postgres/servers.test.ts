import { expect, onTestFinished, test } from 'vitest';
import { get, share } from '../../app/shared-site.ts';
import { eventually } from '../../support/postgres.ts';
import { logOn } from '../../support/user.ts';
import { startPooler } from './pooler.ts';
import { flat, pileUp, until, useServer } from './server.ts';

const db = useServer();
const OURS = "select state, xact_start from pg_stat_activity where application_name = 'infoline'";

test('many users share one named connection, which is idle and outside a transaction between readings', async () => {
  const first = await db.logOn();
  const others = await Promise.all([1, 2, 3].map(() => logOn({ site: first.site })));
  await Promise.all([first, ...others].map((user) => user.run(' DSYS', ' THDQ', ' XLOK')));
  await eventually(async () => expect(await db.server.sql(OURS)).toEqual([{ state: 'idle', xact_start: null }]));
  expect(first.rows('THDQ').map(({ plan }) => plan)).toEqual(expect.arrayContaining(['admin', 'checkpointer']));
  expect(first.rows('THDQ').map(({ plan }) => plan)).not.toContain('infoline');
});

test('a role with nothing sees who blocks whom and its own queries, and is told what to grant', async () => {
  await pileUp(db.server);
  await db.server.waiting('mine', 'select pg_sleep(100)', { user: 'nobody' });
  const user = await db.logOn({ as: 'nobody' });
  await user.run(' THDA', ' LTRE', ' DSYS');
  expect(user.cycle.problems).toEqual([]);
  expect(flat(user)).toContain('GRANT pg_monitor TO nobody;');
  expect(user.rows('LTRE').map(({ plan }) => plan)).toEqual(['psql', 'first', 'second']);
  const backend = (plan) => user.rows('THDA').find((row) => row.plan === plan);
  expect(backend('psql')).toMatchObject({ status: null, sql: null, elapsed: null });
  expect(backend('mine')).toMatchObject({ status: 'active', sql: 'select pg_sleep(100)' });
  expect(user.rows('DSYS')).toMatchObject([
    { lockSuspensions: 2, connections: 6, threads: null, commits: expect.any(Number) },
  ]);
});

test('a view that is denied blanks its own fields and nothing else, until it is granted again', async () => {
  const { server } = db;
  await pileUp(server);
  await server.sql('revoke select on pg_stat_database, pg_locks from public');
  const regrant = () => server.sql('grant select on pg_stat_database, pg_locks to public');
  onTestFinished(regrant);
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' DSYS', ' THDA', ' LTRE');
  expect(user.rows('DSYS')).toMatchObject([{ commits: null, lockSuspensions: null, threads: 2, role: 'primary' }]);
  expect(user.rows('THDA').map(({ activity }) => activity)).toEqual([
    'idle in transaction',
    'Lock:transactionid',
    'Lock:tuple',
  ]);
  expect(flat(user)).toContain('Cannot read pg_stat_database: permission denied');
  expect(user.cycle.problems).toEqual([expect.stringMatching(/^LTRE: Cannot read pg_locks/)]);
  expect(user.text()).not.toContain('No backend is waiting');
  await regrant();
  await until(user, () =>
    expect(user.rows('DSYS')).toMatchObject([{ commits: expect.any(Number), lockSuspensions: 2 }]),
  );
});

test('queries are shown in the encoding of their own database, from a database in any other', async () => {
  const { server } = db;
  const texts = { LATIN1: 'café', WIN1251: 'привет', EUC_JP: '日本語', SQL_ASCII: 'naïve', UTF8: 'ʂ \\x41' };
  for (const [encoding, text] of Object.entries(texts)) {
    const database = encoding.toLowerCase();
    await server.sql(`create database ${database} encoding '${encoding}' template template0`);
    await server.holding(encoding, `begin; select '${text}'`, { database });
  }
  for (const database of ['postgres', 'latin1', 'sql_ascii', 'euc_jp']) {
    const user = await db.logOn({ database });
    await user.run(' THDA');
    expect(
      user.rows('THDA').map(({ sql }) => sql),
      database,
    ).toEqual(Object.values(texts).map((text) => `begin; select '${text}'`));
  }
});

test('SQL that is long, on many lines or full of escapes stays text, and a password in it is masked', async () => {
  const { server } = db;
  await server.holding('hostile', "begin; select '\x1b[2J\x1b]0;x\x07\u202e &ZOOM {red-fg}'");
  await server.holding('lines', 'begin;\nselect 1\n    + 2');
  await server.holding('long', `begin; select '${'é'.repeat(2000)}'`);
  await server.holding('secret', "begin; alter role clerk password 'hunter2'; select 'host=h password=hunter2'");
  const user = await db.logOn({ columns: 132, rows: 43 });
  await user.run(' THDA', ' PLAN hostile', ' call', ' PLAN lines', ' call', ' PLAN long', ' call');
  expect(user.text()).toContain("'?[2J?]0;x?? &ZOOM {red-fg}'");
  expect(user.text()).toContain('+ select 1\n+     + 2');
  expect(user.rows('CALL').map(({ sqlCut }) => sqlCut)).toEqual([false, false, true]);
  expect(user.rows('CALL')[2].sql).toMatch(/^begin; select 'é+$/);
  expect(JSON.stringify(await user.site.rows('threads'))).not.toContain('hunter2');
});

test('the summary has the counts of the server, and no negative rate after a statistics reset', async () => {
  const { server } = db;
  const user = await db.logOn();
  await user.run(' DSYS', ' PGDB');
  const [before] = user.rows('DSYS');
  const app = await server.connect('app');
  for (let count = 0; count < 40; count++) await app.query('update accounts set balance = balance + 1');
  for (let count = 0; count < 7; count++) await app.query('begin; select 1; rollback');
  await app.end();
  await until(user, () => {
    const [after] = user.rows('DSYS');
    expect(after.aborts - before.aborts).toBeGreaterThanOrEqual(7);
    expect(after.commits - before.commits).toBeGreaterThanOrEqual(40);
    for (const id of ['commitRate', 'rollbackRate', 'walRate', 'hitPercent']) expect(after[id], id).toBeGreaterThan(0);
  });
  await server.sql('select pg_stat_reset()');
  const rates = [];
  await until(user, () => {
    const row = user.rows('PGDB').find(({ database }) => database === 'postgres');
    rates.push(row.commitRate, row.rollbackRate);
    expect(row).toMatchObject({ aborts: 0, rollbackRate: 0 });
  });
  expect(rates.filter((rate) => rate < 0)).toEqual([]);
});

test('through a pooler it works, sends only whole transactions, and leaves nothing set on the session', async () => {
  await pileUp(db.server);
  const pooler = await startPooler(db.server);
  const user = await logOn({ postgres: pooler.url });
  await user.run(' LTRE', ' DSYS');
  expect(user.rows('LTRE')).toHaveLength(3);
  expect(pooler.startup.sort()).toEqual(['application_name', 'client_encoding', 'database', 'user']);
  expect([[...pooler.kinds], [...pooler.statuses]]).toEqual([['Q'], ['I']]);
  expect(pooler.queries.filter((sql) => !/lock_timeout.*statement_timeout.*transaction_read_only/.test(sql))).toEqual(
    [],
  );
  expect(await pooler.borrow("select count(*) from pg_settings where source = 'session'")).toBe('0');
});

test('a restart is said while it lasts, and then the screen fills again', async () => {
  const { server } = db;
  const user = await db.logOn();
  await user.run(' DSYS');
  for (const signal of ['SIGINT', 'SIGQUIT']) {
    await server.stop(signal);
    await until(user, () => expect(flat(user)).toMatch(/Cannot connect to PostgreSQL at .*Trying again/));
    expect(user.screen()).toContain('NO SERVER');
    expect(user.rows('DSYS')).toEqual([]);
    await server.start();
    await until(user, () => expect(user.rows('DSYS')).toMatchObject([{ role: 'primary', connections: 2 }]));
    expect(user.screen()).not.toContain('NO SERVER');
  }
  expect(await server.sql(OURS)).toHaveLength(1);
});

test('the metrics of a shared engine say whether it can reach the server', async () => {
  const { server } = db;
  const site = await share({ postgres: server.url(), scenario: undefined, at: undefined, speed: undefined });
  const headers = { authorization: `Bearer ${site.token(0)}` };
  const isUp = async () => /^infoline_source_up (\d)$/m.exec((await get(`${site.url}/metrics`, headers)).body)[1];
  expect(await isUp()).toBe('1');
  await server.stop();
  await eventually(async () => (await isUp()) === '0');
  await server.start();
  await eventually(async () => (await isUp()) === '1');
});

test('a standby shows its lag, and the startup process as the holder of a replayed lock', async () => {
  const { server } = db;
  const standby = await server.standby();
  onTestFinished(() => standby.destroy());
  const [user, primary] = [await logOn({ postgres: standby.url('monitor') }), await db.logOn({ as: 'monitor' })];
  await primary.run(' REPL');
  await until(primary, () =>
    expect(primary.rows('REPL')).toMatchObject([{ application: 'replica', state: 'streaming', lag: 0 }]),
  );
  await user.run(' DSYS', ' LTRE');
  await until(user, () => expect(user.rows('DSYS')).toMatchObject([{ role: 'standby', replicationLag: 0 }]));
  expect(user.screen()).toContain('STANDBY');

  const holder = await server.holding('ddl', 'begin; lock accounts; select pg_switch_wal()');
  await eventually(
    async () => (await standby.sql("select from pg_locks where mode = 'AccessExclusiveLock'")).length > 0,
  );
  const reader = await standby.waiting('reader', 'select from accounts');
  await until(user, () => expect(user.rows('LTRE').map(({ plan }) => plan)).toEqual(['startup', 'reader']));
  await holder.query('commit');
  await reader.outcome;

  await standby.sql('select pg_wal_replay_pause()');
  await server.sql('update accounts set balance = 5');
  for (const watcher of [user, primary]) {
    await watcher.run(' XACB LIST=PGRL THRESHOLD=1', ' EXSY');
    await until(watcher, () => expect(watcher.text()).toMatch(/Replication lag is [\d.]+ seconds/));
  }
});

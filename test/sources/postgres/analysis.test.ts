import { expect, test } from 'vitest';
import { eventually } from '../../support/postgres.ts';
import { flat, pileUp, until, useServer } from './server.ts';

const db = useServer({ max_connections: 13, superuser_reserved_connections: 3 });

test('the wait profile shows the time going to lock waits, for the server and for a group', async () => {
  await pileUp(db.server, { user: 'clerk' });
  await db.server.waiting('sleeper', 'select pg_sleep(100)');
  const user = await db.logOn({ as: 'monitor' });
  const share = (state) => user.rows('PDEX').find((row) => row.state === state)?.shortTerm;
  await user.enter('B');
  await until(user, () => {
    for (const state of ['Lock:transactionid', 'Lock:tuple', 'Idle in transaction', 'Timeout:PgSleep'])
      expect(share(state), state).toBeCloseTo(25);
    expect(share('Lock Waits')).toBeCloseTo(50);
  });
  await user.run('CSETG2 USER=clerk');
  await user.run(' IDEG', ' pdex02');
  await until(user, () => expect(share('Lock Waits')).toBeCloseTo(200 / 3));
});

test('top statements and response times say how to install pg_stat_statements, and then use it', async () => {
  const { server } = db;
  const [user, responses] = [await db.logOn({ as: 'monitor' }), await db.logOn({ as: 'monitor' })];
  await user.enter('A');
  await responses.enter('R');
  for (const each of [user, responses])
    expect(flat(each)).toMatch(/shared_preload_libraries.*CREATE EXTENSION pg_stat_statements/);
  await server.sql(
    'create schema "Odd one"; grant usage on schema "Odd one" to public; create extension pg_stat_statements schema "Odd one"',
  );
  await until(user, () => expect(user.cycle.problems).toEqual([]));

  const batches = [];
  user.site.engine.source.work.onBatch((batch) => batches.push(batch));
  const slept = () => batches.filter(({ work }) => work.transaction.includes('pg_sleep'));
  const calls = () => slept().reduce((total, { count }) => total + count, 0);
  const app = await server.connect('app', { user: 'clerk' });
  for (let count = 0; count < 5; count++) await app.query('select pg_sleep(0.04)');
  const row = () => user.rows('TSQL').find(({ user }) => user === 'clerk');
  await until(user, () => expect(calls()).toBe(5));
  expect(slept()[0].work).toMatchObject({ database: 'postgres', user: 'clerk' });
  expect(slept().reduce((total, { processingMicros }) => total + processingMicros, 0)).toBeGreaterThanOrEqual(200_000);
  expect(row().meanTime).toBeGreaterThanOrEqual(0.04);
  expect(
    user
      .rows('TSQL')
      .filter(({ sql }) => /pg_stat_get_activity|pg_locks|set_config|lock_timeout/.test(sql) && !/pid =/.test(sql)),
  ).toEqual([]);

  await server.sql('select "Odd one".pg_stat_statements_reset()');
  // Version 13 does not say when it was reset, which then shows only in a count that has fallen.
  const again = user.session.system.id === 'PG13' ? 3 : 6;
  for (let count = 0; count < again; count++) await app.query('select pg_sleep(0.04)');
  await until(user, () => expect(calls()).toBe(5 + again));
  await user.zoomOn('pg_sleep');
  expect(user.rows('STMT')).toMatchObject([{ calls: again, sql: 'select pg_sleep($1)' }]);
  // An interval may expire at any moment, so the work goes on until one shows it.
  await eventually(async () => {
    await app.query('select pg_sleep(0.04)');
    await responses.wait();
    return responses.rows('IRSP').some(({ group, count }) => group === 'SYSTEM' && count > 0);
  });
});

test('each exception is quiet on a healthy server, and trips on its own cause', async () => {
  const { server } = db;
  const user = await db.logOn({ as: 'monitor', columns: 132, rows: 43 });
  await user.run(' EXSY');
  expect(user.session.exceptionTripped).toBe(false);
  const { holder } = await pileUp(server);
  for (const name of 'abcd') await server.connect(name);
  const thresholds = ['PGLT THRESHOLD=1', 'PGIT THRESHOLD=1', 'PGLW THRESHOLD=1', 'PGXA THRESHOLD=0'];
  await user.run(...thresholds.map((setting) => ` XACB LIST=${setting}`));
  await user.run(' EXSY');
  const [{ age }] = await server.sql("select age(datfrozenxid) from pg_database where datname = 'postgres'");
  await until(user, () => {
    const text = user.text();
    expect(text).toMatch(/Transaction has been open for [\d.]+ seconds/);
    expect(text).toMatch(/Idle in transaction for [\d.]+ seconds/);
    expect(text).toMatch(new RegExp(`Lock wait is .* on public.accounts .*, behind ${holder.pid}`));
    expect(text).toContain('9 of 10 connections used (90%)');
    expect(text).toContain(`Transaction id age of database postgres is ${age}`);
  });
});

test('every panel in the menus works and fits 80 columns', async () => {
  await pileUp(db.server);
  await db.server.sql('create extension if not exists pg_stat_statements');
  const user = await db.logOn({ as: 'monitor' });
  const { menus } = user.session;
  const below = (menu) => menus.optionsOf(menu).flatMap(({ space }) => [space, ...below(space)]);
  const panels = below(menus.withRole('MENU')).filter(({ header }) => /^[STLDABREWV]/.test(header.PATH ?? ''));
  const named = `ZSUMM ZEXC ZEXSY ZXSUM ZXTRP ZWHY ZTHREAD ZALLT ZIDLET ZFILT ZALLTQ ZLOCKS ZLOCKC ZLTRE ZRTA ZRTAG
    ZRTAT ZRTAS ZRTAH ZRTAW ZTSQL ZPGDB ZBTL ZBTLP ZBTLC ZBTLM ZBTLG ZPLOTS ZDASH ZPLOTL`;
  expect(panels.map(({ name }) => name)).toEqual(expect.arrayContaining(named.split(/\s+/)));
  for (const { name } of panels) {
    await user.enter(name);
    expect(user.cycle.problems, name).toEqual([]);
    expect(
      user
        .text()
        .split('\n')
        .filter((line) => line.length > 80 || /Db2|DB2/.test(line)),
      name,
    ).toEqual([]);
  }
});

test('WHY names the idle transaction at the root of a pile-up, and zooms to it', async () => {
  const user = await db.logOn({ as: 'monitor' });
  await user.enter('W');
  expect(user.rows('WHY')).toEqual([]);
  const { holder } = await pileUp(db.server);
  await until(user, () => expect(user.rows('WHY')).toMatchObject([{ cause: 'lock', subject: String(holder.pid) }]));
  await user.zoomOn('LOCK  ');
  expect(user.screen()).toMatch(new RegExp(`PID=${holder.pid} [\\s\\S]*idle in transaction`));
  await holder.query('commit');
  await user.enter('W');
  await until(user, () => expect(user.rows('WHY')).toEqual([]));
});

test('WHY blames no passing holder for a row that many update in turn', async () => {
  const clients = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => db.server.connect(`teller${n}`)));
  let isRunning = true;
  const turn = 'begin; update accounts set balance = balance + 1 where id = 3; select pg_sleep(0.01); commit';
  const load = clients.map(async (client) => {
    while (isRunning) await client.query(turn);
  });
  const user = await db.logOn({ as: 'monitor' });
  await user.enter('W');
  try {
    await until(user, () => {
      expect(user.rows('WHY')).toMatchObject([
        { cause: 'lock', subject: expect.stringMatching(/^Lock:/), thread: null },
      ]);
      expect(flat(user)).toMatch(/at work wait, on average.*Ending a backend will not help/);
    });
  } finally {
    isRunning = false;
    await Promise.all(load);
  }
  await until(user, () => expect(user.rows('WHY')).toEqual([]));
});

test('a limit on the list of backends is dropped by blanking it', async () => {
  const user = await db.logOn({ as: 'monitor' });
  await user.run('THFL THREADLIM=1', 'THDQ');
  expect(user.rows('THDQ')).toHaveLength(1);
  await user.run('THFL', 'THDQ');
  user.pointAt(/(?<=THREADLIM *= *)1/);
  user.type(' ');
  await user.press('enter');
  expect(user.cycle.problems).toEqual([]);
  expect(user.rows('THDQ').length).toBeGreaterThan(1);
});

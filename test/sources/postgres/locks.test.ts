import { expect, test } from 'vitest';
import { conflicts } from '../../../src/sources/postgres/lock-tags.ts';
import { flat, pileUp, until, useServer } from './server.ts';

const db = useServer({ deadlock_timeout: '1h' });

async function treeOf(user, size) {
  await user.run(' LTRE', ' XLOK');
  await until(user, () => expect(user.rows('LTRE')).toHaveLength(size));
  return user.rows('LTRE').map(({ plan, depth }) => [plan, depth]);
}

test('the menus lead from the waiters to the idle transaction at the root, its SQL and its locks', async () => {
  const { holder, first, second } = await pileUp(db.server);
  const user = await db.logOn({ as: 'monitor' });
  expect(user.screen()).toMatch(/Lock Waits=2[\s\S]*BACKENDS[\s\S]*LOCKS/);
  await user.enter('T');
  expect(user.rows('THDA')).toMatchObject([
    { pid: holder.pid, plan: 'psql', status: 'idle in transaction', elapsed: expect.any(Number) },
    { pid: first.pid, status: 'WAIT-LOCK', waitEvent: 'transactionid', blockedBy: String(holder.pid) },
    { pid: second.pid, status: 'WAIT-LOCK', waitEvent: 'tuple', blockedBy: String(first.pid) },
  ]);
  await user.enter('L');
  const resource = 'public.accounts (0,7)';
  expect(user.rows('XLOK')).toMatchObject([
    { stat: 'OWN', plan: 'psql', type: 'transactionid', level: 'Exclusive', resource },
    { stat: 'WAIT', plan: 'first', type: 'transactionid', level: 'Share', resource },
    { stat: 'OWN', plan: 'first', type: 'tuple', resource },
    { stat: 'WAIT', plan: 'second', type: 'tuple', resource },
  ]);
  await user.zoomOn(/WAIT .*first/);
  await user.enter('C');
  expect(user.screen()).toMatch(new RegExp(`waiting for public.accounts[\\s\\S]*${holder.pid} +psql`));
  await user.enter('L.B');
  expect(user.screen()).toMatch(/psql +idle in transaction .* 2\n.*Last SQL: begin; update accounts/);
  expect(user.screen()).toMatch(/first +Lock:transactionid[\s\S]*second +Lock:tuple/);
  await user.zoomOn('psql');
  await user.enter('D');
  expect(user.rows('OWN')[0]).toMatchObject({ type: 'transactionid', waiters: 1 });
  expect(user.rows('OWN')).toContainEqual(
    expect.objectContaining({ resource: 'public.accounts', level: 'RowExclusive' }),
  );
  await holder.query('commit');
  await user.enter('L.A');
  await until(user, () => expect(user.screen()).toContain('No backend is waiting'));
});

test('our table of conflicting modes is what the server does', async () => {
  const modes =
    'AccessShare RowShare RowExclusive ShareUpdateExclusive Share ShareRowExclusive Exclusive AccessExclusive';
  const [a, b] = [await db.server.connect('a'), await db.server.connect('b')];
  const lock = (mode) => `begin; lock accounts in ${mode.replace(/\B[A-Z]/g, ' $&')} mode nowait`;
  for (const held of modes.split(' ')) {
    await a.query(lock(held));
    for (const wanted of modes.split(' ')) {
      const refused = await b.query(lock(wanted)).then(
        () => false,
        () => true,
      );
      await b.query('rollback');
      expect(conflicts(wanted, held), `${wanted} after ${held}`).toBe(refused);
    }
    await a.query('rollback');
  }
});

test('a reader that queues behind a waiting ALTER is shown behind it, as pg_blocking_pids says', async () => {
  const { server } = db;
  await server.holding('report', 'begin; select from accounts');
  await server.waiting('migration', 'begin; alter table accounts add note text');
  await server.waiting('reader', 'select from accounts');
  const user = await db.logOn();
  expect(await treeOf(user, 3)).toEqual([
    ['report', 0],
    ['migration', 1],
    ['reader', 2],
  ]);
  const theirs = await server.sql(
    `select pid, array_to_string(pg_blocking_pids(pid), ',') as "blockedBy" from pg_locks where not granted`,
  );
  expect(theirs).toHaveLength(2);
  for (const { pid, blockedBy } of theirs)
    expect(await user.site.rows('threads', { pid })).toMatchObject([{ blockedBy }]);
});

test.each([
  ['advisory', 'select pg_advisory_lock(-42)', 'select pg_advisory_lock(-42)', 'advisory -42'],
  ['advisory', 'select pg_advisory_lock(1, -2)', 'select pg_advisory_lock_shared(1, -2)', 'advisory 1,-2'],
  ['object', "begin; comment on role clerk is 'a'", "begin; comment on role clerk is 'b'", 'role clerk'],
  ['object', "begin; comment on schema public is 'a'", "begin; comment on schema public is 'b'", 'schema public'],
  [
    'transactionid',
    'begin; insert into accounts values (99)',
    'begin; insert into accounts values (99)',
    /^transaction \d+$/,
  ],
  [
    'virtualxid',
    'begin; lock accounts in row exclusive mode',
    'create index concurrently on accounts (balance)',
    /^virtual/,
  ],
  [
    'snapshot',
    'begin isolation level serializable; update accounts set balance = 1',
    'begin isolation level serializable, read only, deferrable; select from accounts',
    'a safe snapshot',
  ],
])('a wait of type %s has its holder and its name: %s', async (type, hold, want, resource) => {
  await db.server.holding('holder', hold);
  await db.server.waiting('waiter', want);
  const user = await db.logOn();
  expect(await treeOf(user, 2)).toEqual([
    ['holder', 0],
    ['waiter', 1],
  ]);
  expect(user.rows('XLOK')[1]).toMatchObject({ stat: 'WAIT', type, resource: expect.stringMatching(resource) });
});

test('a prepared transaction is a root, though it has no process', async () => {
  const { server } = db;
  await server.holding(
    'app',
    "begin; savepoint s; update accounts set balance = 0 where id = 3; prepare transaction 'order-17'",
  );
  try {
    await server.waiting('waiter', 'update accounts set balance = 1 where id = 3');
    const user = await db.logOn({ as: 'monitor', allowActions: true });
    expect(await treeOf(user, 2)).toEqual([
      ['order-17', 0],
      ['waiter', 1],
    ]);
    await user.zoomOn('order-17');
    await user.enter('K');
    expect(user.text().replace(/\n\+/g, '')).toContain('ROLLBACK PREPARED');
  } finally {
    await server.sql("rollback prepared 'order-17'");
  }
});

test('a table of another database is named with its database', async () => {
  const { server } = db;
  await server.sql('create database other');
  await server.holding('setup', 'create table far (n int)', { database: 'other' });
  await server.holding('holder', 'begin; lock far', { database: 'other' });
  await server.waiting('waiter', 'select from far', { database: 'other' });
  const user = await db.logOn();
  await treeOf(user, 2);
  expect(user.rows('XLOK')[1].resource).toBe('public.far in other');
});

test('a deadlock shows as one while it lasts, and is counted when the server breaks it', async () => {
  const { server } = db;
  const user = await db.logOn();
  const row = (id) => `update accounts set balance = 0 where id = ${id}`;
  const [a, b] = [await server.holding('a', `begin; ${row(1)}`), await server.holding('b', `begin; ${row(2)}`)];
  await a.begin(row(2));
  await b.begin(row(1));
  await treeOf(user, 2);
  expect(user.text()).toContain('DEADLOCK');
  await server.disconnectAll();

  const [c, d] = [await server.holding('c', `begin; ${row(1)}`), await server.holding('d', `begin; ${row(2)}`)];
  await c.begin(row(2));
  await expect(d.query(`set local deadlock_timeout = 10; ${row(1)}`)).rejects.toMatchObject({ code: '40P01' });
  await server.disconnectAll();
  await user.run(' DSYS');
  await until(user, () =>
    expect(user.rows('DSYS')).toMatchObject([{ deadlocks: 1, lockSuspensions: 0, lockTimeouts: null }]),
  );
});

test('parallel workers come below their leader', async () => {
  const { server } = db;
  await server.sql('create table big with (parallel_workers = 2) as select generate_series(1, 5000) as n');
  const leader = await server.holding('report', 'set parallel_setup_cost = 0; set parallel_tuple_cost = 0');
  await leader.begin('select count(*) from big where pg_sleep(1 + n) is null');
  await server.waiting('younger', 'select pg_sleep(100)');
  const user = await db.logOn();
  await user.enter('T');
  await until(user, () =>
    expect(user.rows('THDA').map(({ application }) => application)).toEqual([
      'report',
      '`- worker',
      '`- worker',
      'younger',
    ]),
  );
  expect(user.rows('THDA')[2].groupPid).toBe(leader.pid);
  await server.waiting('dropper', 'begin; drop table big');
  expect(await treeOf(user, 2)).toEqual([
    ['report', 0],
    ['dropper', 1],
  ]);
});

test('past 100 locks, those of a backend are summed up and none is lost', async () => {
  const { pid } = await db.server.holding('many', 'select pg_advisory_lock(n) from generate_series(1, 250) n');
  const user = await db.logOn();
  await user.run(` PLAN ${pid}`, ' act', ' own');
  expect(user.rows('ACT')).toMatchObject([{ locksHeld: 250 }]);
  expect(user.rows('OWN')).toHaveLength(101);
  expect(user.rows('OWN')).toContainEqual(expect.objectContaining({ resource: '(others)', count: 150 }));
});

test.each(['pg_class', 'pg_database', 'pg_authid'])('a lock on %s does not hold up the monitor', async (catalog) => {
  const { server } = db;
  const [holder, waiter] = [await server.connect('holder'), await server.connect('waiter')];
  const user = await db.logOn();
  await user.run(' LTRE', ' DSYS');
  await holder.query(`begin; lock ${catalog}`);
  try {
    waiter.query(`begin; lock ${catalog}`).catch(() => {});
    await until(user, () => expect(user.rows('LTRE').map(({ plan }) => plan)).toEqual(['holder', 'waiter']));
    expect(user.rows('DSYS')).toMatchObject([{ lockSuspensions: 1, role: 'primary' }]);
    // The counters are in a view of pg_database, and give way at once.
    if (catalog === 'pg_database')
      await until(user, () => expect(flat(user)).toMatch(/pg_stat_database: .*lock timeout/));
  } finally {
    await holder.query('rollback');
    await waiter.query('rollback');
  }
});

test('a wide list of conflicts names a wait as the list of backends does', async () => {
  await pileUp(db.server);
  const user = await db.logOn({ columns: 132 });
  expect(await user.run('XLOK')).toMatch(/\+ WAIT .* Lock:transactionid .*\n[\s\S]*\+ WAIT .* Lock:tuple /);
});

test("JSON has PostgreSQL's words beside the released keys, and the engine has only the released ids", async () => {
  const { holder, first } = await pileUp(db.server, { user: 'clerk' });
  const user = await db.logOn();
  await user.run(' THDA USER=clerk', ' XLOK', ' LTRE', ` PLAN ${first.pid}`, ' call', ' wait');
  const names = { pid: holder.pid, database: 'postgres', user: 'clerk', application: 'psql' };
  const released = { corrid: String(holder.pid), connid: 'postgres', authid: 'clerk', plan: 'psql' };
  for (const command of ['THDA', 'XLOK', 'LTRE', 'WAIT'])
    expect(user.rows(command)[0], command).toMatchObject({ ...names, ...released, state: 'idle in transaction' });
  const update = expect.stringMatching(/^update accounts/);
  expect(user.rows('THDA')[1]).toMatchObject({
    client: 'local',
    waitEvent: 'transactionid',
    query: update,
    sql: update,
  });
  expect(user.rows('XLOK')[1]).toMatchObject({ state: 'active', status: 'WAIT-LOCK', mode: 'Share', level: 'Share' });
  expect(user.rows('PLAN')[0]).toMatchObject({ application: 'first', user: 'clerk', client: 'local' });
  expect(user.rows('CALL')[0]).toMatchObject({ query: update, queryActive: true, sqlActive: true });
  // The released keys come first, so that CSV columns keep their places.
  expect(Object.keys(user.rows('THDA')[0]).slice(0, 17).join(' ')).toBe(
    'corrid connid application activity elapsed sql pid plan status state waitEventType waitEvent authid unitOfWorkAge groupPid blockedBy id',
  );
  const [stored] = await user.site.rows('threads', { authid: 'clerk', plan: 'first' });
  expect(stored).toMatchObject({ sql: update, inDb2: true, waitLevel: 'Share' });
  for (const id of ['query', 'user', 'database', 'listedAs']) expect(stored).not.toHaveProperty(id);
});

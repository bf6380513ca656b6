import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { get, share } from '../../app/shared-site.ts';
import { eventually } from '../../support/postgres.ts';
import { LITERAL, PASSWORD, storedText, withLiterals, withPasswords } from '../../support/secret-sql.ts';
import { startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';
import { newFile, unmarkedFieldsWith } from '../recording/support.ts';
import { flat, until, useServer } from './server.ts';

const db = useServer({ track_activity_query_size: 4096 });
beforeAll(() => db.server.sql('create extension pg_stat_statements'));

/** Leaves each statement as the last of a session that is in a transaction. The server must accept them all. */
async function plant(statements) {
  for (const { sql, standard } of statements) {
    const client = await db.server.holding('app', `set standard_conforming_strings = ${standard}`);
    await client.query('begin');
    await client.query(sql);
    await client.query('rollback; begin');
    // Only the text matters now, so it is sent again in a transaction that has failed, where it takes no locks.
    await client.query('select 1 / 0').catch(() => {});
    await client.query(sql).catch(() => {});
  }
}

test('a masked recording has none of the literals of statements that a real server has run', async () => {
  const file = newFile();
  const site = await startSite({ postgres: db.server.url(), record: file, maskLiterals: true, recordInterval: 1 });
  await eventually(async () => (await site.rows('topStatements')).length > 0);
  const utilities = ['Set app.pin = 9182736', "-- name: Note\nComment on table accounts is 'zqlit'"];
  await plant([
    ...fc.sample(withLiterals, { seed: 14, numRuns: 60 }),
    ...utilities.map((sql) => ({ sql, standard: true })),
  ]);
  await eventually(async () => (await site.rows('rtaIntervals')).some(({ group }) => group.includes('Comment on')));
  await site.act('history.stop');
  await site.act('history.start');
  const { found, unmarked } = await unmarkedFieldsWith(site, /zqlit/);
  await site.act('recording.stop');
  await site.close();
  expect(found).toEqual(expect.arrayContaining(['threads.sqlLines', 'topStatements.sql', 'rtaIntervals.group']));
  expect(unmarked).toEqual([]);
  expect(storedText(file)).toContain('? Comment on table accounts is ?');
  expect(storedText(file)).not.toMatch(LITERAL);
});

test('no password of a statement is in screens, JSON, tables, history, logs, metrics or a recording', async () => {
  const { server } = db;
  await server.sql('create foreign data wrapper nothing; create server remote foreign data wrapper nothing');
  const file = newFile();
  const shared = await share({
    postgres: server.url(),
    scenario: undefined,
    at: undefined,
    speed: undefined,
    record: file,
  });
  const user = await logOn({ site: { engine: shared.engine, advance() {} }, columns: 200, rows: 60 });
  await user.run(' TSQL');
  await plant(fc.sample(withPasswords, { seed: 14, numRuns: 60 }));
  expect((await server.sql("select 1 from pg_stat_activity where query ~ 'zq[p]w'")).length).toBeGreaterThan(50);
  await user.run(' THDA', ' TSQL', ' STMT', ' IRSP', ' LTRE', ' WHY');
  await until(user, () => expect(JSON.stringify(user.rows('TSQL'))).toContain('***'));
  expect(user.rows('THDA').filter(({ sql }) => sql.includes('***'))).toHaveLength(60);
  const owner = { user: 'tester', level: 3 };
  for (const act of ['history.stop', 'history.start', 'recording.stop'])
    await shared.engine.execute([{ act, args: {} }], owner);
  const tables = [...shared.engine.providers.keys()];
  const everything = await shared.engine.execute(
    tables.map((table) => ({ read: { table } })),
    owner,
  );
  const headers = { authorization: `Bearer ${shared.token(3)}` };
  const metrics = await get(`${shared.url}/metrics?table=threads&table=topStatements&table=rtaIntervals`, headers);
  expect(metrics.status).toBe(200);
  const seen = [
    user.text(),
    JSON.stringify([user.rows('THDA'), user.rows('STMT'), everything, shared.said, shared.auditText()]),
    metrics.body,
  ];
  await shared.close();
  const files = Object.values(shared.folders)
    .filter((folder) => folder !== shared.folders.shipped && typeof folder === 'string')
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));
  expect(storedText(file)).toContain('***');
  for (const text of [...seen, ...files, storedText(file)]) expect(text).not.toMatch(PASSWORD);
});

test('a long statement is whole, keeps its lines, and can be found by its last word', async () => {
  const { server } = db;
  const columns = (count) => Array.from({ length: count }, (_, index) => `id as column_${index}`).join(', ');
  const statement = (count) =>
    `select pg_sleep(0.1), ${columns(count)} -- note\nfrom accounts as lastword where id = 1`;
  const user = await db.logOn({ lrows: 2000 });
  await server.sql('select pg_stat_statements_reset()');
  await (await server.holding('long', 'begin')).query(statement(110));
  await user.run(' THDA QUERY=*lastword*', ' STMT');
  await until(user, () => expect(user.text()).toContain('-- note\n+ from accounts as lastword where id = $2'));
  await until(user, () => expect(user.rows('THDA')).toMatchObject([{ sql: statement(110).replace('\n', ' ') }]));
  expect(user.rows('STMT')).toMatchObject([{ sqlCut: false }]);

  await server.sql('select pg_stat_statements_reset()');
  await (await server.holding('longer', 'begin')).query(`select pg_sleep(0.3) /* ${'word '.repeat(14_000)} */ as b`);
  await user.run(' PLAN longer', ' call', ' STMT', ' THDA QUERY=*nowhere*');
  await until(user, () => expect(user.rows('STMT')).toMatchObject([{ sqlCut: true }]));
  await until(user, () => expect(flat(user)).toContain('The query text of 1 backend is cut short'));
  expect(flat(user)).toMatch(
    /cut short here. The server keeps track_activity_query_size.*cut short here. infoline reads/s,
  );
});

test('a statement that is not UTF-8 in a SQL_ASCII database leaves the others their known texts or query ids', async () => {
  const { server } = db;
  await server.sql("create database legacy encoding 'SQL_ASCII' template template0");
  await server.sql('select pg_stat_statements_reset()');
  await server.sql('select count(*) as early from accounts');
  const user = await db.logOn({ columns: 132 });
  await user.run(' TSQL');
  const texts = () => user.rows('TSQL').map(({ sql }) => sql);
  await until(user, () => expect(texts()).toContain('select count(*) as early from accounts'));
  const legacy = await server.holding(
    'legacy',
    "create extension pg_stat_statements; set pg_stat_statements.track = 'all'",
    { database: 'legacy' },
  );
  await legacy.query("do $$ begin execute 'select 1 as caf' || chr(233); end $$");
  await until(user, () => expect(flat(user)).toContain('connect to a SQL_ASCII database'));
  expect(texts()).toContain('select count(*) as early from accounts');
  const unread = user.rows('TSQL').filter(({ database }) => database === 'legacy');
  expect(unread.at(-1).sql).toBe(`<no text for query id ${unread.at(-1).queryId}>`);

  const advised = await db.logOn({ database: 'legacy' });
  await advised.run(' TSQL');
  await until(advised, () => expect(JSON.stringify(advised.rows('TSQL'))).toContain("execute 'select 1 as caf'"));
});

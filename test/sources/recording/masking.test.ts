import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maskLiterals, maskMessage } from '../../../src/model/sql/literals.ts';
import { hidePasswords } from '../../../src/model/sql/passwords.ts';
import { oneLine } from '../../../src/model/sql/tokens.ts';
import { LITERAL, PASSWORD, storedText, withLiterals, withPasswords } from '../../support/secret-sql.ts';
import { openSite, startSite } from '../../support/site.ts';
import { newFile, unmarkedFieldsWith } from './support.ts';

const cutAnywhere = (statements) =>
  fc.tuple(statements, fc.nat()).map(([{ sql }, at]) => [sql, sql.slice(0, at % (sql.length + 1))]);

test('no literal is left in a statement, whole or cut short, on its own lines or on one', () => {
  fc.assert(
    fc.property(cutAnywhere(withLiterals), (texts) => {
      for (const text of [...texts, ...texts.map(oneLine)]) expect(maskLiterals(text)).not.toMatch(LITERAL);
    }),
    { seed: 14, numRuns: 3000 },
  );
});

test('no password is left in a statement, and hiding it uncovers no literal that follows', () => {
  fc.assert(
    fc.property(withPasswords, fc.nat(), ({ sql }, at) => {
      const hidden = hidePasswords(`${sql}; select 'zqlit'`);
      expect(hidden).not.toMatch(PASSWORD);
      expect(maskLiterals(hidden)).not.toMatch(LITERAL);
      expect(hidePasswords(sql.slice(0, at % sql.length))).not.toMatch(PASSWORD);
    }),
    { seed: 14, numRuns: 3000 },
  );
});

test.each([
  ["alter role a password 'x' valid until '2030-01-01'", "alter role a password '***' valid until '2030-01-01'"],
  [
    "do $$ begin execute 'create role a password ''s3cret'''; end $$",
    "do $$ begin execute 'create role a password ''***'''; end $$",
  ],
  ["select 'host=x password = s3cret'", "select 'host=x password = ***'"],
  ["select dblink('password=''a b'' user=u', 'select 1')", "select dblink('password=''***'' user=u', 'select 1')"],
  ["do $$ begin perform dblink('password=a', 'b'); end $$", "do $$ begin perform dblink('password=***', 'b'); end $$"],
  ["select 'https://u:p@ss@h/x?password=y&a=1'", "select 'https://u:***@h/x?password=***&a=1'"],
  ["select 'postgres://u:1234", "select 'postgres://u:***"],
  ["copy t from program 'PGPASSWORD=x psql'", "copy t from program 'PGPASSWORD=*** psql'"],
  [`select '{"password": "x y", "a": 1}'`, `select '{"password": "***", "a": 1}'`],
  ["update u set password = crypt('x', salt) where id = 7", "update u set password = crypt('***', salt) where id = 7"],
  ["select set_config('app.password', 'x', true)", "select set_config('app.password', '***', true)"],
  ['alter user a password "x" login', 'alter user a password "***" login'],
  ["select 'password=' -- c\n || 'x'", "select 'password=' -- c\n || '***'"],
  ["select 'postgres://ann@corp:x@h/db'", "select 'postgres://ann@corp:***@h/db'"],
  ["select U&'password!003dx' uescape '!'", "select U&'password!003d***' uescape '!'"],
  ['select 1 -- the password is s3cret', 'select 1 -- the password is ***'],
  ['alter user a password s3cret login', 'alter user a password ***...'],
  ["CONNECT TO LOC1 USER 'ANN' USING 'x'", "CONNECT TO LOC1 USER 'ANN' USING '***'"],
])('hiding the password in %j', (sql, hidden) => {
  expect(hidePasswords(sql)).toBe(hidden);
});

test.each([
  'alter role a password null',
  "select password, 'x' from users where password = $1",
  "set password_encryption = 'scram-sha-256'",
  "select 'postgres://u@h:5432/db', 'postgres://h:5432/db', 'http://h:80/a@b'",
  "select 1 where kind in ('password', 'email') -- reset the password for a user",
  "create table users (password text, name text default 'x')",
])('%j has no password', (sql) => {
  expect(hidePasswords(sql)).toBe(sql);
});

test('Db2 has no dollar quotes or escapes, and its names may have $, # and @', () => {
  expect(maskLiterals("SELECT $A$, C#1, @2 FROM T WHERE P = 'C:\\' AND G = GX'0041' AND D = 1.5E3", 'db2')).toBe(
    'SELECT $A$, C#1, @2 FROM T WHERE P = ? AND G = GX? AND D = ?',
  );
});

test.each([
  ["The thread's plan doesn't commit for 120 s", "The thread's plan doesn't commit for 120 s"],
  [
    'Cannot read 2 rows: invalid input syntax for type integer: "4711"',
    'Cannot read 2 rows: invalid input syntax for type integer: ?',
  ],
  ['Key (card)=(4111) already exists.', 'Key (card)=? already exists.'],
  ["The thread's value 'x' failed in: call pay(4711)", "The thread's value ? failed in: call pay(?)"],
])('masking the message %j', (message, masked) => {
  expect(maskMessage(message)).toBe(masked);
});

test('on the simulator, only fields that are declared to hold SQL have any, and a masked recording has no literal', async () => {
  const text = "UPDATE ZQTABLE SET A = 'zqlit' WHERE B = 9182736";
  const job = (plan, at) => ({
    plan,
    at,
    steps: [
      { update: { object: 'PAYDB.ACCOUNTS', text } },
      { lock: { object: 'PAYDB.RATES', level: 'X', text } },
      { think: '100s' },
    ],
  });
  const scenario = {
    name: 'secrets',
    db2: { irlm: { timeout: '30s' }, jobs: [job('ONE', '1s'), job('TWO', '2s'), job('THREE', '150s')] },
  };
  const file = newFile();
  const live = await startSite({ scenario, record: file, maskLiterals: true });
  await live.advance('200s');
  const { found, unmarked } = await unmarkedFieldsWith(live, /ZQTABLE/);
  await live.close();
  expect(found).toEqual(expect.arrayContaining(['threads.sql', 'completedThreads.sql']));
  expect(unmarked).toEqual([]);
  expect(storedText(file)).toContain('UPDATE ZQTABLE SET A = ? WHERE B = ?');
  expect(storedText(file)).not.toMatch(LITERAL);
});

test('on the default site, no field has a statement unless it is declared to', async () => {
  const site = await openSite({ at: '2m' });
  const { found, unmarked } = await unmarkedFieldsWith(
    site,
    /\b(SELECT .*FROM|INSERT INTO|UPDATE \S+ SET|DELETE FROM) /,
  );
  expect(found).toContain('cachedStatements.text');
  expect(unmarked).toEqual([]);
});

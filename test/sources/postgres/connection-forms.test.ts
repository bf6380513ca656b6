import { execFile, spawnSync } from 'node:child_process';
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BadInput, SourceFailure } from '../../../src/base/errors.ts';
import { ServerSession } from '../../../src/sources/postgres/connection/session.ts';
import { targetOf } from '../../../src/sources/postgres/connection/target.ts';
import { nameMismatch } from '../../../src/sources/postgres/connection/tls.ts';
import { certificateFor, revocationListOf } from '../../app/certificate.ts';
import { scratch } from '../../support/folders.ts';
import { freePort, PostgresServer } from '../../support/postgres.ts';
import { FAILS, FORMS } from './connection-forms.ts';

const PSQL = process.env.INFOLINE_TEST_PSQL || 'psql';
/** Before release 15, libpq does not take the home folder from HOME. */
const OLDEST_PSQL = 15;
const psqlRelease = Number(/ (\d+)/.exec(spawnSync(PSQL, ['--version'], { encoding: 'utf8' }).stdout ?? '')?.[1] ?? 0);

const OUTCOME = `select concat_ws(' ', current_setting('cluster_name'), current_database(), current_user,
  case when client_addr is null then 'socket' when ssl then 'tls' else 'plain' end,
  nullif(current_setting('work_mem'), '4MB')) as outcome
  from pg_stat_ssl join pg_stat_activity using (pid) where pid = pg_backend_pid()`;

const ROLES = `create role ann login password 'secret'; create role odd login password 'p@ss:w/r d''\\';
  create role clear login password 'secret'; create role tlsonly login; create role plainonly login;
  create role certified login; create role "a b" login; create role free login; create role either login password 'x';
  set password_encryption = md5; create role old login password 'secret'`;

const RULES = `local all ann scram-sha-256
local all all trust
hostnossl all tlsonly 127.0.0.1/32 reject
hostssl all plainonly 127.0.0.1/32 reject
hostssl all certified 127.0.0.1/32 cert
hostnossl all certified 127.0.0.1/32 reject
hostssl all either 127.0.0.1/32 scram-sha-256
host all clear 127.0.0.1/32 password
host all old 127.0.0.1/32 md5
host all ann,odd 127.0.0.1/32 scram-sha-256
host all all 127.0.0.1/32 trust
`;

const servers = [];
const places = {};

async function restartAs(name, server, settings) {
  server.configure({ cluster_name: name, ...settings });
  await server.stop();
  await server.start();
  Object.assign(places, { [name]: server.port, [`${name}Socket`]: server.folder });
}

function certify(server, host, commonName, issuer) {
  const files = certificateFor(host, server.data, commonName, issuer);
  for (const file of Object.values(files)) server.own(file);
  return files;
}

beforeAll(async () => {
  const A = await PostgresServer.create();
  servers.push(A);
  await A.sql(ROLES);
  for (const name of ['shop', 'free', '"my db"']) await A.sql(`create database ${name}`);
  writeFileSync(join(A.data, 'pg_hba.conf'), RULES);
  const [S, B] = [await A.standby(), await A.standby()];
  servers.push(S, B);
  await B.sql('select pg_promote()');
  await B.sql(`alter role ann password 'other'`);
  await B.sql('create database elsewhere');

  const client = certificateFor(undefined, scratch(), 'certified');
  const clientRoot = join(A.data, 'clients.crt');
  writeFileSync(clientRoot, readFileSync(client.tlsCert));
  const key = createPrivateKey(readFileSync(client.tlsKey));
  const keyFile = (options, mode = 0o600) => {
    const file = join(scratch({ key: key.export({ type: 'pkcs8', format: 'pem', ...options }) }), 'key');
    chmodSync(file, mode);
    return file;
  };
  const root = certificateFor(undefined, scratch(), 'root');
  const ofA = certify(A, undefined, '127.0.0.1', root);
  Object.assign(places, {
    rootA: root.tlsCert,
    rootS: certify(S, 'localhost', 'not a host name').tlsCert,
    revokingA: revocationListOf(root, ofA),
    keepingA: revocationListOf(root),
    otherList: revocationListOf(client),
    cert: client.tlsCert,
    key: client.tlsKey,
    openKey: keyFile({}, 0o644),
    derKey: keyFile({ format: 'der' }),
    lockedKey: keyFile({ cipher: 'aes-256-cbc', passphrase: 'phrase' }),
    empty: scratch(),
    closed: await freePort(),
  });
  await restartAs('A', A, { ssl: 'on', ssl_ca_file: clientRoot });
  await restartAs('S', S, { ssl: 'on', ssl_max_protocol_version: 'TLSv1.2' });
  await restartAs('B', B, { default_transaction_read_only: 'on' });
}, 120_000);

afterAll(() => Promise.all(servers.map((server) => server.destroy())));

/** The text and the whole environment of a form. What it leaves out leads to server A, never to a default. */
function setUp(text, { env = {}, files = {}, mode = 0o600 }) {
  const HOME = scratch();
  const values = { ...places, home: HOME, encodedSocket: encodeURIComponent(places.ASocket) };
  const fill = (template) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  for (const [name, content] of Object.entries(files)) {
    const path = join(HOME, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content.copyOf ? readFileSync(places[content.copyOf]) : fill(content), { mode });
    chmodSync(path, mode);
  }
  const usual = { PGHOST: '127.0.0.1', PGPORT: '{A}', PGUSER: 'free', PGDATABASE: 'shop', PGSYSCONFDIR: '{home}/etc' };
  const variables = Object.entries({ ...usual, ...env }).filter(([, value]) => value !== undefined);
  return [fill(text), { HOME, ...Object.fromEntries(variables.map(([name, value]) => [name, fill(value)])) }];
}

async function here(text, env) {
  try {
    const session = await ServerSession.open(targetOf(text, env));
    const [{ outcome }] = await session.query(OUTCOME).finally(() => session.close());
    return { outcome };
  } catch (error) {
    if (error instanceof BadInput || error instanceof SourceFailure) return { outcome: FAILS, why: error.message };
    throw error;
  }
}

function inPsql(text, env) {
  const args = ['-XwAt', '-c', OUTCOME, ...(text ? ['-d', text] : [])];
  return new Promise((resolve) =>
    execFile(PSQL, args, { env: { PATH: process.env.PATH, ...env } }, (error, stdout, why) =>
      resolve({ outcome: error ? FAILS : stdout.trim(), why }),
    ),
  );
}

const cases = FORMS.map(([text, expected, setting = {}]) => ({
  name: `${text} ${JSON.stringify(setting)}`,
  text,
  expected: expected instanceof RegExp ? FAILS : expected,
  cause: expected instanceof RegExp ? expected : /^$/,
  setting,
}));

test.for(cases)('infoline: $name', async ({ text, expected, cause, setting }) => {
  const { outcome, why = '' } = await here(...setUp(text, setting));
  expect(outcome, `${text}: ${why}`).toBe(expected);
  expect(why, text).toMatch(cause);
  expect(why).not.toContain('secret');
});

test.for(cases)('psql: $name', async ({ text, expected, setting }, { skip }) => {
  if (psqlRelease < (setting.since ?? OLDEST_PSQL)) skip();
  const { outcome, why } = await inPsql(...setUp(text, setting));
  expect(outcome, `${text}: ${why}`).toBe(setting.psql ?? expected);
});

test('load_balance_hosts=random reaches every host', async () => {
  const reached = new Set();
  const form = setUp('host=127.0.0.1,127.0.0.1 port={A},{B} load_balance_hosts=random', {});
  for (let count = 0; count < 60 && reached.size < 2; count++) reached.add((await here(...form)).outcome[0]);
  expect([...reached].sort()).toEqual(['A', 'B']);
});

test.each([
  ['127.0.0.1', '127.0.0.1', 'other', true],
  ['127.0.0.1', '127.0.0.2', '127.0.0.1', false],
  ['127.0.0.1', 'localhost', '127.0.0.1', true],
  ['localhost', '127.0.0.1', 'LocalHost', true],
  ['localhost', 'other', 'localhost', false],
  ['a.localhost', '*.localhost', 'other', true],
  ['a.b.localhost', '*.localhost', 'other', false],
  ['ab.localhost', 'a*.localhost', 'other', false],
  ['localhost', '*.localhost', 'other', false],
])('whether %s matches a certificate with the SAN %s and the common name %s is %s', (host, san, name, matches) => {
  const certificate = new X509Certificate(readFileSync(certificateFor(san, scratch(), name).tlsCert));
  expect(nameMismatch(host, certificate.toLegacyObject()) === undefined).toBe(matches);
});

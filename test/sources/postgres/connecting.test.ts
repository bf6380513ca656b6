import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parametersOf } from '../../../src/sources/postgres/connection/conninfo.ts';
import { openPostgres } from '../../../src/sources/postgres/postgres.ts';
import { certificateFor } from '../../app/certificate.ts';
import { environment, scratch } from '../../support/folders.ts';
import { eventually, freePort } from '../../support/postgres.ts';
import { infoline } from '../../support/program.ts';
import { pileUp, useServer } from './server.ts';

const db = useServer();
const PASSWORD = 'p@ss:w/rd';
const at = (login, rest = '') => `postgres://${login}@127.0.0.1:${db.server.port}/postgres${rest}`;
const clerk = `clerk:${encodeURIComponent(PASSWORD)}`;

beforeAll(() => db.server.sql(`alter role clerk password '${PASSWORD}'`));

/** How the server sees the connection that these settings make. */
async function connected(text, env = {}) {
  const source = await openPostgres(text, false, { HOME: scratch(), ...env });
  const ours = "from pg_stat_activity join pg_stat_ssl using (pid) where application_name like 'infoline%'";
  const [row] = await db.server.sql(`select usename, ssl, application_name ${ours}`);
  await source.close();
  await eventually(async () => (await db.server.sql(`select ${ours}`)).length === 0);
  return row;
}

function passwordFile(content, mode = 0o600) {
  const HOME = scratch({ '.pgpass': content });
  chmodSync(join(HOME, '.pgpass'), mode);
  return { HOME };
}

test.each([
  [
    'postgresql://u:p%40@h1:1,[::1]:2/d%20b?sslmode=require',
    { user: 'u', password: 'p@', host: 'h1,::1', port: '1,2', dbname: 'd b' },
  ],
  ['postgres://%2Fvar%2Frun/d', { host: '/var/run', dbname: 'd', user: 'env' }],
  ['postgres://h?user=a@b', { host: 'h', user: 'a@b', dbname: 'a@b' }],
  ["host = h password='a \\' b' dbname=d", { host: 'h', password: "a ' b", dbname: 'd' }],
  ['shop', { dbname: 'shop', host: 'envhost' }],
  ['', { dbname: 'env', host: 'envhost' }],
])('%s is read as libpq reads it', (text, expected) => {
  expect(parametersOf(text, { PGUSER: 'env', PGHOST: 'envhost' })).toMatchObject(expected);
});

test('a URL, the variables, a service and a list of hosts all connect', async () => {
  const { port, folder } = db.server;
  expect(await connected(at(clerk))).toEqual({ usename: 'clerk', ssl: false, application_name: 'infoline' });
  const variables = {
    PGHOST: '127.0.0.1',
    PGPORT: `${port}`,
    PGUSER: 'clerk',
    PGDATABASE: 'postgres',
    PGPASSWORD: PASSWORD,
  };
  expect(await connected('', { ...variables, PGAPPNAME: 'ops' })).toMatchObject({ application_name: 'infoline ops' });
  const HOME = scratch({
    '.pg_service.conf': `[a]\nuser=x\n[shop]\r\n# ours\r\nhost=${folder}\r\nport=${port}\r\nuser=monitor\r\n`,
  });
  expect(await connected('service=shop dbname=postgres', { HOME })).toMatchObject({ usename: 'monitor' });
  const hosts = `host=${scratch()},${folder} port=${port} user=nobody dbname=postgres`;
  expect(await connected(hosts)).toMatchObject({ usename: 'nobody' });
  await expect(connected(`${hosts} target_session_attrs=standby`)).rejects.toThrow(/no such socket; or .* not standby/);
});

test('.pgpass is used however it was saved, unless others can read it', async () => {
  const lines = `# mine\r\nelsewhere:*:*:clerk:wrong\r\n\r\n127.0.0.1:*:*:clerk:p@ss\\:w/rd\r\n`;
  for (const content of [lines, `\ufeff${lines}`, Buffer.from(`\ufeff${lines}`, 'utf16le')])
    expect(await connected(at('clerk'), passwordFile(content))).toMatchObject({ usename: 'clerk' });
  await expect(connected(at('clerk'), passwordFile(lines, 0o644))).rejects.toThrow('chmod 600');
  await expect(connected(at('clerk'), passwordFile(lines.replaceAll('\r', ' ')))).rejects.toThrow(
    /authentication failed .* from .*\.pgpass:4, where the blank at its end counts/,
  );
  await expect(connected(at('clerk'))).rejects.toThrow(/wants a password for clerk.*\.pgpass/);
});

test('a check that psql would make is made, or refused by name', async () => {
  const trusted = db.server.url();
  expect(await connected(at(clerk, '?require_auth=md5,scram-sha-256&gsslib=gssapi'))).toHaveProperty('usename');
  expect(await connected(trusted, { PGREQUIREAUTH: '!password,!md5' })).toHaveProperty('usename');
  await expect(connected(at(clerk, '?require_auth=none'))).rejects.toThrow('asks for scram-sha-256 authentication');
  await expect(connected(trusted, { PGREQUIREAUTH: '!none' })).rejects.toThrow('asks for no authentication');
  await expect(connected(trusted, { PGREQUIREAUTH: 'md5,!none' })).rejects.toThrow('require_auth must list');
  await expect(connected(at(clerk), { PGREQUIRESSL: '1' })).rejects.toThrow('does not support SSL');
  await expect(connected(trusted, { PGREQUIREPEER: 'postgres' })).rejects.toThrow('cannot check requirepeer');
});

test('a wrong host, password, database or URL gets one line, without the password', async () => {
  const cases = [
    [`postgres://clerk:hunter2@127.0.0.1:${await freePort()}/x`, 1, /nothing is listening there/],
    [at('clerk:hunter2'), 1, /password authentication failed for user "clerk"\.$/],
    [db.server.url('clerk:hunter2', 'nosuch'), 1, /database "nosuch" does not exist/],
    [at('clerk:hunter2/x'), 2, /written as %XX/],
    [at('clerk:hunter2', '?sslmode=sure'), 2, /sslmode must be one of/],
  ];
  for (const [url, status, cause] of cases) {
    const result = await infoline(['run', 'S', '--postgres', url], { env: { ...environment(), HOME: scratch() } });
    expect(result).toMatchObject({ status, stdout: '' });
    expect(result.stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(cause)]);
    expect(result.stderr).not.toContain('hunter2');
  }
});

test('a URL without --postgres is put right, and its password is not repeated', async () => {
  for (const args of [[at('clerk:hunter2')], ['run', 'S', `--connect=${at('clerk:hunter2')}`]]) {
    expect(await infoline(args)).toEqual({
      status: 2,
      stdout: '',
      stderr: 'infoline: To monitor PostgreSQL, put --postgres before the URL.\n',
    });
  }
});

test('a screen space written for Db2 gives the same JSON fields here, live and from a recording', async () => {
  await pileUp(db.server);
  const input = ' DSYS\n THDA PLAN=f* DB2STAT=WAIT-LOCK\n XLOK\n PLAN second\n wait\n';
  const url = db.server.url('monitor:hunter2');
  const file = join(scratch(), 'incident');
  expect(await infoline(['record', file, '--for', '2s', '--interval', '1s', '--postgres', url])).toMatchObject({
    status: 0,
  });
  expect(readFileSync(file, 'latin1')).not.toContain('hunter2');
  for (const source of [
    ['--postgres', url],
    ['--replay', file],
  ]) {
    const { status, stdout, stderr } = await infoline(['run', '-', '--format', 'json', ...source], { input });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const rows = Object.fromEntries(JSON.parse(stdout).commands.map(({ command, rows }) => [command, rows]));
    expect(rows.DSYS).toMatchObject([{ lockSuspensions: 2, lockTimeouts: null, deadlocks: 0 }]);
    expect(rows.THDA).toMatchObject([{ plan: 'first', status: 'WAIT-LOCK', elapsed: expect.any(Number) }]);
    expect(rows.XLOK[1]).toMatchObject({ stat: 'WAIT', plan: 'first', type: 'transactionid', level: 'Share' });
    expect(rows.WAIT).toMatchObject([{ plan: 'first' }]);
  }
});

test('each sslmode encrypts and verifies as much as it does in psql', async () => {
  const { server } = db;
  await expect(connected(at(clerk, '?sslmode=require'))).rejects.toThrow('does not support SSL');
  await expect(connected(at(clerk, '?channel_binding=require'))).rejects.toThrow('channel_binding');
  const { tlsKey: key, tlsCert: cert } = certificateFor('localhost', server.data);
  for (const file of [key, cert]) server.own(file);
  const stranger = certificateFor('localhost').tlsCert;
  server.configure({ ssl: 'on', ssl_max_protocol_version: 'TLSv1.2' });
  const rules =
    'local all all trust\nhostnossl all monitor 127.0.0.1/32 reject\nhost all all 127.0.0.1/32 scram-sha-256\n';
  writeFileSync(join(server.data, 'pg_hba.conf'), rules);
  await server.sql(`alter role monitor password 'm'`);
  await server.stop();
  await server.start();
  const encrypted = async (parameters, login = clerk) => (await connected(at(login, `?${parameters}`))).ssl;
  expect(await encrypted('')).toBe(true);
  expect(await encrypted('sslmode=disable')).toBe(false);
  expect(await encrypted('sslmode=allow')).toBe(false);
  expect(await encrypted('sslmode=allow', 'monitor:m')).toBe(true);
  expect(await encrypted('sslmode=require&channel_binding=require')).toBe(true);
  expect(await encrypted(`sslmode=verify-ca&sslrootcert=${cert}`)).toBe(true);
  expect(await encrypted(`sslmode=verify-full&sslrootcert=${cert}&host=localhost&hostaddr=127.0.0.1`)).toBe(true);
  await expect(encrypted(`sslmode=verify-full&sslrootcert=${cert}`)).rejects.toThrow(/does not match/);
  await expect(encrypted(`sslmode=require&sslrootcert=${stranger}`)).rejects.toThrow(/certificate/);
  await expect(encrypted('sslmode=require&ssl_min_protocol_version=TLSv1.3')).rejects.toThrow(/protocol version/);
  await expect(encrypted('sslmode=verify-ca')).rejects.toThrow('needs sslrootcert');
});

import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { flat, pileUp, until, useServer } from '../../sources/postgres/server.ts';
import { newFile } from '../../sources/recording/support.ts';
import { environment } from '../../support/folders.ts';
import { PostgresServer } from '../../support/postgres.ts';
import { infoline, LAUNCHER } from '../../support/program.ts';
import { logOn } from '../../support/user.ts';

const context = useServer({ max_connections: 330 });

async function commandsOf(input, ...args) {
  const { status, stdout, stderr } = await infoline(['run', '-', '--format', 'json', ...args], { input });
  return { status, stderr, ...JSON.parse(stdout.trim().split('\n').at(-1)) };
}

test('a server that stops between two cycles is not checked, and the status is 1', async () => {
  const server = await PostgresServer.create();
  onTestFinished(() => server.destroy());
  const args = ['run', '-', '--postgres', server.url(), '--cycles', '2', '--interval', '3s', '--format', 'json'];
  const child = execFile(process.execPath, [LAUNCHER, ...args, '--fail-on-exception'], {
    env: { ...process.env, ...environment() },
  });
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
  });
  child.stdin.end('LEXSY\n WHY\n');
  const closed = once(child, 'close');
  await once(child.stdout, 'data');
  await server.stop();
  const [status] = await closed;
  const [first, second] = output.trim().split('\n').map(JSON.parse);
  expect(first.commands).toEqual([
    { command: 'EXSY', rows: [] },
    { command: 'WHY', verdict: 'healthy', rows: [] },
  ]);
  expect(second.lines.join('\n')).not.toMatch(/NO EXCEPTIONS|Nothing is wrong/);
  expect(second.lines.join('\n')).toContain('Not checked');
  expect(second.commands).toMatchObject([
    { command: 'EXSY', notChecked: [{ what: expect.stringContaining('PGLW') }] },
    { command: 'WHY', verdict: 'unknown' },
  ]);
  expect(status).toBe(1);
});

test('without pg_locks, WHY says what it could not check and reports the waits that it can see', async () => {
  const { server } = context;
  await server.sql('revoke select on pg_locks from public; revoke execute on function pg_lock_status() from public');
  onTestFinished(() =>
    server.sql('grant select on pg_locks to public; grant execute on function pg_lock_status() to public'),
  );
  await pileUp(server);
  const { commands } = await commandsOf(' WHY\n LTRE\n THDA\n', '--postgres', server.url('monitor'));
  const withoutLocks = expect.arrayContaining([expect.objectContaining({ reason: expect.stringMatching(/pg_locks/) })]);
  expect(commands).toMatchObject([
    { command: 'WHY', verdict: 'trouble', notChecked: withoutLocks },
    { command: 'LTRE', rows: [], notChecked: withoutLocks },
    { command: 'THDA', rows: { length: 3 } },
  ]);
  expect(commands[0].rows[0]).toMatchObject({ cause: 'lock' });

  const record = newFile();
  await infoline(['record', record, '--postgres', server.url('monitor'), '--for', '1s', '--interval', '1s']);
  const user = await logOn({ replay: record });
  await user.enter('/GOTO END');
  expect(await user.run(' LTRE')).toMatch(/pg_locks/);
  expect(user.text()).not.toContain('No backend is waiting');
});

test('a role that cannot see other sessions gets no all-clear on their transactions', async () => {
  const user = await context.logOn({ as: 'nobody' });
  await context.server.holding('psql', 'begin; select 1');
  await user.run('LEXSY', ' WHY');
  await until(user, () => expect(flat(user)).toMatch(/Not checked \(exceptions PGLT PGIT\).*GRANT pg_monitor/));
  expect(user.text()).not.toMatch(/NO EXCEPTIONS|Nothing is wrong/);
});

test('the first cycle of run sees commits that wait for a synchronous standby', async () => {
  const { server } = context;
  const setStandby = async (name) => {
    await server.sql(`alter system set synchronous_standby_names = '${name}'`);
    await server.sql('select pg_reload_conf()');
  };
  await setStandby('gone');
  onTestFinished(() => setStandby(''));
  for (const id of [1, 2, 3, 4]) {
    const client = await server.connect('writer');
    client.query(`select pg_sleep(0.3); update accounts set balance = 0 where id = ${id}`).catch(() => {});
  }
  const user = await context.logOn();
  await user.run(' THDA');
  await until(user, () => expect(user.text().match(/SyncRep/g)).toHaveLength(4));
  const { commands } = await commandsOf(' WHY\n', '--postgres', server.url());
  expect(commands[0].verdict).toBe('trouble');
  expect(JSON.stringify(commands[0].rows[0])).toContain('SyncRep');
});

test('JSON and CSV have all of 300 backends, and the text says how many it leaves out', async () => {
  const { server } = context;
  for (let count = 0; count < 300; count++) await server.holding('open', 'begin');
  const run = (format) => infoline(['run', 'T.A', '--postgres', server.url(), '--format', format]);
  const { commands } = JSON.parse((await run('json')).stdout);
  const list = commands.find(({ command }) => command === 'THDA');
  expect(list.rows).toHaveLength(300);
  expect(list.truncated).toBeUndefined();
  expect((await run('csv')).stdout.match(/,THDA,/g)).toHaveLength(300);
  expect((await run('text')).stdout).toContain('60 more rows do not fit');
});

test('the age of a prepared transaction that cannot be read is not checked', async () => {
  const { server } = context;
  await server.sql('revoke execute on function pg_prepared_xact() from public');
  await server.sql("begin; update accounts set balance = 1 where id = 20; prepare transaction 'px'");
  onTestFinished(() => server.sql("rollback prepared 'px'"));
  const { status, lines, commands } = await commandsOf('LEXSY\n WHY\n', '--postgres', server.url('monitor'));
  expect(lines.join('\n')).toMatch(/Not checked \(exception PGLT\): Cannot read pg_prepared_xacts/);
  expect(commands[1].verdict).toBe('unknown');
  expect(status).toBe(1);
});

test('TSQL says that it has only the top statements', async () => {
  const { server } = context;
  await server.sql('create extension pg_stat_statements');
  for (let count = 1; count <= 300; count++) await server.sql(`select ${Array(count).fill('id')} from accounts`);
  const { commands, lines } = await commandsOf(' TSQL\n', '--postgres', server.url());
  expect(commands[0].truncated).toBe(true);
  expect(lines.join('\n')).toMatch(new RegExp(`the top ${commands[0].rows.length} of 3\\d\\d statements`));
});

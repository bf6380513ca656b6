import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratch } from '../../support/folders.ts';
import { eventually } from '../../support/postgres.ts';
import { LAUNCHER } from '../../support/program.ts';
import { start } from '../../terminal/pty.ts';
import { useServer } from './server.ts';

const db = useServer();
const PASSWORD = 'hünter 2';
const PROMPT = 'Password for user clerk:';
const url = () => `postgres://clerk@127.0.0.1:${db.server.port}/postgres`;
const RUN = ['run', 'S', '--format', 'csv'];

beforeAll(() => db.server.sql(`alter role clerk password '${PASSWORD}'`));

/** The program under a shell that then says its status, and whether the terminal's modes are as they were. */
function onTerminal(args, { env, redirect = '', postgres = url() } = {}) {
  const script = `trap : INT; before=$(stty -g); sh -c 'echo "pid $$"; exec "$@"' sh "$@" ${redirect}; status=$?
    [ "$before" = "$(stty -g)" ] && echo "status $status, restored" || echo "status $status, changed"`;
  return start([...args, '--postgres', postgres], {
    command: ['sh', '-c', script, 'sh', process.execPath, LAUNCHER],
    env: { HOME: scratch(), ...env },
    columns: 160,
  });
}

async function answered(args, keys, options) {
  const pty = onTerminal(args, options);
  await pty.see(PROMPT);
  pty.type(keys);
  return pty;
}

const SUBCOMMANDS = {
  monitor: () => [],
  run: () => RUN,
  record: () => ['record', join(scratch(), 'night'), '--for', '1s', '--interval', '1s'],
  serve: () => ['serve', '--listen', join(scratch(), 'engine')],
};

test.each(['run', 'record'])('%s asks once, echoes nothing, and lets the line be edited', async (name) => {
  const pty = await answered(SUBCOMMANDS[name](), `wrong\x15${PASSWORD}x\x7f\r`);
  await pty.see('status 0, restored');
  expect(pty.output.split(PROMPT)).toHaveLength(2);
  expect(pty.output).not.toMatch(/nter 2|wrong/);
});

test('serve asks, and then serves', async () => {
  const pty = await answered(SUBCOMMANDS.serve(), `${PASSWORD}\r`);
  await pty.see('infoline engine');
  pty.type('\x03');
  await pty.see('status 0, restored');
});

test('the monitor asks, takes keys afterwards, and reconnects without asking again', async () => {
  const pty = await answered([], `${PASSWORD}\r`);
  await pty.see('KPGSTART');
  const ours = "from pg_stat_activity where usename = 'clerk'";
  const [{ pid }] = await db.server.sql(`select pid, pg_terminate_backend(pid) ${ours}`);
  await eventually(async () => (await db.server.sql(`select ${ours} and pid <> ${pid}`)).length === 1);
  pty.type('L\r');
  await pty.see('XLOK');
  expect(pty.output.split(PROMPT)).toHaveLength(2);
  expect(pty.output).not.toContain('nter 2');
});

test('the password comes from the terminal while standard input is the screen space', async () => {
  const input = join(scratch({ screen: ' PGDB\n' }), 'screen');
  const pty = await answered(['run', '-'], `${PASSWORD}\r`, { redirect: `< ${input}` });
  expect(await pty.see('status 0, restored')).toContain('PGDB');
});

test.each(Object.keys(SUBCOMMANDS))('Ctrl+C at the prompt of %s ends it and restores the terminal', async (name) => {
  expect(await (await answered(SUBCOMMANDS[name](), 'half\x03')).see(/status \d+/)).toContain('status 130, restored');
});

test('Ctrl+Z at the prompt suspends it with echo on, and fg asks again with echo off', async () => {
  const script = 'set -m; "$@"; stty -a | grep -q -- "-echo " || echo "echo is on"; fg > /dev/null; echo "status $?"';
  const command = ['sh', '-c', script, 'sh', process.execPath, LAUNCHER];
  const pty = start([...RUN, '--postgres', url()], { command, env: { HOME: scratch() } });
  await pty.see(PROMPT);
  pty.type('\x1a');
  await pty.see(/echo is on[\s\S]*Password for user/);
  pty.type(`${PASSWORD}\r`);
  await pty.see('status 0');
  expect(pty.output).not.toContain('nter 2');
});

test('a signal at the prompt restores the terminal', async () => {
  const pty = await answered(RUN, 'half');
  process.kill(Number(/pid (\d+)/.exec(pty.output)[1]), 'SIGTERM');
  expect(await pty.see(/status \d+/)).toContain('status 143, restored');
});

test.each([
  ['wrong\r', /password authentication failed/],
  ['\r', /wants a password/],
  ['\x04', /wants a password/],
])('the answer %j ends it with the cause', async (keys, cause) => {
  expect(await (await answered(RUN, keys)).see('status 1, restored')).toMatch(cause);
});

test.each([
  ['under -w', () => onTerminal([...RUN, '-w']), 1],
  ['where the server does not ask', () => onTerminal(RUN, { postgres: db.server.url('clerk') }), 0],
  ['where a password is known', () => onTerminal(RUN, { env: { PGPASSWORD: PASSWORD } }), 0],
  ['where a wrong one is known', () => onTerminal(RUN, { env: { PGPASSWORD: 'wrong' } }), 1],
  ['with every stream redirected', () => onTerminal(RUN, { redirect: '< /dev/null > /dev/null 2>&1' }), 1],
])('there is no prompt %s', async (_, begin, status) => {
  const pty = begin();
  await pty.see(`status ${status}, restored`);
  expect(pty.output).not.toContain(PROMPT);
});

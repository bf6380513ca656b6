import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { FORMATS } from '../../src/app/programs/run-formats.ts';
import { environment, scratch } from '../support/folders.ts';
import { infoline, LAUNCHER } from '../support/program.ts';

const CONFLICT = ['--scenario', 'two-jobs-one-page', '--at', '10s'];

test('JSON has a line for each cycle, with the rows of the contract', async () => {
  const { status, stdout } = await infoline(
    ['run', '-', '--cycles', '2', '--interval', '1m', '--format', 'json', ...CONFLICT],
    { input: 'xlok\nTHDA\nDSYS\n' },
  );
  const [first, second] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(first).toMatchObject({ cycle: 1, time: '2026-01-05T09:00:10.000Z', system: 'DB2A', screen: 'STDIN' });
  expect(second).toMatchObject({ cycle: 2, time: '2026-01-05T09:01:10.000Z' });
  expect(second.commands).toMatchObject([
    {
      command: 'XLOK',
      rows: [
        { stat: 'OWN', plan: 'HOLDER', type: 'DPAG', level: 'X' },
        { stat: 'WAIT', plan: 'WAITER' },
      ],
    },
    {
      command: 'THDA',
      rows: [
        { plan: 'HOLDER', status: 'NOT-IN-DB2', elapsed: 70 },
        { plan: 'WAITER', status: 'WAIT-LOCK', elapsed: 69 },
      ],
    },
    { command: 'DSYS', rows: [{ lockSuspensions: 1, lockTimeouts: 0, deadlocks: 0 }] },
  ]);
});

test('CSV is one table, in which text that looks like a formula stays text', async () => {
  const scenario = JSON.stringify({ db2: { jobs: [{ plan: 'A', corrid: '=1,"2"', steps: [{ think: '1m' }] }] } });
  const cwd = scratch({ 'site.yaml': scenario, 'mine.txt': 'THDA\n' });
  const { stdout } = await infoline(['run', 'mine.txt', '--format', 'csv', '--scenario', 'site.yaml', '--at', '1s'], {
    cwd,
  });
  const [heading, row] = stdout.split('\n');
  expect(heading).toMatch(/^cycle,time,system,screen,command,.*plan/);
  expect(row).toContain(`,"'=1,""2""",`);
});

test('the same seed prints the same bytes, and another does not', async () => {
  const [a, b, c] = await Promise.all(
    ['5', '5', '6'].map((seed) => infoline(['run', 'T.A', 'S', '--cycles', '2', '--seed', seed])),
  );
  expect(a.stdout).toBe(b.stdout);
  expect(a.stdout).not.toBe(c.stdout);
});

test('a wrong command is explained, the rest runs, and the status is 1', async () => {
  const { status, stdout, stderr } = await infoline(['run', '-', ...CONFLICT], { input: 'THDZZ9\nXLKO\nXLOK\n' });
  expect(status).toBe(1);
  expect(stdout).toMatch(/XLKO .*Did you mean XLOK[\s\S]*WAIT +WAITER/);
  expect(stderr).toContain('XLKO');
});

test.each([
  [['run'], /missing required argument/],
  [['run', 'NOSUCH'], /no option or screen space NOSUCH/],
  [['run', 'L', '--cycles', 'many'], /--cycles.*whole number/],
  [['run', 'L', '--scenario', 'missing.yaml'], /no scenario file missing.yaml/],
  [['run', 'L', '--system', 'DB2B'], /no system DB2B/],
  [[], /needs a terminal.*infoline run/],
])('wrong arguments end with status 2: %j', async (args, message) => {
  expect(await infoline(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--version and --help', async () => {
  const { version } = JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8'));
  expect(await infoline(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await infoline(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--scenario[\s\S]*serve/),
  });
});

test('a CSV run that is interrupted prints the cycles so far', async () => {
  const args = [LAUNCHER, 'run', '-', '--format', 'csv', '--cycles', '10000000', ...CONFLICT];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...environment() } });
  onTestFinished(() => child.kill('SIGKILL'));
  // The unknown command is reported once the first cycle is over.
  child.stdin.end('XLOK\nNOSUCH\n');
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  const [printed, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(printed).toMatch(/^cycle,time,.*\n1,.*,XLOK,OWN,HOLDER,/);
  expect(status).toBe(130);
});

test('CSV stops at its limit of rows', () => {
  const format = FORMATS.csv();
  const session = { status: { timeMs: 0 }, system: { id: 'DB2A' } };
  const reports = [{ command: 'THDA', fields: ['plan'], rows: Array(250_000).fill({ plan: 'A' }) }];
  const cycle = { page: { space: { name: 'MINE' } }, reports };
  format.cycle(session, cycle, 1);
  expect(() => format.cycle(session, cycle, 2)).toThrow('reaches 500000 rows');
  expect(format.end().split('\n')).toHaveLength(500_002);
});

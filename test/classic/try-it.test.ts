import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { environment, scratch } from '../support/folders.ts';
import { infoline, Pty } from '../support/program.ts';
import { loggedScreens, screenFiles, start } from './support.ts';

const SITE = ['--scenario', 'two-jobs-one-page', '--at', '10s'];

async function run(home, ...args) {
  const result = await infoline(['run', ...args, ...SITE, '--format', 'json'], { env: environment({ home }) });
  return { ...result, cycles: result.stdout.split('\n').filter(Boolean).map(JSON.parse) };
}

test('a chain that is written on the screen, put on PF26 and saved with a profile runs again everywhere', async () => {
  const author = await start();
  const { home } = author;
  await author.enter('/DEF ON');
  await author.run('.LOGON', 'THDA PLAN=&WHO', '.VAR SET &DONE YES', '.LOGOFF');
  await author.enter('/SAVE SECOND');
  await author.enter('/DEF ON');
  await author.run('.VAR SET &WHO WAITER', '.LOGON', 'XLOK', '.SGO SECOND &WHO=WAITER');
  await author.enter('/SAVE FIRST');
  await author.run('.LOGOFF', '.PFK26=FIRST /* The chain', '.SET INTERVAL=2', 'PPRF SAVE AB');
  await author.enter('/STOP');
  const before = loggedScreens(home).length;

  const terminal = new Pty([...SITE, '--profile', 'AB'], { env: environment({ home }) });
  onTestFinished(() => terminal.close());
  await terminal.see(/ZMENU .*\.AB /);
  terminal.type('26\r');
  await terminal.see(/FIRST .*LOG/);
  await terminal.see(/SECOND [\s\S]*THDA PLAN=WAITER/);
  terminal.child.kill('SIGTERM');
  await terminal.exited;
  expect(terminal.terminal.buffer.active.type).toBe('normal');
  expect(loggedScreens(home).slice(before)).toEqual(['FIRST', 'SECOND']);

  const first = await run(home, 'FIRST', '--profile', 'AB', '--cycles', '2');
  expect([first.status, first.stderr, first.cycles.map(({ screen }) => screen)]).toEqual([0, '', ['FIRST', 'SECOND']]);
  expect(Date.parse(first.cycles[1].time) - Date.parse(first.cycles[0].time)).toBe(2000);
  expect(loggedScreens(home).slice(before + 2)).toEqual(['FIRST', 'SECOND']);

  const path = join(home, 'screens', 'FIRST');
  const edited = readFileSync(path, 'utf8').replaceAll('WAITER', 'HOLDER').replaceAll('\n', '\r\n');
  writeFileSync(path, Buffer.from(`\ufeff${edited}`, 'utf16le'));
  const second = await run(home, 'FIRST', '--profile', 'AB', '--cycles', '2');
  expect(second.cycles[1].commands.find(({ command }) => command === 'THDA').rows).toMatchObject([{ plan: 'HOLDER' }]);
}, 60_000);

test('under run, .WAT moves the clock between the commands, and STOP ends the run', async () => {
  const home = scratch(screenFiles({ PAUSE: ['THDA PLAN=WAITER', '.WAT07', 'THDA PLAN=WAITER', 'STOP'] }));
  const { cycles } = await run(home, 'PAUSE', '--cycles', '5');
  const [above, below] = cycles[0].commands.map(({ rows }) => rows[0].elapsed);
  expect([cycles.length, Math.round(below - above)]).toEqual([1, 7]);
}, 30_000);

test('under run, a loop ends with status 1, and a corrupt or misnamed profile with status 2', async () => {
  const home = scratch({ ...screenFiles({ LOOP: ['.FGO LOOP'] }), 'profiles/AB.json': '{' });
  expect(await run(home, 'LOOP')).toMatchObject({ status: 1, stderr: expect.stringContaining('looks like a loop') });
  expect(await run(home, 'L', '--profile', 'AB')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('corrupt'),
  });
  expect(await run(home, 'L', '--profile', '../x')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--profile'),
  });
}, 30_000);

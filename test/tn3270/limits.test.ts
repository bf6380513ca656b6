import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually } from '../app/shared-site.ts';
import { serve } from './site.ts';

const reasons = (site) => [...site.records('denied'), ...site.records('logoff')].map(({ text }) => text);

function giveScreen(site, user, name, lines) {
  const folder = join(site.folders.user, 'users', user, 'screens');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
}

test.each([
  ['A record did not begin with an attention key.', Buffer.of(0x42, 255, 239)],
  ['The cursor address was missing or outside the screen.', Buffer.of(0x7d, 0x3f, 0x3f, 255, 239)],
  ['A record was larger than 64 KiB.', Buffer.alloc(70_000, 0x40)],
  ['7 is not a telnet command.', Buffer.of(255, 7)],
  ['More than 32 keys were waiting for their answers.', Buffer.alloc(3000, Buffer.of(0x6e, 255, 239))],
])('a client is dropped, and nobody else: %s', async (reason, bytes) => {
  const site = await serve();
  const [good, bad] = [await site.terminal(), await site.terminal()];
  bad.socket.write(bytes);
  await bad.closed;
  await eventually(() => expect(reasons(site)).toEqual([reason]));
  expect(await good.enter('L')).toContain('WAITER');
});

test('a client that stops reading is dropped', async () => {
  const site = await serve({ limits: { answerMs: 1000 } });
  const terminal = await site.terminal();
  await terminal.run(' .SET INTERVAL=0.5');
  terminal.socket.pause();
  await eventually(() => expect(reasons(site)).toEqual(['The client stopped reading, or answering.']));
});

test('the time to log on and the idle time are limited', async () => {
  const slow = await (await serve({ limits: { logonMs: 1500 } })).connect();
  const idle = await (await serve({ limits: { idleMs: 3000 } })).terminal();
  await Promise.all([slow.closed, idle.closed]);
  expect(slow.screen()).toContain('No logon within');
  expect(idle.screen()).toContain('No key was pressed');
});

test("emulators count towards the engine's limit of users", async () => {
  const site = await serve({ files: { parameters: 'KD2_CLASSIC_UMAX 1' } });
  await site.terminal();
  expect((await site.terminal()).screen()).toContain('limit of users (UMAX=1)');
});

const LOOP = [' .SET FGOLIMIT=1000', ' THDA', ' .FGO LOOP'];

test("another user is answered during one user's long cycle", async () => {
  const site = await serve();
  giveScreen(site, 'ann', 'LOOP', LOOP);
  const [ann, bob] = [await site.terminal('ann'), await site.terminal('bob')];
  await bob.run(' XLOK');
  const long = ann.enter('LOOP');
  for (let count = 0; count < 3; count++) expect(await bob.press('enter')).toContain('WAITER');
  expect(ann.isLocked).toBe(true);
  expect(await long).toContain('looks like a loop');
}, 120_000);

test('a cycle ends at its limit of time, and a screen at its limit of commands', async () => {
  const hurried = await serve({ limits: { cycleMs: 20 } });
  giveScreen(hurried, 'ann', 'LOOP', LOOP);
  expect(await (await hurried.terminal('ann')).enter('LOOP')).toContain("0.02 s of the server's time");
  const site = await serve();
  giveScreen(site, 'ann', 'MANY', [...Array(499).fill(' ===='), ' PPRF SAVE AA', ' PPRF SAVE BB']);
  await (await site.terminal('ann')).enter('MANY');
  expect(readdirSync(join(site.folders.user, 'users/ann/profiles'))).toEqual(['AA.json']);
});

test('users are told when the engine is shut down', async () => {
  const site = await serve();
  const terminal = await site.terminal();
  await site.close();
  await terminal.closed;
  expect(terminal.screen()).toContain('The engine was shut down.');
});

import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { commandCatalog } from '../../src/app/server/command-catalog.ts';
import { Policy } from '../../src/engine/access/policy.ts';
import { connectTo } from '../../src/link/client.ts';
import { scratch } from '../support/folders.ts';
import { infoline } from '../support/program.ts';
import { share } from './shared-site.ts';

const FAILED = /^OB0921/;

test('every action belongs to a command, so that the security table can give it a level', async () => {
  const { engine } = await share({ scenario: 'bank', at: 0 });
  const declared = commandCatalog.commands.flatMap(({ acts }) => acts.map(({ name }) => name));
  // These two touch only the caller's own level and audit records.
  expect(engine.describe().actions.filter((name) => !declared.includes(name))).toEqual([
    'security.reset',
    'security.command',
  ]);
});

test('a level on a console holds against the other consoles and any other client', async () => {
  const security = 'COMMAND=DCMD,LEVEL=3\nCOMMAND=ICMD,LEVEL=2\nCOMMAND=OCMD,LEVEL=1';
  const site = await share({ scenario: 'bank', at: 0, security });
  const client = await site.client(1);
  for (const step of [
    { act: 'db2.stopDatabase', args: { database: 'PAYDB' } },
    { act: 'ims.stop', args: { kind: 'TRAN', names: ['ALL'] } },
    { act: 'interface.run', args: { line: 'HELP' } },
  ])
    expect(await client.step(step), step.act).toEqual({ refused: expect.stringMatching(FAILED) });
  expect(await (await site.user(1)).run('OCMD -STOP DB(PAYDB)')).toContain('needs level 3');
  expect((await client.step({ read: { table: 'pageSets' } })).total).toBeGreaterThan(0);
  expect(await (await site.client(3)).step({ act: 'db2.archiveLog', args: {} })).toHaveProperty('messages');
});

test('level 0 may still display at a console', async () => {
  const site = await share();
  expect(await (await site.user(0)).run('DCMD -DIS THD(*)')).toContain('HOLDER');
  expect(site.records('refused')).toEqual([]);
});

test('a level on a list of PostgreSQL backends leaves the summary and the locks open', () => {
  const policy = new Policy({ commands: { THDA: { level: 2 } }, minors: {}, passwords: {} }, commandCatalog.commands);
  const levels = ['threads', 'postgresNotices', 'subsystem', 'lockConflicts'].map((name) => policy.levelToRead(name));
  expect(levels).toEqual([2, 0, 0, 0]);
});

test('a replay keeps stored exception messages and ended threads from those who may not see them live', async () => {
  const replay = `${scratch()}/night.ilr`;
  expect((await infoline(['record', replay, '--scenario', 'two-jobs-one-page', '--for', '10m'])).status).toBe(0);
  const security = 'COMMAND=THDA,LEVEL=2\nCOMMAND=HATH,LEVEL=2';
  const site = await share({ replay, at: 590, security });
  const [low, high] = [await site.client(1), await site.client(2)];
  for (const table of ['trippedExceptions', 'exceptionEpisodes']) {
    expect(JSON.stringify(await high.step({ read: { table } })), table).toContain('WAITER');
    expect(JSON.stringify(await low.step({ read: { table } })), table).not.toContain('WAITER');
  }
  const { messages } = await low.step({ act: 'replay.exception', args: { back: true, name: 'IDBT' } });
  expect(messages[0]).toBe('IDBT tripped here. Its message needs a higher level.');
  expect((await low.step({ read: { table: 'completedThreads' } })).refused).toMatch(FAILED);
});

test('a client refuses plain ws: to an address that is not loopback, before it connects', async () => {
  let connections = 0;
  const listener = createServer((socket) => socket.destroy(void connections++)).listen(0, '127.0.0.1');
  onTestFinished(() => listener.close());
  await once(listener, 'listening');
  const { port } = listener.address();
  // 0.0.0.0 does not count as loopback, yet a connection to it would arrive at this listener.
  await expect(connectTo(`ws://0.0.0.0:${port}`, { token: 'secret' })).rejects.toThrow(/not encrypted/);
  await expect(connectTo(`ws://127.0.0.1:${port}`)).rejects.toThrow();
  expect(connections).toBe(1);
});

import { expect, onTestFinished, test } from 'vitest';
import { openConnection } from '../../src/app/engines/connection.ts';
import { registerSystem } from '../../src/app/register-system.ts';
import { features } from '../../src/commands/index.ts';
import { declaredTables } from '../../src/model/registry.ts';
import { newFile } from '../sources/recording/support.ts';
import { scratchFolders } from '../support/folders.ts';
import { openSite, startSite } from '../support/site.ts';
import { logOn } from '../support/user.ts';
import { brokerSystem } from './made-up-system.ts';

function register() {
  onTestFinished(registerSystem(brokerSystem));
}

async function expectThreadsAndLocks(user) {
  await user.enter('T');
  expect(user.rows('THDA')).toMatchObject([{ application: 'billing', user: null }, { application: 'mailer' }]);
  expect(user.text()).toContain('N/A');
  await user.enter('L');
  expect(user.rows('XLOK')).toMatchObject([{ stat: 'OWN', application: 'billing' }, { stat: 'WAIT' }]);
  await user.enter('L.B');
  expect(user.text()).toMatch(/billing[\s\S]*`- .*mailer/);
}

test('one registration gives a system a menu, thread and lock panels, rates, history and an exception', async () => {
  register();
  const user = await logOn({ broker: true });
  expect(user.screen()).toMatch(/ MB .* MB01 [\s\S]*EXCEPTIONS[\s\S]*SESSIONS[\s\S]*LOCKS/);
  await expectThreadsAndLocks(user);
  await user.enter('E');
  expect(user.text()).toContain('NO EXCEPTIONS TRIPPED');
  await user.wait('3m');
  expect(user.rows('EXSY')).toMatchObject([{ name: 'BKLG', value: 360, text: 'Backlog is 360' }]);
  await user.run(' BROK', ' PLOT broker.backlog');
  expect(user.rows('BROK')).toEqual([{ published: 7200, publishRate: 40, backlog: 360 }]);
  expect(user.rows('PLOT').map(({ value }) => value)).toEqual(expect.arrayContaining([120, 240, 360]));
});

test('it says that what it lacks is not available', async () => {
  register();
  const user = await logOn({ broker: true });
  expect(user.screen()).not.toMatch(/CONSOLE|BOTTLENECKS|RESPONSE/);
  await user.run(' DSYS', ' IRSP', ' WHY');
  expect(user.cycle.problems).toEqual([
    'DSYS: DSYS is not available on this source.',
    expect.stringMatching(/^IRSP: .*not available/),
  ]);
  expect(user.text()).not.toContain('Nothing is wrong');
});

test('its recording replays, and also where the system is not known', async () => {
  const file = newFile();
  const remove = registerSystem(brokerSystem);
  try {
    const live = await startSite({ broker: true, record: file });
    await live.advance('2m');
    await live.close();
    const user = await logOn({ replay: file, at: '1m' });
    await user.run(' BROK', ' EXSY');
    expect(user.rows('BROK')).toEqual([{ published: 2400, publishRate: 40, backlog: 120 }]);
    expect(user.rows('EXSY')).toMatchObject([{ name: 'BKLG' }]);
  } finally {
    remove();
  }
  await expectThreadsAndLocks(await logOn({ replay: file }));
});

test('every table that a command reads or the simulator offers is in the registry', async () => {
  const { engine } = await openSite({ at: 0 });
  const read = features.flatMap(({ commands }) => commands).flatMap(({ reads = [] }) => reads.map(({ name }) => name));
  const declared = new Set(declaredTables().map(({ name }) => name));
  expect([...read, ...engine.providers.keys()].filter((name) => !declared.has(name))).toEqual([]);
});

test('a private engine opens the registered source, and not the simulator', async () => {
  register();
  const connection = await openConnection({ broker: true }, scratchFolders());
  onTestFinished(() => connection.close());
  expect(connection.description.systems.map(({ kind }) => kind)).toEqual([brokerSystem.profile.kind]);
});

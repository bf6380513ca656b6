import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { eventually, relayTo, share, sitDown } from '../../app/shared-site.ts';
import { scratch, scratchFolders } from '../../support/folders.ts';
import { infoline } from '../../support/program.ts';
import { startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';
import { click, open, selectedLine, subpanel, typeAndWait } from './support.ts';

const IDLE = { name: 'idle', db2: { jobs: [{ plan: 'LATER', at: '5h', steps: ['commit'] }] } };
const states = (user) => user.rows('SSUM').map(({ engine, system, state }) => `${engine} ${system} ${state}`);

describe('one engine', () => {
  test('each system has the verdict of WHY and the exceptions of its own analysis, in one request', async () => {
    const user = await open('KOBSTART', { scenario: undefined, at: '40s' });
    const execute = vi.spyOn(user.site.engine, 'execute');
    await user.enter();
    expect(execute).toHaveBeenCalledTimes(1);
    const [db2, ims] = user.rows('SSUM');
    await user.run('LEXSY', 'LXIMS', 'WHY');
    const names = (command) => [...new Set(user.rows(command).map(({ name }) => name))].join(' ');
    expect(db2).toMatchObject({ system: 'DB2A', tripped: names('EXSY'), finding: user.rows('WHY')[0].headline });
    expect(ims).toMatchObject({ system: 'IMS1', tripped: names('XIMS'), verdict: 'trouble' });
  });

  test('a system with nothing wrong is OK', async () => {
    const user = await open('KOBSTART', { scenario: IDLE });
    expect(user.rows('SSUM')).toMatchObject([{ state: 'OK', verdict: 'healthy', exceptions: 0 }]);
  });

  test('Enter on another system opens its overview, and Escape returns to its row', async () => {
    const user = await open('KOBSTART', { scenario: undefined });
    await user.press('down', 'down', 'enter');
    expect(user.screen()).toMatch(/KIPSTART.*IMS1/);
    await user.press('escape');
    expect(selectedLine(user)).toMatch(/^│>IMS1/);
    await user.enter('KDPSTART');
    expect(user.screen()).toMatch(/KDPSTART.*DB2A/);
    await user.enter('KOBLOCKS');
    await user.enter('/SYSTEM IMS1');
    expect(user.screen()).toMatch(/KOBLOCKS.*IMS1[\s\S]*Resource conflicts/);
  });

  test.each([
    ['KOBSTART', ['down']],
    ['KDPSTART', ['down', 'up']],
  ])('R beside the subsystem on %s leads to thread history', async (name, keys) => {
    const user = await open(name);
    await user.press(...keys);
    await typeAndWait(user, 'R');
    await user.press('enter');
    expect(user.screen()).toMatch(/THREAD HISTORY/);
    await user.press('pf3');
    expect(user.screen()).toContain(name);
  });

  test('a branch collapses, and keeps the state of what is below it', async () => {
    const user = await open('KOBSITST');
    expect(user.screen()).toMatch(/LOCK +CRITICAL .*HOLDER/);
    await click(user, '- DB2A');
    expect(user.screen()).not.toContain('HOLDER');
    expect(user.screen()).toMatch(/\+ DB2A +CRITICAL/);
    await user.press('home', 'down', 'enter');
    expect(user.rows('STRE')).toMatchObject([{ level: 'engine', state: 'CRITICAL' }]);
  });
});

describe('several engines', () => {
  const entry = (name, url, site) =>
    `INFOLINE_ENGINE_${name} ${url}\nINFOLINE_ENGINE_${name}_TOKEN_FILE ${site.tokenFile()}\n`;
  const until = (user, check) =>
    eventually(async () => {
      await user.enter();
      check();
    });

  test('each has its own state, and one that is down or is lost is unknown', async () => {
    const [main, idle] = [await share({ at: 20 }), await share({ scenario: IDLE, at: 20 })];
    const relay = await relayTo(idle.url);
    const parameters = `${entry('MAIN', main.url, main)}${entry('IDLE', relay.url, idle)}INFOLINE_ENGINE_GONE ${scratch()}/s`;
    const user = await sitDown({ connect: 'main' }, scratchFolders({ home: scratch({ parameters }) }));
    await user.enter('KOBSTART');
    await until(user, () => expect(states(user)).toEqual(['MAIN DB2A CRITICAL', 'IDLE DB2A OK', 'GONE null UNKNOWN']));
    expect(user.rows('SSUM')[2]).toMatchObject({ exceptions: null, finding: expect.stringContaining('No engine') });
    await user.press('down', 'down', 'enter');
    expect(user.screen()).toMatch(/KDPSTART[\s\S]*Engine IDLE/);
    await user.press('escape');
    await until(user, () => expect(states(user).slice(0, 2)).toEqual(['MAIN DB2A CRITICAL', 'IDLE DB2A OK']));
    await user.press('home', 'down', 'enter', 'escape');
    await until(user, () => expect(states(user)[1]).toBe('IDLE DB2A OK'));
    relay.cut();
    await until(user, () => expect(states(user)[1]).toBe('IDLE DB2A UNKNOWN'));
    await user.enter('ZMENU');
    await eventually(() => expect(idle.access.sessions.size).toBe(0));
  });

  test('nothing stays OK once the current engine has stopped', async () => {
    const site = await share({ scenario: IDLE, at: 20 });
    const user = await sitDown({ connect: site.url, tokenFile: site.tokenFile() });
    await user.enter('KOBSTART');
    expect(user.screen()).toMatch(/DB2 +OK/);
    await site.close();
    await until(user, () => expect(user.screen()).toMatch(/DB2 +UNKNOWN/));
    expect(user.screen()).not.toMatch(/\bOK\b|healthy/);
  });
});

describe('history', () => {
  const options = { scenario: 'two-jobs-one-page', at: '10s' };

  test('PF5 steps back to a conflict that is over, and PF6 returns to the present', async () => {
    const scenario = {
      name: 'brief',
      db2: {
        jobs: [
          { plan: 'HOLDER', at: '50s', steps: [{ update: { object: 'A.B', page: 7 } }, { think: '20s' }, 'commit'] },
          { plan: 'WAITER', at: '52s', steps: [{ update: { object: 'A.B', page: 7 } }, 'commit'] },
        ],
      },
    };
    const user = await open('KOBLOCKS', { scenario, at: '150s' });
    expect(user.rows('LTRE')).toEqual([]);
    await user.press('pf5', 'pf5');
    expect(user.screen()).toContain('HISTORY 09:01:00');
    expect(user.rows('LTRE')).toMatchObject([{ plan: 'HOLDER' }, { plan: 'WAITER', waited: expect.closeTo(8, 1) }]);
    expect(subpanel(user, 'Contested locks').join()).toMatch(/UNKNOWN.*History does not keep/);
    await user.press('pf6', 'pf6');
    expect(user.screen()).not.toContain('HISTORY');
    await user.enter('/PREV 90s');
    expect(user.screen()).toContain('HISTORY 09:01:00');
    await user.enter('/PREV soon');
    expect(user.screen()).toContain('takes a number of snapshots or a duration');
    await user.enter('/NOW');
    expect(user.rows('LTRE')).toEqual([]);
  });

  test('a system is never OK in history, where WHY has no verdict', async () => {
    const user = await open('KOBSTART', { scenario: IDLE, at: '150s' });
    await user.press('pf5');
    expect(user.rows('SSUM')).toMatchObject([{ state: 'UNKNOWN', verdict: 'unknown' }]);
  });

  test('a recording that lacks some fields shows its system first, and that it is only partly checked', async () => {
    const user = await logOn({ replay: join(import.meta.dirname, '../../fixtures/v1/lock-wait.ilr'), at: '5s' });
    await user.enter('KOBSTART');
    expect(subpanel(user, 'Systems').slice(2, 4).join()).toMatch(/DB2A .*CRITICAL.*Only partly checked: DB2A/);
  });

  test('on a recording the keys move the replay', async () => {
    const file = join(scratch(), 'r.ilr');
    const live = await startSite({ scenario: options.scenario, record: file });
    await live.advance('25s');
    await live.close();
    const user = await logOn({ replay: file, at: '20s' });
    await user.enter('KOBSTART');
    expect(user.rows('SSUM')).toMatchObject([{ system: 'DB2A', state: 'CRITICAL', verdict: 'trouble' }]);
    await user.press('down', 'enter');
    const { waited } = user.rows('LTRE')[1];
    await click(user, '◄', 'Replay');
    expect(user.rows('LTRE')[1].waited).toBeLessThan(waited);
  });
});

test('infoline run prints every subpanel in ASCII, and gives their rows as JSON', async () => {
  const args = ['run', 'KOBSTART', 'KOBLOCKS', '--scenario', 'two-jobs-one-page', '--at', '10s'];
  const { status, stdout } = await infoline([...args, '--format', 'json']);
  const [systems, locks] = stdout.trim().split('\n').map(JSON.parse);
  expect(status).toBe(0);
  expect(systems.commands[0]).toMatchObject({ command: 'SSUM', rows: [{ system: 'DB2A', verdict: 'trouble' }] });
  expect(locks.commands.map(({ command }) => command)).toEqual(['DNOW', 'LTRE', 'XLOK', 'LREF', 'PLOT']);
  expect(locks.commands[2].rows).toMatchObject([{ plan: 'HOLDER' }, { plan: 'WAITER' }]);
  expect(locks.lines.join('\n')).toMatch(/^[ -~\n]*- Blocking tree[ -~\n]*- Lock waits over time -+\n\+[ -~\n]*$/);
});

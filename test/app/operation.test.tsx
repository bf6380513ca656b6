import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { render } from 'ink-testing-library';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StatusView } from '../../src/app/programs/serve-status.ink.tsx';
import { connectTo } from '../../src/link/client.ts';
import { environment, scratch, scratchFolders } from '../support/folders.ts';
import { infoline, LAUNCHER, Pty } from '../support/program.ts';
import { eventually, share, sitDown } from './shared-site.ts';

const IMS_SITE = {
  name: 'small',
  ims: {
    regions: [{ type: 'MPP', classes: [1], count: 2 }],
    transactions: [{ code: 'PAY1', class: 1, perSecond: 5, steps: [{ cpu: '80ms' }] }],
  },
};

describe('interface commands', () => {
  async function operate(files) {
    const site = await share({ scenario: IMS_SITE, files });
    const client = await site.client(3, site.token(3, 'operator'));
    const run = async (line) => {
      const { messages, refused } = await client.step({ act: 'interface.run', args: { line } });
      return refused ?? messages.join('\n');
    };
    return { site, run };
  }

  test.each([
    ['DEXAN,IDEG=BEGN', 'DX'],
    ['RTA', 'MR'],
    ['HISTORY', 'H2'],
    ['RECORDER,FILE=night', 'RC'],
  ])('START %s shows in DISPLAY until STOP', async (task, id) => {
    const { run } = await operate();
    await run(`P ID=${id}`);
    expect(await run('LIST')).not.toContain(`ID=${id}`);
    expect(await run(`f m0imsa,start ${task}`)).toContain(`ID=${id} STARTED`);
    expect(await run('DISPLAY')).toMatch(new RegExp(`USER=operator[\\s\\S]*OIR044: ID=${id} `));
    expect(await run(`STOP ID=${id}`)).toContain('STOPPED');
    expect(await run('DISPLAY')).not.toContain(`ID=${id}`);
  });

  test('the start-up member runs, with EXEC, IF, LOG and a continued line, and goes on after a wrong one', async () => {
    const { site, run } = await operate({
      parameters: 'KD2_CLASSIC_MVS_SYSID SYSB',
      'members/KOIM0P00':
        'STOP ID=DX\r\nSTOP ID=MR\r\nSTRAT RTA\r\nIF SMFID=SYSB THEN EXEC other\r\nIF IMSID=NONE THEN START RTA\r\nSTART OIVTAM,APPL=X,UMAX=05',
      'members/other': `LOG *** Starting DEXAN ***\n${'IF IMSTYPE=CTL THEN START DEXAN,'.padEnd(71)}X00000020\n   IDEG=BEGN`,
    });
    expect(site.said.join('\n')).toMatch(
      /KOIM0P00:3: .*Did you mean START[\s\S]*ID=DX STARTED[\s\S]*Skipped: IMSID[\s\S]*VTAM support is ignored/,
    );
    expect(site.records('console')).toMatchObject([{ text: 'LOG *** Starting DEXAN ***' }]);
    expect(await run('DISPLAY')).not.toContain('ID=MR');
    expect(site.engine.snapshot().rows('dexanStatus')).toMatchObject([{ phase: 'active' }]);
  });

  test("the Db2 manual's commands for object analysis and history work as they are written", async () => {
    const site = await share({ scenario: 'bank', at: 0 });
    const user = await site.user(3);
    const collector = () => site.engine.snapshot().rows('objectCollector');
    await user.run('OCMD F IBM02, F EVENTMGR,START DB2=DB2A, INTERVAL=15, THREAD=NO');
    expect(collector()).toMatchObject([{ active: true, interval: 900 }]);
    expect(await user.run('.IFC DISPLAY')).toContain('ID=OA');
    await user.run('.IFC F EVENTMGR,STOP DB2=DB2A, INTERVAL=15, THREAD=NO');
    expect(collector()).toMatchObject([{ active: false }]);
    expect(await user.run('.IFC F IBM02, STOP H2DB2A')).toContain('ID=H2 STOPPED');
    expect(await user.run('.IFC F IBM02, S H2WLMGR,OPTION=COPTDB2A')).toContain('ID=H2 STARTED');
    expect(await user.run('.IFC STOP ID=OIVTAM')).toContain('stops only with the engine');
  });

  test('a wrong value in a member is found by validate, before the engine meets it', async () => {
    const site = scratch({
      'members/KOIM0P00': `START DEXAN,IDEG=GO\nS RECORDER,INTERVAL=5s\n${'*'.repeat(72)}\nS RTA`,
    });
    const { status, stdout, stderr } = await infoline(['config', 'validate'], { env: environment({ site }) });
    expect(status).toBe(2);
    expect(stdout).toContain('KOIM0P00:3: this comment ends in column 72');
    expect(stderr).toMatch(/KOIM0P00:1: IDEG must be BEGN.*\n.*KOIM0P00:2: INTERVAL must be from 1 to 3600 seconds/);
  });

  test('EXEC stops at ten deep, and reads only members', async () => {
    const { site, run } = await operate({ 'members/LOOP': 'LOG AGAIN\nEXEC LOOP\nEXEC LOOP' });
    expect(await run('EXEC LOOP')).toMatch(/nested 10 deep at most.$/);
    expect(site.records('console')).toHaveLength(10);
    expect(await run('EXEC ../tokens')).toMatch(/needs a member's name/);
    expect(await run('HELP S')).toMatch(/^Syntax: START DEXAN/);
  });

  test('two users see one collector', async () => {
    const { site, run } = await operate();
    await run('START DEXAN,IDEG=BEGN');
    const [ann, bob] = [await site.user(0), await site.user(0)];
    await (await site.client(2)).step({ act: 'clock.advance', args: { seconds: 60 } });
    await Promise.all([ann.run('IDEG', 'PDEX'), bob.run('IDEG', 'PDEX')]);
    expect(ann.rows('PDEX').length).toBeGreaterThan(0);
    expect(bob.rows('PDEX')).toEqual(ann.rows('PDEX'));
  });
});

test('RLOG lists the systems of several engines and switches between them, each with its own token', async () => {
  const [home, twin, ims] = [await share(), await share({ at: 0.5 }), await share({ scenario: IMS_SITE })];
  const entry = (name, site) =>
    `INFOLINE_ENGINE_${name} ${site.url}\nINFOLINE_ENGINE_${name}_TOKEN_FILE ${site.tokenFile()}\n`;
  const folder = scratch({
    parameters: `${entry('MAIN', home)}${entry('TWIN', twin)}${entry('TM', ims)}INFOLINE_ENGINE_GONE ${scratch()}/s`,
  });
  const user = await sitDown({ connect: 'main' }, scratchFolders({ home: folder }));
  await user.run('RLOG');
  expect(user.rows('RLOG').map(({ engine, name, status }) => `${engine} ${name} ${status}`)).toEqual([
    'MAIN DB2A Current',
    'TWIN DB2A Active',
    'TM IMS1 Active',
    'GONE - Not Active',
  ]);

  await user.enter('Z');
  await user.zoomOn('TWIN');
  expect(await user.run('THDA')).not.toContain('WAITER');
  expect(await user.run('RLOG GONE')).toContain('No engine is listening');
  await user.run('RLOG IMS1');
  expect(user.session.system.id).toBe('IMS1');
  await eventually(() => expect(twin.access.sessions.size).toBe(0));
  expect(await user.run('RLOG DB2A')).toMatch(/Several engines have DB2A/);
  await user.run('RLOG MAIN.DB2A');
  expect(await user.run('THDA')).toContain('WAITER');
});

test('the status view lists users and fits 24 rows with a full class', () => {
  const users = Array.from({ length: 99 }, (_, id) => ({
    id,
    user: `trainee${id}`,
    level: 0,
    peer: '127.0.0.1:5000',
    idleSeconds: 61,
  }));
  const { lastFrame, unmount } = render(
    <StatusView
      title="infoline engine"
      addresses={['ws://127.0.0.1:7350']}
      upSeconds={3600}
      requests={5}
      maxUsers={99}
      users={users}
      warning="Mind this"
      recent={Array(20).fill('logon')}
    />,
  );
  expect(lastFrame()).toMatch(
    /Up 1:00:00 +Users 99 of 99[\s\S]*trainee0 +0 +127.0.0.1:5000 +0:01:01[\s\S]*and 92 more/,
  );
  expect(lastFrame().split('\n').length).toBeLessThan(24);
  unmount();
});

describe('the built program', () => {
  const SERVE = ['serve', '--scenario', 'two-jobs-one-page', '--at', '10s'];

  async function serve(env, ...args) {
    const child = spawn(process.execPath, [LAUNCHER, ...SERVE, ...args], { env: { ...process.env, ...env } });
    onTestFinished(() => child.kill('SIGKILL'));
    const server = { child, log: '', exited: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (data) => {
        server.log += data;
      });
    await eventually(() => expect(server.log).toContain('--connect'));
    return Object.assign(server, { url: /--connect (\S+)/.exec(server.log)[1] });
  }

  test('a new token works at once; a killed engine leaves the screen stale until it is back', async () => {
    const env = environment();
    const first = await serve(env, '--listen', '127.0.0.1:0');
    const added = await infoline(['token', 'add', 'trainee1', '--level', '0'], { env });
    expect(added).toEqual({ status: 0, stdout: expect.stringMatching(/^\S+\n$/), stderr: '' });
    expect(statSync(join(env.INFOLINE_SITE, 'tokens', 'trainee1.json')).mode & 0o777).toBe(0o600);
    const theirs = { ...environment(), INFOLINE_TOKEN: added.stdout };
    const terminal = new Pty(['T', '--connect', first.url], { env: theirs });
    onTestFinished(() => terminal.close());
    const [twice, listed, found, without] = await Promise.all([
      infoline(['token', 'add', 'TRAINEE1'], { env }),
      infoline(['token', 'list'], { env }),
      infoline(['config', 'discover', '--connect', first.url], { env: theirs }),
      infoline(['run', 'T', '--connect', first.url]),
    ]);
    expect(twice).toMatchObject({ status: 2, stdout: '' });
    expect(listed.stdout).toMatch(/trainee1 +0 /);
    expect(found.stdout).toMatch(/DB2A +db2/);
    expect(without).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('needs a token') });

    await terminal.see('WAITER');
    terminal.type('HALF');
    const watch = infoline(['run', 'T', '--cycles', '999', '--interval', '200ms', '--connect', first.url], {
      env: theirs,
    });
    await eventually(() => expect(first.log.match(/logon trainee1/g)).toHaveLength(3));
    first.child.kill('SIGKILL');
    expect(await terminal.see(/STALE \d+s/)).toMatch(/HALF[\s\S]*WAITER/);
    expect((await watch).status).toBe(1);
    const second = await serve(env, '--listen', first.url);
    expect(await terminal.see(/^(?![\s\S]*STALE)/)).toMatch(/HALF[\s\S]*WAITER/);
    expect(first.log + second.log + listed.stdout).not.toContain(added.stdout.trim().slice(-64));
  });

  test("the protocol's example client works as it is printed", async () => {
    const site = await share();
    const [, program] = /```js\n(.*?)```/s.exec(
      readFileSync(new URL('../../docs/internals/protocol.md', import.meta.url), 'utf8'),
    );
    const options = { env: { ...process.env, INFOLINE_TOKEN: site.token() } };
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--input-type=module', '-e', program, 'client', site.url],
      options,
    );
    expect(JSON.parse(stdout)).toMatchObject([{ total: 2, rows: [{ plan: 'HOLDER' }, { status: 'WAIT-LOCK' }] }]);
  });

  test('SIGTERM tells the users, removes the socket and ends with status 0', async () => {
    const server = await serve(environment());
    const link = await connectTo(server.url);
    server.child.kill('SIGTERM');
    expect((await link.lost).message).toBe('The engine was shut down.');
    expect(await server.exited).toEqual([0, null]);
    expect(existsSync(server.url)).toBe(false);
    expect(server.log).not.toContain('\x1b');
  });

  test('where CI is set, a terminal gets the log lines, since a live status would not be drawn', async () => {
    const terminal = new Pty([...SERVE, '--listen', join(scratch(), 's')], { env: { ...environment(), CI: 'true' } });
    onTestFinished(() => terminal.close());
    expect(await terminal.see('Listening. To connect:')).not.toContain('Users 0 of 99');
  });

  test('on a terminal the status is live, and Ctrl+C ends it', async () => {
    const path = join(scratch(), 's');
    const terminal = new Pty([...SERVE, '--listen', path]);
    onTestFinished(() => terminal.close());
    await terminal.see('Users 0 of 99');
    const link = await connectTo(path);
    await terminal.see('Users 1 of 99');
    terminal.type('\x03');
    expect(await terminal.exited).toBe(0);
    expect((await link.lost).message).toBe('The engine was shut down.');
  });
});

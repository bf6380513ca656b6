import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually } from '../app/shared-site.ts';
import { environment, scratch } from '../support/folders.ts';
import { infoline, LAUNCHER } from '../support/program.ts';
import { SMALL, start } from '../terminal/pty.ts';

const PROGRAM = [process.execPath, LAUNCHER];
const textIn = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** Runs a shell script in which "$@" is the program with these arguments. */
function inShell(script: string, args: string[], env: NodeJS.ProcessEnv = environment()) {
  return spawnSync('/bin/sh', ['-c', script, 'sh', ...PROGRAM, ...args], { env, cwd: scratch(), encoding: 'utf8' });
}

describe('standard output that cannot be written', () => {
  const COMMANDS = [
    ['--help'],
    ['run', 'L', ...SMALL],
    ['run', 'L', '--format', 'csv', ...SMALL],
    ['record', 'night.ilr', '--for', '10s', ...SMALL],
    ['serve', ...SMALL],
    ['token', 'add', 'trainee1'],
    ['token', 'list'],
    ['config', 'show'],
    ['drill', '--list'],
  ].map((args): [string, string[]] => [args.join(' '), args]);

  test.runIf(existsSync('/dev/full')).each(COMMANDS)('a full disk: %s', (_, args) => {
    expect(inShell('exec "$@" > /dev/full', args)).toMatchObject({
      status: 1,
      stderr: 'infoline: Cannot write to standard output: the disk is full.\n',
    });
  });

  test.each(COMMANDS.filter(([line]) => !line.startsWith('serve')))('a closed pipe: %s', (line, args) => {
    // A script that pipes run into head has always ended with status 0. A token that nobody saw is a failure.
    expect(inShell('mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec "$@" >&4', args)).toMatchObject(
      line.startsWith('token add')
        ? { status: 1, stderr: expect.stringContaining('not kept') }
        : { status: 0, stderr: '' },
    );
  });

  test('a file that takes only a part of the last write', () => {
    expect(inShell('ulimit -f 1; exec "$@" > out', ['run', 'ZMENU', ...SMALL])).toMatchObject({
      status: 1,
      stderr: 'infoline: Cannot write to standard output: the limit on the size of a file is reached.\n',
    });
  });

  test('serve goes on if the reader of its log leaves later', async () => {
    const env = environment();
    const child = spawn(process.execPath, [LAUNCHER, 'serve', ...SMALL], { env });
    onTestFinished(() => void child.kill('SIGKILL'));
    const ended = Promise.all([once(child, 'exit'), child.stderr.setEncoding('utf8').toArray()]);
    // Leaving the loop closes the pipe.
    for await (const chunk of child.stdout) if (`${chunk}`.includes('Listening')) break;
    const { stdout } = await infoline(['run', 'L', '--connect', join(env.INFOLINE_HOME, 'engine.sock')]);
    expect(stdout).toContain('WAITER');
    child.kill('SIGTERM');
    expect(await ended).toEqual([[0, null], []]);
  });

  test('a token that was not printed is not kept', () => {
    const env = environment();
    expect(inShell('exec "$@" 1< /dev/null', ['token', 'add', 'trainee1'], env).status).toBe(1);
    expect(readdirSync(join(env.INFOLINE_SITE, 'tokens'))).toEqual([]);
  });
});

describe('a hang-up', () => {
  test('under nohup, serve goes on', async () => {
    const env = environment();
    const log = join(scratch(), 'log');
    const output = openSync(log, 'w');
    const child = spawn('nohup', [...PROGRAM, 'serve', ...SMALL], {
      env: { ...process.env, ...env },
      stdio: ['ignore', output, output],
    });
    closeSync(output);
    onTestFinished(() => void child.kill('SIGKILL'));
    const exited = once(child, 'exit');
    await eventually(() => expect(textIn(log)).toContain('Listening'));
    child.kill('SIGHUP');
    const { stdout } = await infoline(['run', 'L', '--connect', join(env.INFOLINE_HOME, 'engine.sock')]);
    expect(stdout).toContain('WAITER');
    child.kill('SIGTERM');
    expect(await exited).toEqual([0, null]);
  });

  test.each([
    ['record', ['record', 'night.ilr', '--for', '30m', ...SMALL], 'night.ilr', /361 samples/],
    ['run', ['run', 'L', '--cycles', '300', '--format', 'json', ...SMALL], 'log', /"cycle":300/],
  ])('under nohup, %s goes on to its end', async (_, args, sign, end) => {
    const cwd = scratch();
    const output = openSync(join(cwd, 'log'), 'w');
    const child = spawn('nohup', [...PROGRAM, ...args], {
      cwd,
      env: { ...process.env, ...environment() },
      stdio: ['ignore', output, output],
    });
    closeSync(output);
    const exited = once(child, 'exit');
    await eventually(() => expect(textIn(join(cwd, sign)).length).toBeGreaterThan(0));
    expect(child.kill('SIGHUP')).toBe(true);
    expect(await exited).toEqual([0, null]);
    expect(textIn(join(cwd, 'log'))).toMatch(end);
  });

  const FOREGROUND: [string, string[], string][] = [
    ['serve', ['serve', ...SMALL], 'infoline engine'],
    ['record', ['record', 'night.ilr', '--for', '31d', '--interval', '1s'], 'samples'],
  ];
  describe.each([
    ['with SIGHUP', `trap 'trap "" HUP' HUP; exec 3<&0; "$@" <&3 & pid=$!; wait; kill -HUP $pid $pid; wait $pid`],
    ['where SIGHUP is not passed on', `trap '' HUP; "$@"`],
  ])('%s', (_, script) => {
    test.each(FOREGROUND)('%s in the foreground ends cleanly', async (name, args, shown) => {
      const home = scratch();
      const command = ['sh', '-c', `cd ${home}; ${script}; echo $? > status`, 'sh', ...PROGRAM];
      const pty = start(args, { command, home });
      await pty.see(shown);
      pty.child.destroy();
      await eventually(() => expect(textIn(join(home, 'status'))).toBe('0\n'));
      if (name === 'serve') expect(textIn(join(home, 'logs', 'audit.log'))).toContain('Stopped.');
      else expect((await infoline(['run', 'T.A', '--replay', join(home, 'night.ilr')])).status).toBe(0);
      expect(existsSync(join(home, 'engine.sock'))).toBe(false);
    });
  });
});

describe('almost no environment', () => {
  const DELETED = 'mkdir gone; cd gone; rmdir ../gone; exec "$@"';

  test.each([
    ['no variables', 'exec "$@"', {}],
    ['empty variables', 'exec "$@"', { HOME: '', TERM: '', TMPDIR: '', XDG_CONFIG_HOME: '' }],
    ['a deleted working folder', DELETED, {}],
  ])('run works with %s', (_, script, env) => {
    const { status, stdout } = inShell(script, ['run', 'L', ...SMALL], { ...environment(), ...env });
    expect([status, stdout]).toEqual([0, expect.stringContaining('WAITER')]);
  });

  test('in a deleted working folder, a whole path works and a relative one is refused', () => {
    const record = (file: string) => inShell(DELETED, ['record', file, '--for', '10s', ...SMALL]);
    expect(record(join(scratch(), 'night.ilr'))).toMatchObject({ status: 0, stderr: '' });
    expect(record('night.ilr')).toMatchObject({
      status: 2,
      stderr: 'infoline: night.ilr cannot be made: there is no such file or folder.\n',
    });
  });

  test('run works for an account with no passwd entry and no HOME', () => {
    const noEntry = `const os = require('node:os'); os.userInfo = os.homedir = () => { throw new Error('ENOENT'); };`;
    const NODE_OPTIONS = `--require ${join(scratch({ 'no-entry.cjs': noEntry }), 'no-entry.cjs')}`;
    const { status, stdout } = inShell('exec "$@"', ['run', 'L', ...SMALL], { INFOLINE_SITE: scratch(), NODE_OPTIONS });
    expect([status, stdout]).toEqual([0, expect.stringContaining('WAITER')]);
  });
});

test.each(['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'])('after %s at boot, the systemd unit restarts serve', (code) => {
  const noNetwork = `require('node:net').Server.prototype.listen = function () {
    process.nextTick(() => this.emit('error', Object.assign(new Error('planted'), { code: '${code}' })));
  };`;
  const NODE_OPTIONS = `--require ${join(scratch({ 'no-network.cjs': noNetwork }), 'no-network.cjs')}`;
  const args = ['serve', '--listen', '127.0.0.1:0', ...SMALL];
  const { status, stderr } = inShell('exec "$@"', args, { ...environment(), NODE_OPTIONS });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^infoline: Cannot listen on ws:\/\/127.0.0.1:0: .*\n$/)]);
  const unit = readFileSync('systemd/infoline.service', 'utf8').split('\n');
  expect(unit).toEqual(expect.arrayContaining(['Restart=on-failure', 'RestartPreventExitStatus=2']));
});

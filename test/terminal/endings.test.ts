import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/folders.ts';
import { infoline, LAUNCHER } from '../support/program.ts';
import { atMenu, KEY, SMALL, start } from './pty.ts';

/** The monitor, with its mouse on, under a shell that reports its process id, its status and the terminal's modes. */
async function underShell({ env, home } = {}) {
  const temporary = scratch();
  const script = `before=$(stty -g); echo EARLIER; sh -c 'echo "pid $$."; exec "$@"' sh "$@"; echo "status $?"; [ "$before" = "$(stty -g)" ] && echo 'modes kept'; echo over; read line`;
  const command = ['sh', '-c', script, 'sh', process.execPath, LAUNCHER];
  const pty = await atMenu(SMALL, { command, home, env: { TMPDIR: temporary, ...env } });
  pty.type('/MOUSE ON\r');
  await pty.until(() => pty.terminal.modes.mouseTrackingMode === 'vt200');
  async function restored(status) {
    const screen = await pty.see(/^over$/m);
    expect(screen).toContain(`status ${status}\nmodes kept`);
    expect(pty.terminal.buffer.active.type).toBe('normal');
    expect(pty.terminal.modes).toMatchObject({
      mouseTrackingMode: 'none',
      bracketedPasteMode: false,
      applicationCursorKeysMode: false,
      applicationKeypadMode: false,
    });
    expect(pty.output.lastIndexOf('?25h')).toBeGreaterThan(pty.output.lastIndexOf('?25l'));
    expect(readdirSync(temporary)).toEqual([]);
    return screen;
  }
  return { pty, pid: Number(/pid (\d+)\./.exec(pty.output)[1]), restored };
}

test.each([
  ['/STOP\r', 0],
  ['\x03', 130],
])('%j restores the terminal and what was on it', async (keys, status) => {
  const { pty, restored } = await underShell();
  pty.type(keys);
  expect(await restored(status)).toContain('EARLIER');
});

test.each(['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'])('%s restores the terminal', async (signal) => {
  const { pid, restored } = await underShell();
  process.kill(pid, signal);
  await restored(128 + constants.signals[signal]);
});

test('a crash restores the terminal, and its cause stays readable', async () => {
  const fault = join(
    scratch({ 'fault.cjs': "process.on('SIGURG', () => { throw new Error('planted fault'); });" }),
    'fault.cjs',
  );
  const { pid, restored } = await underShell({ env: { NODE_OPTIONS: `--require ${fault}` } });
  process.kill(pid, 'SIGURG');
  expect(await restored(1)).toContain('planted fault');
});

test('a cycle that is rejected restores the terminal', async () => {
  const planted = `process.on('SIGURG', () => { Array.prototype.flatMap = () => { throw new Error('planted fault'); }; require('fs').writeFileSync(__dirname + '/armed', ''); });`;
  const folder = scratch({ 'fault.cjs': planted });
  const { pty, pid, restored } = await underShell({ env: { NODE_OPTIONS: `--require ${join(folder, 'fault.cjs')}` } });
  process.kill(pid, 'SIGURG');
  await pty.until(() => existsSync(join(folder, 'armed')));
  pty.type('\r');
  expect(await restored(1)).toContain('planted fault');
});

test('a dropped connection leaves no process and no file, even where SIGHUP is not passed on', async () => {
  const temporary = scratch();
  const status = join(scratch(), 'status');
  const command = ['sh', '-c', `trap '' HUP; "$@"; echo $? > ${status}`, 'sh', process.execPath, LAUNCHER];
  const pty = await atMenu(SMALL, { command, env: { TMPDIR: temporary } });
  pty.child.destroy();
  await pty.until(() => existsSync(status) && readFileSync(status, 'utf8') !== '');
  expect(readFileSync(status, 'utf8')).toBe('129\n');
  expect(readdirSync(temporary)).toEqual([]);
});

test.each(['SIGTERM', 'SIGHUP', 'Ctrl+C'])('%s during a long start leaves nothing behind', async (how) => {
  const temporary = scratch();
  const pty = start(['--at', '20h'], { env: { TMPDIR: temporary } });
  await pty.until(() => readdirSync(temporary).length > 0);
  if (how === 'Ctrl+C') pty.type('\x03');
  else pty.child.kill(how);
  expect(await pty.exited).toBe(128 + (constants.signals[how] ?? constants.signals.SIGINT));
  expect(readdirSync(temporary)).toEqual([]);
});

test('Ctrl+Z gives the shell its terminal, and fg brings the screen back at the new size with what was typed', async () => {
  const pty = start([], { command: ['bash', '--norc', '-i'], env: { PS1: 'shell> ', HISTFILE: '/dev/null' } });
  await pty.see('shell>');
  pty.type(`'${process.execPath}' '${LAUNCHER}' ${SMALL.join(' ')}\r`);
  await pty.see('MAIN MENU');
  pty.type('L\x1a');
  await pty.see(/Stopped[\s\S]*shell>/);
  expect(pty.terminal.buffer.active.type).toBe('normal');
  pty.resize(100, 30);
  pty.type('fg\r');
  await pty.see(/^ L_+ ZMENU[\s\S]*={99}/);
  pty.type('\r');
  await pty.see('WAITER');
  pty.type('/STOP\r');
  await pty.until(() => pty.terminal.buffer.active.type === 'normal');
});

/** The monitor as a stopped job of an interactive shell, which reports at once when a job changes its state. */
async function stoppedJob(inBackground = false) {
  const pty = start([], { command: ['bash', '--norc', '-i', '-b'], env: { PS1: 'shell> ', HISTFILE: '/dev/null' } });
  await pty.see('shell>');
  pty.type(`'${process.execPath}' '${LAUNCHER}' ${SMALL.join(' ')}${inBackground ? ' &' : ''}\r`);
  if (!inBackground) {
    await pty.see('MAIN MENU');
    pty.type('\x1a');
  }
  await pty.see('Stopped');
  return pty;
}

const onLinux = test.runIf(process.platform === 'linux');

onLinux.each([
  ['kill %1', 143, false],
  ['kill -HUP %1', 129, false],
  ['kill -INT %1; bg', 130, false],
  ['kill %1', 143, true],
])('%s ends a stopped monitor with status %i, and leaves the terminal alone', async (line, status, inBackground) => {
  const pty = await stoppedJob(inBackground);
  const from = pty.output.length;
  pty.type(`${line}\r`);
  await pty.see(`Exit ${status}`);
  expect(pty.output.slice(from)).not.toContain('?1049');
});

onLinux('after bg the monitor stops again without painting, and fg brings it back', async () => {
  const pty = await stoppedJob();
  const from = pty.output.length;
  pty.type('bg\r');
  await pty.see(/Stopped[\s\S]*Stopped/);
  expect(pty.output.slice(from)).not.toContain('?1049');
  pty.type('fg\r');
  await pty.see('MAIN MENU');
  pty.type('L\r');
  await pty.see('WAITER');
});

test("the keypad stays numeric, so that PuTTY's / * - + type themselves and F3 is still F3", async () => {
  const pty = await atMenu();
  expect(pty.terminal.modes.applicationKeypadMode).toBe(false);
  // Ctrl+Z with no shell gives the terminal back and takes it again.
  pty.type(`\x1a${KEY.home}L\r`);
  await pty.see('WAITER');
  expect(pty.terminal.modes.applicationKeypadMode).toBe(false);
  pty.type(KEY.f3);
  await pty.see('MAIN MENU');
});

test('with no shell to return to, Ctrl+Z leaves the monitor working', async () => {
  const pty = await atMenu();
  pty.type(`\x1a${KEY.home}L\r`);
  expect(await pty.see('WAITER')).toContain('HOLDER');
});

test('with no terminal, or a dumb one, it points to infoline run', async () => {
  expect(await infoline(['T.A'])).toMatchObject({ status: 2, stderr: expect.stringContaining('infoline run T.A') });
  const pty = start([], { env: { TERM: 'dumb' } });
  expect(await pty.exited).toBe(2);
  expect(pty.output).toContain('infoline run ZMENU');
});

test('a bad keymap is refused by line before the screen is taken', async () => {
  const temporary = scratch();
  const file = join(scratch(), 'mine.yaml');
  writeFileSync(file, 'keys:\n  f1: pf1\n  f2: claer\n');
  const pty = start([...SMALL, '--keymap', file], { env: { TMPDIR: temporary } });
  expect(await pty.exited).toBe(2);
  expect(pty.output).toContain('mine.yaml:3: claer is not an action. Did you mean clear?');
  expect(pty.output).not.toContain('?1049h');
  expect(readdirSync(temporary)).toEqual([]);
});

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { foldersFrom } from '../../src/files/folders.ts';
import { environment } from './folders.ts';

export const LAUNCHER = join(foldersFrom({}).shipped, 'bin', 'infoline.js');

/** Runs the built program with no terminal. */
export function infoline(args, { input = '', env = environment(), cwd } = {}) {
  return new Promise((resolve) => {
    const options = { env: { ...process.env, ...env }, cwd, maxBuffer: 1 << 28 };
    const child = execFile(process.execPath, [LAUNCHER, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** A program, by default the built one, on a real pty, read through a terminal emulator. */
export class Pty {
  output = '';
  changes = 0;

  constructor(
    args = [],
    { columns = 80, rows = 24, env = environment(), command = [process.execPath, LAUNCHER] } = {},
  ) {
    const [file, ...first] = command;
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    const variables = {
      ...process.env,
      LANG: 'C.UTF-8',
      LC_ALL: '',
      NO_COLOR: '',
      LC_CTYPE: '',
      COLORTERM: '',
      COLORFGBG: '',
      CI: 'false',
      CONTINUOUS_INTEGRATION: 'false',
      TERM: 'xterm-256color',
      ...env,
    };
    this.child = spawn(file, [...first, ...args], { cols: columns, rows, env: variables, name: variables.TERM });
    this.child.onData((data) => {
      this.output += data;
      this.terminal.write(data, () => this.changes++);
    });
    this.exited = new Promise((resolve) =>
      this.child.onExit(({ exitCode, signal }) => {
        this.signal = signal;
        this.ended = true;
        this.terminal.write('', () => resolve(exitCode));
      }),
    );
  }

  screen() {
    const { active } = this.terminal.buffer;
    return Array.from({ length: this.terminal.rows }, (_, row) =>
      active
        .getLine(active.baseY + row)
        .translateToString(true)
        .trimEnd(),
    ).join('\n');
  }

  type(keys) {
    this.child.write(keys);
  }

  resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.changes++;
    this.child.resize(columns, rows);
  }

  get cursor() {
    const { cursorY: row, cursorX: column } = this.terminal.buffer.active;
    return { row, column };
  }

  /** The emulator's cell at the start of this text, which knows its colour and emphasis. */
  cellOf(text) {
    const lines = this.screen().split('\n');
    const row = lines.findIndex((line) => line.includes(text));
    if (row < 0) throw new Error(`${text} is not on the screen:\n${this.screen()}`);
    const { active } = this.terminal.buffer;
    return active.getLine(active.baseY + row).getCell(lines[row].indexOf(text));
  }

  /** Waits until a condition holds. */
  async until(condition, timeoutMs = 40_000, what = condition) {
    for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(2)) {
      if (condition()) return this.screen();
    }
    throw new Error(`${what} did not appear:\n${this.screen()}`);
  }

  /** Waits until the screen has this text or pattern, and resolves to the screen. */
  see(what, timeoutMs) {
    // Reading a screen that has not changed would take a processor from the program that is being timed.
    let seen = -1;
    const shown = () => {
      if (seen === this.changes) return false;
      seen = this.changes;
      return typeof what === 'string' ? this.screen().includes(what) : what.test(this.screen());
    };
    return this.until(shown, timeoutMs, what);
  }

  async close() {
    if (!this.ended) this.child.kill('SIGKILL');
    await this.exited;
  }
}

import { wrap } from '../classic/display/cells.ts';
import { type Frame, frameRow } from '../classic/display/frame.ts';
import type { Keymap } from '../classic/input/keymap.ts';
import { mouse } from '../classic/input/pointer.ts';
import type { Station } from '../classic/input/station.ts';
import type { Capabilities } from './capabilities.ts';
import { InputDispatcher } from './dispatcher.ts';
import { Display } from './display.ts';
import { signalStatus } from './endings.ts';
import { jobPosition, waitForForeground } from './job-control.ts';
import type { TerminalInput } from './key-decoder.ts';
import { readInput } from './keyboard.ts';
import { paletteFor } from './palette.ts';

const MIN_SIZE = { columns: 80, rows: 24 };
const MOST_COLUMNS = 500;
/** After a key, a cycle that takes longer than this shows the busy indicator. */
const BUSY_DELAY_MS = 400;

interface TerminalOptions {
  readonly keymap: Keymap;
  readonly capabilities: Capabilities;
  /** The maximum screen width. */
  readonly columns?: number | undefined;
}

function tooSmallFrame(columns: number, rows: number): Frame {
  const text = `The window is too small: ${columns}x${rows}. infoline needs ${MIN_SIZE.columns}x${MIN_SIZE.rows}. Enlarge it to carry on.`;
  const lines = wrap(text, columns).map((line) => frameRow({ spans: [{ text: line, style: 'warning' }] }, columns));
  return { rows: lines, cursor: { row: Math.min(lines.length, rows - 1), column: 0 }, fields: [] };
}

/** A station on the process's terminal. */
export class Terminal {
  /** Resolves to the exit status, or rejects with a crash, once the terminal has been restored. */
  readonly ended: Promise<number>;
  end: (status: number) => void = () => {};
  private readonly display: Display;
  private readonly dispatcher: InputDispatcher;
  private capabilities: Capabilities;
  private updates: NodeJS.Timeout | undefined;
  private intervalMs = 0;
  private readonly busyTimer = setTimeout(() => this.station.showWait(), BUSY_DELAY_MS);
  private painting: NodeJS.Immediate | undefined;
  private bell = false;
  private closed = false;
  /** While it is set, the terminal is the shell's: nothing is read, painted or restored. */
  private suspended = false;

  constructor(
    private readonly station: Station,
    private readonly options: TerminalOptions,
  ) {
    const outcome = new Promise<number>((resolve, reject) => {
      this.end = resolve;
      station.onCrash = reject;
      process.once('uncaughtException', reject);
    });
    this.capabilities = options.capabilities;
    this.dispatcher = new InputDispatcher(station, options.keymap);
    process.stdin.setRawMode(true);
    this.display = new Display(process.stdout, options.capabilities, () => this.fit());
    const stopReading = readInput(process.stdin, (input) => this.take(input));
    const close = (): void => {
      if (this.closed) return;
      this.closed = true;
      clearInterval(this.updates);
      clearTimeout(this.busyTimer);
      clearImmediate(this.painting);
      process.off('SIGTSTP', this.suspend).off('SIGCONT', this.resume);
      this.display.close();
      stopReading();
      if (!process.stdin.destroyed && jobPosition() !== 'background') process.stdin.setRawMode(false);
    };
    this.ended = outcome.finally(close);
    process.prependOnceListener('exit', close).on('SIGTSTP', this.suspend).on('SIGCONT', this.resume);
    station.onChange = (bell) => this.changed(bell);
    station.onTerminalAction = (action) => {
      if (action === 'quit') this.end(signalStatus('SIGINT'));
      else if (action === 'suspend') this.suspend();
      else this.resume();
    };
    this.fit();
  }

  private get tooSmall(): boolean {
    return this.display.columns < MIN_SIZE.columns || this.display.rows < MIN_SIZE.rows;
  }

  private fit(): void {
    const { columns, rows } = this.display;
    if (!this.tooSmall) this.station.resize(Math.min(columns, this.options.columns ?? MOST_COLUMNS), rows);
    // A resize has cleared the screen, and the cycle that lays it out again may be slow to come.
    if (this.tooSmall || this.intervalMs > 0) this.changed(false);
  }

  private take(input: TerminalInput): void {
    if ('lightBackground' in input) {
      this.capabilities = { ...this.capabilities, ...input };
      if (this.intervalMs > 0) this.changed(false);
      return;
    }
    const binding = 'key' in input && this.options.keymap.bindings.get(input.key);
    // Ignore keys while the window is too small.
    if (this.tooSmall && binding !== 'quit' && binding !== 'suspend') return;
    this.dispatcher.take(input);
    this.busyTimer.refresh();
  }

  private changed(bell: boolean): void {
    const { station } = this;
    if (station.session.stopped) this.end(0);
    if (station.session.stopped || this.closed) return;
    if (this.intervalMs !== station.intervalMs) {
      this.intervalMs = station.intervalMs;
      clearInterval(this.updates);
      this.updates = setInterval(() => station.tick(), this.intervalMs);
    }
    this.bell ||= bell;
    // Keys that arrive together are painted once.
    this.painting ??= setImmediate(() => this.paint());
  }

  private paint(): void {
    this.painting = undefined;
    if (this.suspended) return;
    const { display, station } = this;
    const { settings } = station.session;
    const frame = this.tooSmall ? tooSmallFrame(display.columns, display.rows) : station.frame();
    display.reportMouse(settings.get(mouse));
    display.paint(frame, paletteFor(this.capabilities, settings), this.bell);
    this.bell = false;
  }

  /** Stops the whole job, as the terminal itself would. With no shell to resume it, the system ignores the signal. */
  private readonly suspend = (): void => {
    if (this.suspended) return;
    this.display.leave();
    process.stdin.setRawMode(false);
    process.off('SIGTSTP', this.suspend).kill(0, 'SIGTSTP');
    process.on('SIGTSTP', this.suspend);
    this.resume();
  };

  /** The shell also continues a job to deliver a signal to it, and for `bg`. */
  private readonly resume = (): void => {
    if (this.suspended) return;
    if (jobPosition() === 'background') void this.resumeInForeground();
    else this.takeTerminal();
  };

  private async resumeInForeground(): Promise<void> {
    this.suspended = true;
    process.stdin.pause();
    await waitForForeground(() => this.closed);
    if (this.closed) return;
    this.suspended = false;
    process.stdin.resume();
    this.takeTerminal();
  }

  private takeTerminal(): void {
    // Node skips a change to the mode that it believes the terminal has, and a shell may have changed it since.
    process.stdin.setRawMode(false).setRawMode(true);
    this.display.enter();
    // The window may have changed its size meanwhile.
    process.kill(process.pid, 'SIGWINCH');
    this.changed(false);
  }
}

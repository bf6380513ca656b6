import { Refusal } from '../../base/errors.ts';
import type { Attention } from '../runtime/attention.ts';
import type { SessionContext } from '../runtime/context.ts';
import type { Page } from '../runtime/page.ts';
import { logEnabled, pageLimit } from '../settings/options.ts';
import { infoLineOf } from './info-line.ts';
import { LogFile } from './log-file.ts';
import { type Line, textOf } from './styled.ts';

const MAX_PUSHED = 64;

/** The screen log and the exception log. */
export class ScreenLog {
  readonly report: LogFile;
  readonly exceptions: LogFile;
  /** Set when the log was turned off part of the way down a screen, which is then logged all the same. */
  owesScreen = false;
  /** The cycle in which `/PRINT` last printed. */
  printedAt: Attention | undefined;
  private readonly pushed: boolean[] = [];

  constructor(private readonly session: SessionContext & { fullScreenMessage: string | undefined }) {
    this.report = new LogFile(session, 'REPORT');
    this.exceptions = new LogFile(session, 'XLFLOG');
  }

  /** A profile keeps what `OPTN` set, and not this. */
  turn(on: boolean): void {
    this.session.settings.setForSession(logEnabled, on ? 'ON' : 'OFF');
  }

  /** Saves whether the log is on, and returns that. The oldest is dropped when a loop pushes and never pops. */
  push(): boolean {
    const on = this.session.logging;
    if (this.pushed.push(on) > MAX_PUSHED) this.pushed.shift();
    return on;
  }

  /** Restores the state that was last pushed, and returns it; nothing if none was. */
  pop(): boolean | undefined {
    const on = this.pushed.pop();
    if (on !== undefined) this.turn(on);
    return on;
  }

  /** Writes a screen below its INFO-line, whether the log is on or not. Returns the pages it took; throws `Refusal`. */
  print(lines: readonly Line[]): number {
    return this.report.write(
      [infoLineOf(this.session), ...lines].map((line) => line.plain ?? textOf(line)),
      true,
    );
  }

  /** Logs a screen that has run, if the log is on. The log stops, and says why, on a write error or at its page limit. */
  record(page: Page, lines: readonly Line[]): void {
    const { session } = this;
    const { settings, options } = session;
    const isWanted = session.logging || this.owesScreen;
    this.owesScreen = false;
    if (!isWanted || page !== session.page) return;
    try {
      const isNew = this.report.path === undefined;
      const limit = settings.get(pageLimit);
      const left = limit === 0 ? 0 : Math.max(0, limit - this.print(lines));
      settings.setForSession(pageLimit, String(left));
      if (left === 0) this.stopAtLimit();
      else if (isNew && options.interactive) session.say(`The log is ${this.report.path}`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.turn(false);
      session.say(`${error.message} The log is now off.`, true);
    }
  }

  private stopAtLimit(): void {
    const { session } = this;
    const text = 'The log has reached its page limit, and is now off. Enter .PLMnnn for more pages, and then .LOGON.';
    this.turn(false);
    if (session.options.interactive) session.fullScreenMessage = text;
    else session.say(text, true);
  }
}

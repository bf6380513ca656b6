import { Refusal } from '../../base/errors.ts';
import type { Line } from '../display/styled.ts';
import { answerHelp } from '../language/help-request.ts';
import { HELP_LABELS, parseKeywords, parseStatement, spell } from '../language/syntax.ts';
import { minorCase } from '../settings/options.ts';
import { Call } from './call.ts';
import { linesOf } from './call-lines.ts';
import type { ControlCall, ControlCommand, SessionControl } from './control.ts';
import type { SessionHost } from './host.ts';
import { isFormLine, ScreenEntry, type ShownLine, withoutFiller } from './page.ts';
import { attempt, runStatement, unknownCommand } from './statement.ts';

/** An old `>> remark <<` in a screen saved on the host. */
const OLD_REMARK = /\s+>> .*<<\s*$/;
/** An option of a menu that was written on the host. It is only text. */
const MENU_LINE = /^ ?_( |$)/;

/** Their output is laid out in one turn, during which a session that shares its thread keeps it. */
const MAX_HOSTED_COMMANDS = 500;

function notACommand(session: SessionControl, line: string): Refusal {
  const word = line.toUpperCase();
  if (!session.navigation.resolve(word)) return unknownCommand(session, line.split(' ')[0] ?? '');
  return new Refusal(`${word} is a screen: enter it on the top line, or put .SGO before it.`);
}

/** One run, top down, of the lines of a screen. */
export class BodyRun {
  readonly calls: ControlCall[] = [];
  /** Set once a command has stopped the lines below it from running. */
  halted = false;
  private commandsStarted = 0;

  constructor(
    private readonly session: SessionControl,
    private readonly entries: ScreenEntry[],
    private readonly enterPressed: boolean,
    private major?: Call,
  ) {}

  /** With a host, a long run gives other users turns between its lines. */
  async run(host?: SessionHost): Promise<ShownLine[]> {
    const { entries } = this;
    const started = new Set<ScreenEntry>();
    // A command may add or remove lines, its own too. The search for the next then begins again from the top.
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (!entry || started.has(entry)) continue;
      started.add(entry);
      if (host?.isOverdue) await host.turn();
      const running = !this.session.suspended && !this.halted;
      if (isFormLine(entry) && this.session.definition === 'OFF') continue;
      if (running) this.enterSavedForm(entry, at);
      const call = this.callFor(entry);
      attempt(call, () => this.start(call, running));
      this.calls.push(call);
      if (entries[at] !== entry) at = -1;
      if (call.below === 'wait') await call.finished;
      else if (call.below === 'halt') this.halted = true;
    }
    await Promise.all(this.calls.map(({ finished }) => finished));
    const kept = new Set(entries);
    return this.calls.filter(({ entry }) => kept.has(entry)).flatMap(linesOf);
  }

  /** A call that sees the screen as far as it has been started. */
  callFor(entry: ScreenEntry): ControlCall {
    const { calls, enterPressed, major, entries } = this;
    const above = calls.length;
    return new Call(this.session, entry, {
      enterPressed,
      major,
      entries,
      get earlier() {
        return calls.slice(0, above);
      },
      include: (call, lines) => this.include(call, lines),
    });
  }

  private enterSavedForm(entry: ScreenEntry, at: number): void {
    for (let next = at + 1, line = this.entries[next]; line && isFormLine(line); line = this.entries[++next]) {
      const { keywords } = parseKeywords(line.formEntered ? '' : line.text.slice(1));
      line.formEntered = true;
      for (const { keyword, value: shown } of keywords) {
        const value = withoutFiller(shown);
        entry.inputs.push({ keyword, value, typed: value });
      }
    }
  }

  private async include(call: Call, lines: readonly string[]): Promise<Line[]> {
    const turn = call.includeCount++;
    const kept = call.entry.inclusions[turn];
    const entries = lines.map(
      (text, index) => (kept?.lines[index] === text && kept.entries[index]) || new ScreenEntry(text),
    );
    call.entry.inclusions[turn] = { lines, entries };
    const run = new BodyRun(this.session, [...entries], this.enterPressed, call.major);
    const shown = await run.run();
    call.included.push(...run.calls);
    call.failure ??= run.calls.find(({ failure }) => failure)?.failure;
    return shown.map(({ entry: _entry, ownWidth: _ownWidth, ...line }) => line);
  }

  private checkLimits(): void {
    const { host } = this.session.options;
    host?.checkTime();
    if (host && ++this.commandsStarted > MAX_HOSTED_COMMANDS)
      throw new Refusal(`This did not run: an emulator's screen may have ${MAX_HOSTED_COMMANDS} commands.`);
  }

  private start(call: ControlCall, running: boolean): void | Promise<void> {
    const { entry, session } = call;
    const first = entry.text.trimStart().charAt(0);
    if (first === '') return;
    if (first !== '>' && running) this.checkLimits();
    if (first === '>' || MENU_LINE.test(entry.text)) {
      for (const line of entry.temporaryHelp.splice(0)) call.write(`  ${line}`);
      return call.rewrite(entry.text);
    }
    const find = (name: string): ControlCommand | undefined =>
      session.registry.find(name, session.system.kind, this.major?.command);
    const asksHelp = HELP_LABELS.includes(first);
    const written = asksHelp ? undefined : parseStatement(entry.text.replace(OLD_REMARK, ''), find);
    if (written) call.rewrite(spell(written));
    if (!running && !written?.command.edits) {
      if (written?.command.kind === 'major') this.major = Object.assign(call, { command: written.command });
      return call.postpone();
    }
    if (asksHelp) return answerHelp(call, first, this.major?.command);
    const statement = written?.command.rawOperands
      ? written
      : parseStatement(session.variables.expand(entry.text), find);
    if (!statement) throw notACommand(session, entry.text.trim());
    call.head = [{ text: spell(statement, session.settings.get(minorCase) === 'UPPER'), style: 'command' }];
    if (statement.command.kind === 'major') this.major = call;
    return runStatement(call, statement);
  }
}

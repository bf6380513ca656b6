import { SourceFailure } from '../../base/errors.ts';
import { showable, wrap } from '../display/cells.ts';
import { commentLine, MARGIN, outputLine } from '../display/styled.ts';
import { savedCursor } from '../screens/screen-space.ts';
import { bellEnabled, bellInterval, fetchLimit, fetchLoop, screenCase } from '../settings/options.ts';
import { type Attention, type Cycle, HOME, isProgramAttention } from './attention.ts';
import { BodyRun } from './body.ts';
import type { Call } from './call.ts';
import type { SessionControl } from './control.ts';
import { optionChosen, runInfoLine, showResult } from './info-entry.ts';
import { reportsOf, warningsOf } from './not-checked.ts';
import { type Page, type Position, ScreenEntry, type ShownLine } from './page.ts';
import { attempt } from './statement.ts';

/** The most screens that one cycle may pass through, whatever fetches them. */
const MAX_FETCHES = 1100;

function problemsOf({ entry, problem, included }: Call): string[] {
  const own = problem === undefined ? [] : [showable(`${entry.text.trim().replace(/^>/, '')}: ${problem}`)];
  return [...own, ...included.flatMap(problemsOf)];
}

function upperCased(line: ShownLine): ShownLine {
  const spans = line.spans.map((span) => ({ ...span, text: span.text.replace(/[a-z]+/g, (s) => s.toUpperCase()) }));
  return { ...line, spans };
}

/** Runs a session's cycles: what was typed, then the INFO-line, then the body from the top down. */
export class CycleRunner {
  private lastPage: Page | undefined;
  private lastBellMs = Number.NEGATIVE_INFINITY;

  constructor(private readonly session: SessionControl) {}

  async run(attention: Attention): Promise<Omit<Cycle, 'messages'>> {
    const { session } = this;
    await this.takeInput(attention);
    const cycle = await this.runChain(
      attention.key === 'enter' && !attention.isImplied && session.page === this.lastPage,
    );
    for (const feature of session.features) await feature.afterCycle?.(session, cycle);
    const { name, header, lines } = cycle.page.space;
    if (cycle.page !== this.lastPage && name && !header.TITLE && !lines.some(Boolean)) session.say(`${name} is empty.`);
    const cursor = this.cursorOn(cycle.page, attention);
    this.lastPage = cycle.page;
    return { ...cycle, lines: this.fullScreenMessageLines(cycle.page) ?? cycle.lines, cursor, bell: this.bellIsDue() };
  }

  private async takeInput({ key, seen, edits, infoLine = '' }: Attention): Promise<void> {
    const { session } = this;
    const { page, chain } = session;
    const option = optionChosen(session);
    if (option !== undefined) return runInfoLine(session, key, option);
    if (seen && edits?.size && !isProgramAttention(key) && session.fullScreenMessage === undefined)
      seen.page.apply(seen.lines, edits);
    if (key !== 'update') session.fullScreenMessage = undefined;
    if (key === 'clear') session.navigation.clear();
    else if (key !== 'update') await runInfoLine(session, key, infoLine.trim());
    if (session.page === page && !session.suspended) chain.advance(session.navigation);
  }

  /** Runs the screen, and each that it branches to at once. The last is the one to show. */
  private async runChain(enterPressed: boolean): Promise<Cycle> {
    const { session } = this;
    let cycle = await this.runBody(enterPressed);
    for (let fetches = 0; fetches < MAX_FETCHES && !session.stopped; fetches++) {
      if (cycle.page === session.page && (cycle.failure || !this.takeFastBranch(fetches))) break;
      for (const problem of cycle.problems) session.say(`${cycle.page.space.name}: ${problem}`, true);
      cycle = await this.runBody(false);
    }
    return cycle;
  }

  private takeFastBranch(fetches: number): boolean {
    const { chain, settings, navigation } = this.session;
    if (!chain.branch?.fast || settings.get(fetchLoop)) return false;
    if (fetches < settings.get(fetchLimit)) {
      navigation.replace(chain.branch.to);
      return true;
    }
    settings.setForSession(fetchLoop, 'ON');
    this.session.say(
      `.FGO fetched ${fetches} screen spaces in a row, which looks like a loop. It acts as .SGO until you enter .SET FGOLOOP=OFF.`,
      true,
    );
    return false;
  }

  private async runBody(enterPressed: boolean): Promise<Cycle> {
    const { session } = this;
    const { page, suspended } = session;
    session.chain.branch = undefined;
    const run = new BodyRun(session, session.stopped ? [] : page.entries, enterPressed);
    const linkFailure = (suspended ? Promise.resolve() : session.batch.touch()).then(
      () => undefined,
      (error: unknown) => (error instanceof SourceFailure ? error : new SourceFailure(String(error))),
    );
    const hooks = (suspended ? [] : session.features).flatMap((feature) => {
      const call = feature.beforeBody && run.callFor(new ScreenEntry(''));
      return call ? attempt(call, () => feature.beforeBody?.(call)) : [];
    });
    const hookResults = hooks.map(showResult);
    const body = await run.run(session.options.host);
    await Promise.all(hookResults);
    const failure = (await linkFailure) ?? run.calls.find((call) => call.failure)?.failure;
    if (run.halted) session.chain.branch = undefined;
    const draw = session.features.map((feature) => feature.layOut?.(session, page, body, run.calls)).find(Boolean);
    const layOut = draw && (() => this.logicalScreen(page, draw()));
    const lines = layOut?.() ?? this.logicalScreen(page, [...session.bannerOf(page.space, body), ...body]);
    if (!session.suspended && !run.halted && !failure && body.length > 0) session.log.record(page, lines);
    const reports = run.calls.flatMap(reportsOf);
    const warnings = [...hooks, ...run.calls].flatMap(warningsOf);
    const problems = run.calls.flatMap(problemsOf);
    return { page, lines, layOut, reports, messages: [], problems, warnings, failure, cursor: HOME, bell: false };
  }

  private logicalScreen(page: Page, lines: ShownLine[]): ShownLine[] {
    const { session } = this;
    if (lines.length >= session.logicalRows) {
      const full = `The logical screen is full at ${session.logicalRows} lines. A larger --lrows shows more.`;
      lines.splice(session.logicalRows - 2, lines.length, outputLine([{ text: full, style: 'warning' }]));
    }
    const wanted = page.wantedInView ? lines.findIndex(({ entry }) => entry === page.wantedInView) : -1;
    page.wantedInView = undefined;
    if (wanted > page.top + session.rows / 2)
      page.top = Math.max(page.top, Math.min(wanted, lines.length - (session.rows - 1)));
    page.top = Math.max(0, Math.min(page.top, lines.length - 1));
    return session.settings.get(screenCase) === 'UPPER' ? lines.map(upperCased) : lines;
  }

  private fullScreenMessageLines(page: Page): ShownLine[] | undefined {
    const { fullScreenMessage, columns } = this.session;
    if (fullScreenMessage === undefined) return undefined;
    page.top = 0;
    const paragraphs = ['', fullScreenMessage, '', 'Press Enter to see the screen again.'];
    return paragraphs.flatMap((text) => wrap(text, columns - MARGIN - 1)).map(commentLine);
  }

  private cursorOn(page: Page, { key, cursor }: Attention): Position {
    const stays = key === 'update' ? cursor : undefined;
    // A chain of screens leaves the cursor alone while the user types on the INFO-line, so that it can be interrupted.
    const isTyping = stays?.row === 0 && stays.column !== HOME.column;
    const saved = savedCursor(page.space.header);
    const start = page.cursor ?? (saved && { ...saved, isSelected: false });
    const arrival = page === this.lastPage || isTyping ? undefined : start;
    return this.session.nextCursor ?? arrival ?? (page === this.lastPage || isTyping ? stays : undefined) ?? HOME;
  }

  private bellIsDue(): boolean {
    const { bell, settings, status } = this.session;
    const isDue = Math.abs(status.timeMs - this.lastBellMs) >= settings.get(bellInterval) * 1000;
    if (!bell || !settings.get(bellEnabled) || !isDue) return false;
    this.lastBellMs = status.timeMs;
    return true;
  }
}

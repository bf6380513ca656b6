import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import { sumOf } from '../../base/totals.ts';
import type { Line, ScrollArea } from '../../classic/display/styled.ts';
import { topKeepingInView } from '../../classic/display/viewport.ts';
import { type Call, LineState } from '../../classic/runtime/call.ts';
import type { SessionContext } from '../../classic/runtime/context.ts';
import type { Page } from '../../classic/runtime/page.ts';
import { immediate } from '../kit/groups.ts';
import { keywordsIn } from '../kit/operands/keywords.ts';

export const MAX_SUBPANELS = 15;
const MAX_TITLE_LENGTH = 60;
const ROWS = { least: 3, most: 200 };
/** The INFO-line, the action bar, the context and the line of keys. */
export const FRAME_ROWS = 4;
/** The lines that a plot needs for three rows, its axis and its legend. */
const LEAST_SHARE = 5;
/** The window that `infoline run` sizes a subpanel's plot for. */
const ROWS_WHEN_PRINTED = 43;

/** From this many rows, a subpanel with STATE=AUTO starts open. */
const TALL_WINDOW = 36;

const STATES = ['OPEN', 'COLLAPSED', 'CLOSED'] as const;
type SubpanelState = (typeof STATES)[number];

/** One PANL line's declaration, and what the user has done to it. It lasts as long as the page. */
export class Subpanel implements ScrollArea {
  title = '';
  /** Its height without the title, if the line sets one. */
  rows: { readonly count: number; readonly isPercent: boolean } | undefined;
  state: SubpanelState | undefined;
  /** The first line in view, the furthest that can be, and how many lines a scroll by a page moves. */
  top = 0;
  lastTop = 0;
  pageLines = 1;
  /** The most lines that it has had. It keeps that height, so that the subpanels below do not move with each update. */
  mostLines = 0;
  /** All its contents, and how many lines of them it shows. */
  lines: readonly Line[] = [];
  height = 0;
  /** Set while STATE=AUTO keeps it collapsed for lack of room. */
  awaitsRoom = false;
  /** The lines last given to output that can have any height, such as a plot. */
  plotLines: number | undefined;

  show(index: number): void {
    if (this.height > 0) this.top = topKeepingInView(this.lines, this.top, this.height + 1, index);
  }

  scrollBy(lines: number): boolean {
    const before = this.top;
    this.top = Math.max(0, Math.min(this.lastTop, before + lines));
    return this.top !== before;
  }

  heightIn(session: SessionContext): number | undefined {
    const { count, isPercent } = this.rows ?? {};
    if (count === undefined || !isPercent) return count;
    return Math.max(LEAST_SHARE, Math.floor((usableRows(session) * count) / 100) - 1);
  }
}

export class Workspace {
  /** As of the last cycle, top down. */
  subpanels: readonly Subpanel[] = [];
  maximized: Subpanel | undefined;
  headerLines = 0;
  /** The subpanel on whose title the cursor goes once this cycle has laid it out. */
  focus: { readonly subpanel: Subpanel; readonly column: number } | undefined;
  /** Whether a command could not read all that it needed. Its own line may be out of view. */
  isIncomplete = false;
  /** The time of the history snapshot that it shows in place of current data. */
  snapshotMs: number | undefined;
}

const subpanels = new LineState<Subpanel>(() => new Subpanel());
const workspaces = new WeakMap<Page, Workspace>();

function usableRows({ options, rows }: SessionContext): number {
  return (options.interactive ? rows : ROWS_WHEN_PRINTED) - FRAME_ROWS;
}

export function declaresSubpanel(line: string): boolean {
  return /^\s*PANL(\s|$)/i.test(line);
}

/** The state of a page that has subpanels. Any other page has none. */
export function workspaceOf(page: Page): Workspace | undefined {
  if (!page.entries.some(({ text }) => declaresSubpanel(text))) return undefined;
  const workspace = workspaces.get(page) ?? new Workspace();
  workspaces.set(page, workspace);
  return workspace;
}

/** The subpanel that this call begins, if it is a PANL line. */
export function subpanelOf({ entry }: Call): Subpanel | undefined {
  return declaresSubpanel(entry.text) ? subpanels.of(entry) : undefined;
}

/** A plot's share of the lines that the open subpanels do not need, once another is collapsed or closed. */
function freedLines(
  session: SessionContext,
  workspace: Workspace,
  plot: Subpanel,
  usualOf: (subpanel: Subpanel) => number,
): number {
  const shown = workspace.subpanels.filter(({ state }) => state !== 'CLOSED');
  const open = shown.filter(({ state }) => state === 'OPEN');
  const isFreed = workspace.subpanels.some(({ state, awaitsRoom }) => state !== 'OPEN' && !awaitsRoom);
  const growing = open.filter(
    ({ plotLines, rows }) => plotLines !== undefined && (open.length === 1 || rows?.isPercent !== false),
  );
  if (!session.options.interactive || !isFreed || !growing.includes(plot)) return 0;
  const needed = sumOf(open, (each) =>
    growing.includes(each) ? usualOf(each) : (each.heightIn(session) ?? each.mostLines),
  );
  const spare = usableRows(session) - workspace.headerLines - shown.length - needed;
  return Math.max(0, Math.floor(spare / growing.length));
}

/** The lines that a command has in its subpanel, for output that can have any height, such as a plot. */
export function linesInSubpanel({ session, earlier }: Call): number | undefined {
  const subpanel = earlier.map(subpanelOf).findLast(Boolean);
  if (!subpanel) return undefined;
  const { page } = session;
  const all = page.entries.filter(({ text }) => declaresSubpanel(text));
  const headerLines = page.entries.findIndex(({ text }) => declaresSubpanel(text));
  const workspace = workspaceOf(page);
  if (workspace?.maximized === subpanel) return usableRows(session) - 1;
  const share = Math.floor((usableRows(session) - headerLines) / Math.max(1, all.length)) - 1;
  const usualOf = (each: Subpanel): number => each.heightIn(session) ?? Math.max(LEAST_SHARE, share);
  subpanel.plotLines = usualOf(subpanel) + (workspace ? freedLines(session, workspace, subpanel, usualOf) : 0);
  return subpanel.plotLines;
}

function rowsIn(typed: string | undefined): Subpanel['rows'] {
  if (typed === undefined) return undefined;
  const [, digits, percent] = /^(\d{1,3})(%?)$/.exec(typed) ?? [];
  const rows = { count: Number(digits), isPercent: percent === '%' };
  if (rows.count >= (rows.isPercent ? 1 : ROWS.least) && rows.count <= (rows.isPercent ? 100 : ROWS.most)) return rows;
  throw new Refusal(`ROWS takes ${ROWS.least} to ${ROWS.most} lines, or 1% to 100%, not "${excerpt(typed, 20)}".`);
}

export const subpanelCommand = immediate('screens', {
  name: 'PANL',
  ours: true,
  help: 'Begins a subpanel, which holds the output of the commands below it. A screen space with one is a workspace.',
  usage: 'PANL [TITLE="text"] [ROWS=n | ROWS=n%] [STATE=OPEN | COLLAPSED | CLOSED | AUTO]',
  more: [
    'Subpanels share the window by what they have to show, unless ROWS gives a height in lines or as a percentage of the window. STATE is how the subpanel starts: AUTO is open in a window of 36 rows or more, and in a smaller one once the others leave room for it. Commands above the first PANL are the header.',
    'In a title line, Enter or a click on a control collapses, scrolls, maximizes or closes the subpanel. /COLLAPSE, /MAXIMIZE, /CLOSE and /RESTORE do the same, and the scroll keys move the subpanel that the cursor is in.',
    '/MENU opens the action bar, /PREV and /NEXT step through history, and /KEYS lists the keys for all of these. /SAVE name copies a workspace, and /DEF ON shows its lines to edit.',
  ],
  run(call) {
    const subpanel = subpanels.of(call.entry);
    const { keywords, words } = keywordsIn(call, call.operands, ['TITLE', 'ROWS', 'STATE']);
    const title = keywords.get('TITLE') ?? '';
    if (words.length > 0)
      throw new Refusal(`PANL does not take "${excerpt(words.join(' '), 20)}". Write TITLE="text".`);
    if (title.length > MAX_TITLE_LENGTH) throw new Refusal(`A title has at most ${MAX_TITLE_LENGTH} characters.`);
    subpanel.title = title;
    subpanel.rows = rowsIn(keywords.get('ROWS'));
    const typed = keywords.get('STATE')?.toUpperCase() ?? 'OPEN';
    const bySize = call.session.rows >= TALL_WINDOW ? 'OPEN' : 'COLLAPSED';
    const state = typed === 'AUTO' ? bySize : STATES.find((known) => known === typed);
    if (!state) throw new Refusal(`STATE takes OPEN, COLLAPSED, CLOSED or AUTO, not "${excerpt(typed, 20)}".`);
    if (subpanel.state === undefined) subpanel.awaitsRoom = typed === 'AUTO' && state === 'COLLAPSED';
    subpanel.state ??= state;
    if (call.earlier.filter(subpanelOf).length >= MAX_SUBPANELS)
      throw new Refusal(`A workspace has at most ${MAX_SUBPANELS} subpanels.`);
  },
});

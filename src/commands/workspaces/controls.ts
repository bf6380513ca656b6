// The INFO-line commands behind a subpanel's controls, and what the scroll keys and Back do in a workspace.

import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import { largest } from '../../base/totals.ts';
import { MARGIN } from '../../classic/display/styled.ts';
import { topKeepingInView } from '../../classic/display/viewport.ts';
import { nextStop } from '../../classic/input/selection.ts';
import { type Cycle, HOME } from '../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../classic/runtime/control.ts';
import { GROUPS } from '../kit/groups.ts';
import { tableOn } from '../kit/table/view.ts';
import { type Subpanel, type Workspace, workspaceOf } from './subpanel.ts';

export const IN_WORKSPACES = { kind: 'info-line', group: GROUPS.control, ours: true } as const;
const WHICH =
  'A subpanel is named by its number or the start of its title. With neither, it is the one that the cursor is in.';

export function currentWorkspace({ session, command, operands }: ControlCall): Workspace {
  const workspace = workspaceOf(session.page);
  if (workspace) return workspace;
  const entry = `${command?.name} ${excerpt(operands, 20)}`.trim();
  throw new Refusal(`${entry} was not done: this screen is not a workspace. KOBSTART opens one.`);
}

function pointedSubpanel(session: SessionControl, { subpanels }: Workspace): Subpanel | undefined {
  const { area } = session.pointedAt().line ?? {};
  return subpanels.find((subpanel) => subpanel === area);
}

/** With the cursor in none, a key acts on the open subpanel that has the most to show. */
export function usualSubpanel(session: SessionControl, workspace: Workspace): Subpanel | undefined {
  const open = workspace.subpanels.filter(({ state }) => state !== 'CLOSED' && state !== 'COLLAPSED');
  return workspace.maximized ?? pointedSubpanel(session, workspace) ?? largest(open, ({ mostLines }) => mostLines);
}

function chosenSubpanel({ session }: ControlCall, workspace: Workspace, typed: string): Subpanel {
  const { subpanels } = workspace;
  const named = /^\d+$/.test(typed)
    ? subpanels[Number(typed) - 1]
    : subpanels.find(({ title }) => title.toUpperCase().startsWith(typed.toUpperCase()));
  const found = typed === '' ? usualSubpanel(session, workspace) : named;
  if (found) return found;
  const choices = subpanels.map(({ title }, index) => `${index + 1} ${title}`).join(', ');
  throw new Refusal(
    `${typed ? `There is no subpanel "${excerpt(typed, 20)}"` : 'No subpanel is open'}. Choose from: ${choices}.`,
  );
}

/** The cursor stays on its row while that is in view, and otherwise on the title of its subpanel. */
function placeCursor(session: SessionControl, workspace: Workspace): void {
  const { cursor } = session.attention;
  const pointed = pointedSubpanel(session, workspace);
  const isInView = workspace.maximized ? workspace.maximized === pointed : pointed?.state === 'OPEN';
  const staysOnRow = cursor?.anchor !== undefined && isInView;
  session.nextCursor = staysOnRow || (!pointed && !cursor?.anchor && !workspace.maximized) ? cursor : HOME;
  const isOnControl = session.pointedAt().regions.some(({ enters }) => enters !== undefined);
  const column = cursor && isOnControl ? cursor.column : MARGIN;
  workspace.focus = pointed && !staysOnRow ? { subpanel: pointed, column } : undefined;
  session.page.top = 0;
}

export function followFocus(session: SessionControl, { page, lines }: Cycle): void {
  const workspace = workspaceOf(page);
  if (!workspace?.focus) return;
  const { subpanel, column } = workspace.focus;
  workspace.focus = undefined;
  const title = lines.findIndex(({ area }) => area === subpanel);
  if (title < 0) return;
  page.top = topKeepingInView(lines, page.top, session.rows - 1, title);
  session.nextCursor = { row: title - page.top + 1, column };
}

function control(
  name: string,
  help: string,
  change: (subpanel: Subpanel, workspace: Workspace) => void,
  aliases: readonly string[] = [],
): ControlCommand {
  return {
    ...IN_WORKSPACES,
    name,
    aliases,
    help,
    usage: `${name} [number | title text]`,
    more: [WHICH],
    run(call) {
      const workspace = currentWorkspace(call);
      change(chosenSubpanel(call, workspace, call.operands), workspace);
      placeCursor(call.session, workspace);
    },
  };
}

function linesToScroll(amount: string, { pageLines }: Subpanel): number | undefined {
  if (['', 'PAGE', 'CSR'].includes(amount)) return pageLines;
  if (['M', 'MAX', 'TOP', 'BOT', 'BOTTOM'].includes(amount)) return Number.POSITIVE_INFINITY;
  return /^\d{1,3}$/.test(amount) && Number(amount) > 0 ? Number(amount) : undefined;
}

function scroll({ session }: ControlCall, subpanel: Subpanel, lines: number): void {
  const { cursor = HOME } = session.attention;
  const hasMoved = subpanel.scrollBy(lines);
  // The cursor keeps its place on the screen, and so leaves its row.
  session.nextCursor = hasMoved ? { row: cursor.row, column: cursor.column } : cursor;
  if (!hasMoved) session.say(`This is the ${lines < 0 ? 'top' : 'bottom'} of ${subpanel.title}.`);
}

function scrollSideways(session: SessionControl, { lines, title }: Subpanel, side: 'left' | 'right'): void {
  const table = tableOn(lines.find((line) => line.table && !line.heading));
  const next = table?.arrangement[side];
  session.nextCursor = session.attention.cursor;
  if (table && next) table.view.position = next === 'home' ? undefined : next;
  else session.say(`${title} has no more columns to the ${side}.`);
}

/** Puts the cursor on a subpanel's first row in view, or else on its title. */
function goTo(session: SessionControl, wanted: Subpanel | undefined): void {
  const { page, attention, rows } = session;
  const lines = attention.seen?.lines ?? [];
  const shown = [...new Set(lines.flatMap(({ area }) => area ?? []))];
  const current = session.pointedAt().line?.area;
  const target = wanted ?? shown[((current ? shown.indexOf(current) : -1) + 1) % shown.length];
  const title = target ? lines.findIndex(({ area }) => area === target) : -1;
  if (title < 0)
    throw new Refusal(`${wanted ? `${wanted.title} is not in view` : 'No subpanel is open'}. /RESTORE opens them all.`);
  const row = nextStop(lines, title, 1);
  const index = row !== undefined && lines[row]?.area === target ? row : title;
  page.top = topKeepingInView(lines, page.top, rows - 1, index);
  session.nextCursor = { row: index - page.top + 1, column: MARGIN };
}

/** Scroll commands move one subpanel, unless the cursor is in none and the workspace is longer than the window. */
export function scrollInWorkspace(call: ControlCall, workspace: Workspace): (() => void) | undefined {
  const { session, command, operands } = call;
  const isEnd = command?.name === '/TOP' || command?.name === '/BOTTOM';
  const isLong = (session.attention.seen?.lines.length ?? 0) >= session.rows;
  const subpanel = isLong ? pointedSubpanel(session, workspace) : usualSubpanel(session, workspace);
  const lines = subpanel && linesToScroll(isEnd ? 'MAX' : operands.toUpperCase(), subpanel);
  if (!subpanel || lines === undefined || (isEnd && operands !== '')) return undefined;
  return () => scroll(call, subpanel, command?.name === '/UP' || command?.name === '/TOP' ? -lines : lines);
}

/** Back first undoes a maximized subpanel, and then history. */
export function backInWorkspace({ session, operands }: ControlCall, workspace: Workspace): (() => void) | undefined {
  if (operands !== '' || (!workspace.maximized && workspace.snapshotMs === undefined)) return undefined;
  return () => {
    if (workspace.maximized) workspace.maximized = undefined;
    else workspace.snapshotMs = undefined;
    placeCursor(session, workspace);
  };
}

export const subpanelControls: readonly ControlCommand[] = [
  control(
    '/MAXIMIZE',
    'Gives a subpanel the whole window, or brings the others back.',
    (subpanel, workspace) => {
      workspace.maximized = workspace.maximized === subpanel ? undefined : subpanel;
      subpanel.state = 'OPEN';
    },
    ['/MAX'],
  ),
  control('/COLLAPSE', 'Collapses a subpanel to its title, or expands it.', (subpanel, workspace) => {
    subpanel.state = subpanel.state === 'COLLAPSED' ? 'OPEN' : 'COLLAPSED';
    workspace.maximized = undefined;
  }),
  control('/CLOSE', 'Closes a subpanel. Its title stays on the last line, with its status.', (subpanel, workspace) => {
    subpanel.state = 'CLOSED';
    workspace.maximized = undefined;
  }),
  {
    ...IN_WORKSPACES,
    name: '/RESTORE',
    help: 'Opens a subpanel that is closed or collapsed, or all of them.',
    usage: '/RESTORE [number | title text]',
    run(call) {
      const workspace = currentWorkspace(call);
      const chosen = call.operands === '' ? workspace.subpanels : [chosenSubpanel(call, workspace, call.operands)];
      for (const subpanel of chosen) subpanel.state = 'OPEN';
      workspace.maximized = undefined;
      const { session } = call;
      if (pointedSubpanel(session, workspace)) placeCursor(session, workspace);
      else session.nextCursor = session.attention.cursor?.anchor && session.attention.cursor;
    },
  },
  {
    ...IN_WORKSPACES,
    name: '/SUBPANEL',
    help: 'Moves the cursor to a subpanel, or with no number to the next. With a direction, scrolls it by a page.',
    usage: '/SUBPANEL [number [UP | DOWN | LEFT | RIGHT]]',
    run(call) {
      const workspace = currentWorkspace(call);
      const [isValid, number, way] = /^(?:(\d+)(?: +(UP|DOWN|LEFT|RIGHT))?)?$/.exec(call.operands.toUpperCase()) ?? [];
      if (isValid === undefined) throw new Refusal('/SUBPANEL takes a number, and perhaps UP, DOWN, LEFT or RIGHT.');
      const subpanel = number === undefined ? undefined : chosenSubpanel(call, workspace, number);
      if (!subpanel || !way) goTo(call.session, subpanel);
      else if (way === 'LEFT' || way === 'RIGHT')
        scrollSideways(call.session, subpanel, way === 'LEFT' ? 'left' : 'right');
      else scroll(call, subpanel, way === 'UP' ? -subpanel.pageLines : subpanel.pageLines);
    },
  },
];

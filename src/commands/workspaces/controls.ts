// The INFO-line commands behind a subpanel's controls, and what the scroll keys and Back do in a workspace.

import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import { largest } from '../../base/totals.ts';
import { HOME } from '../../classic/runtime/attention.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../classic/runtime/control.ts';
import { GROUPS } from '../kit/groups.ts';
import { type Subpanel, type Workspace, workspaceOf } from './subpanel.ts';

export const IN_WORKSPACES = { kind: 'info-line', group: GROUPS.control, ours: true } as const;
const WHICH =
  'A subpanel is named by its number or the start of its title. With neither, it is the one that the cursor is in.';

export function currentWorkspace({ session, command }: ControlCall): Workspace {
  const workspace = workspaceOf(session.page);
  if (!workspace) throw new Refusal(`${command?.name} works in a workspace. KOBSTART opens one.`);
  return workspace;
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

/** The cursor stays on its row or control while that is in view. */
function placeCursor(session: SessionControl, workspace: Workspace): void {
  const { cursor } = session.attention;
  const pointed = pointedSubpanel(session, workspace);
  const isInView = workspace.maximized ? workspace.maximized === pointed : pointed?.state === 'OPEN';
  session.nextCursor = (cursor?.anchor ? isInView : pointed?.state !== 'CLOSED' && !workspace.maximized)
    ? cursor
    : HOME;
  session.page.top = 0;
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
      call.session.nextCursor = call.session.attention.cursor?.anchor && call.session.attention.cursor;
    },
  },
  {
    ...IN_WORKSPACES,
    name: '/SUBPANEL',
    help: 'Scrolls a subpanel by a page, wherever the cursor is.',
    usage: '/SUBPANEL number {UP | DOWN}',
    run(call) {
      const workspace = currentWorkspace(call);
      const [, number, way] = /^(\d+) +(UP|DOWN)$/.exec(call.operands.toUpperCase()) ?? [];
      if (number === undefined) throw new Refusal('Write /SUBPANEL, a number, and UP or DOWN.');
      const subpanel = chosenSubpanel(call, workspace, number);
      scroll(call, subpanel, way === 'UP' ? -subpanel.pageLines : subpanel.pageLines);
    },
  },
];

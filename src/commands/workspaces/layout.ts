import { sumOf } from '../../base/totals.ts';
import { commentLine } from '../../classic/display/styled.ts';
import type { Cursor } from '../../classic/input/anchor.ts';
import type { Call } from '../../classic/runtime/call.ts';
import type { SessionControl } from '../../classic/runtime/control.ts';
import type { Page, ShownLine } from '../../classic/runtime/page.ts';
import { actionBarLine, contextLine, keyLine } from './bars.ts';
import { contentsOf, isIncomplete, type SubpanelContents } from './contents.ts';
import { shareHeights } from './heights.ts';
import { FRAME_ROWS, type Subpanel, type Workspace, workspaceOf } from './subpanel.ts';
import { drawSubpanel, keepInView, type SubpanelView } from './subpanel-view.ts';

function withoutMark(line: ShownLine): ShownLine {
  return line.spans[0]?.text === '+ ' ? { ...line, spans: line.spans.with(0, { text: '  ' }) } : line;
}

function fixedHeight(session: SessionControl, subpanel: Subpanel): number | undefined {
  return subpanel.rows && (subpanel.plotLines ?? subpanel.heightIn(session));
}

/** Opens each subpanel with STATE=AUTO that the open ones leave room for. */
function openWhereRoom(session: SessionControl, { subpanels, headerLines }: Workspace): void {
  const wantedBy = (subpanel: Subpanel): number => fixedHeight(session, subpanel) ?? subpanel.mostLines;
  const shown = subpanels.filter(({ state }) => state !== 'CLOSED');
  let spare = session.rows - FRAME_ROWS - headerLines - shown.length;
  spare -= sumOf(shown, (subpanel) => (subpanel.state === 'OPEN' ? wantedBy(subpanel) : 0));
  for (const subpanel of subpanels) {
    if (subpanel.awaitsRoom && subpanel.state === 'COLLAPSED' && wantedBy(subpanel) <= spare) {
      subpanel.state = 'OPEN';
      spare -= wantedBy(subpanel);
    }
    subpanel.awaitsRoom &&= subpanel.state === 'COLLAPSED';
  }
}

/** `infoline run` shows every subpanel open, each as long as its contents while the logical screen has room. */
function viewsOf(
  session: SessionControl,
  { maximized }: Workspace,
  contents: readonly SubpanelContents[],
  headerLines: number,
): SubpanelView[] {
  const { interactive } = session.options;
  const visible = contents
    .map((each, index) => ({ ...each, number: index + 1, isMaximized: each.subpanel === maximized }))
    .filter(({ subpanel, isMaximized }) => (maximized ? isMaximized : !interactive || subpanel.state !== 'CLOSED'));
  const open = visible.filter((view) => !interactive || view.isMaximized || view.subpanel.state !== 'COLLAPSED');
  const requests = open.map(({ subpanel }) => {
    const fixed = interactive && open.length > 1 ? fixedHeight(session, subpanel) : undefined;
    return { wanted: fixed ?? subpanel.mostLines, isFixed: fixed !== undefined };
  });
  const heights = shareHeights(requests, session.rows - FRAME_ROWS - headerLines - visible.length, interactive);
  return visible.map((view) => ({ ...view, height: heights[open.indexOf(view)] ?? 0 }));
}

/** For a workspace, the function that draws it from this cycle's output. A subpanel scrolls by drawing it again. */
export function layOutWorkspace(
  session: SessionControl,
  page: Page,
  body: readonly ShownLine[],
  calls: readonly Call[],
): (() => ShownLine[]) | undefined {
  const workspace = workspaceOf(page);
  if (!workspace || session.definition !== 'OFF') return undefined;
  const { interactive } = session.options;
  const { header: wholeHeader, contents } = contentsOf(calls, body, interactive && session.unicode);
  workspace.isIncomplete = calls.some(isIncomplete);
  workspace.subpanels = contents.map(({ subpanel }) => subpanel);
  workspace.headerLines = wholeHeader.length;
  for (const { subpanel, title, lines } of contents) {
    const keepsHeight = interactive && subpanel.plotLines === undefined;
    subpanel.title = title;
    subpanel.mostLines = Math.max(keepsHeight ? subpanel.mostLines : 0, lines.length, 1);
  }
  if (interactive) openWhereRoom(session, workspace);
  if (workspace.maximized && !workspace.subpanels.includes(workspace.maximized)) workspace.maximized = undefined;
  const header = workspace.maximized ? [] : interactive ? wholeHeader.map(withoutMark) : wholeHeader;
  const views = viewsOf(session, workspace, contents, header.length);
  const cursor: Cursor | undefined = session.nextCursor ?? session.attention.cursor;
  const anchor = cursor?.anchor;
  for (const view of views) {
    view.subpanel.lines = view.lines;
    view.subpanel.height = view.height;
    if (anchor) keepInView(view, anchor);
  }
  const top = [actionBarLine(session, page), contextLine(session, workspace), ...header];
  const keys = interactive ? [keyLine(session, workspace, contents)] : [];
  return () => {
    const subpanels = views.flatMap((view) => drawSubpanel(session, view));
    const lines = [...top, ...(views.length > 0 ? subpanels : [commentLine('Every subpanel is closed.')])];
    const spare = interactive ? Math.max(0, session.rows - 1 - lines.length - keys.length) : 0;
    return [...lines, ...Array.from({ length: spare }, () => ({ spans: [] })), ...keys];
  };
}

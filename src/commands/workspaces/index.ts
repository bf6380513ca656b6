import type { ControlCall, ControlFeature } from '../../classic/runtime/control.ts';
import { unarrangedLines } from '../kit/table/unarranged.ts';
import { actionBarCommands } from './action-bar.ts';
import { switchInWorkspace, systemCommand } from './context.ts';
import { backInWorkspace, followFocus, scrollInWorkspace, subpanelControls } from './controls.ts';
import { hasSnapshots, nowCommand, readSnapshot, stepHistory } from './history.ts';
import { layOutWorkspace } from './layout.ts';
import { statusCommands } from './status.ts';
import { subpanelCommand, workspaceOf } from './subpanel.ts';
import { closeEngines, closeUnusedEngines } from './survey.ts';

function replacementFor(call: ControlCall): (() => void | Promise<void>) | undefined {
  const { session, command } = call;
  const workspace = command?.kind === 'info-line' && session.definition === 'OFF' && workspaceOf(session.page);
  if (!workspace) return undefined;
  const { name } = command;
  if (['/UP', '/DOWN', '/TOP', '/BOTTOM'].includes(name)) return scrollInWorkspace(call, workspace);
  if (name === '/SYSTEM') return switchInWorkspace(call);
  if (name === '/BACK') return backInWorkspace(call, workspace);
  if ((name === '/PREV' || name === '/NEXT') && hasSnapshots(session))
    return () => stepHistory(call, workspace, name === '/NEXT' ? 1 : -1);
  return undefined;
}

export const workspaces: ControlFeature = {
  commands: [subpanelCommand, ...subpanelControls, nowCommand, ...statusCommands, systemCommand, ...actionBarCommands],
  beforeCommand(call) {
    if (workspaceOf(call.session.page)) unarrangedLines.set(call, []);
    readSnapshot(call);
  },
  whyReadOnly: ({ page }) =>
    workspaceOf(page)?.snapshotMs === undefined
      ? undefined
      : 'This is history, so nothing can be changed. /NOW returns to current data.',
  replacementFor,
  layOut: layOutWorkspace,
  afterCycle(session, cycle) {
    followFocus(session, cycle);
    closeUnusedEngines(session);
  },
  stop: closeEngines,
  marks({ page }) {
    const { snapshotMs, isIncomplete } = workspaceOf(page) ?? {};
    return [...(snapshotMs === undefined ? [] : ['HISTORY']), ...(isIncomplete ? ['UNCHECKED'] : [])];
  },
};

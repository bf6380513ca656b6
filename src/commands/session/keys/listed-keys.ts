import type { PfKeys } from '../../../classic/input/keys.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { controls, isReplay } from '../../analysis/replay/controls.ts';
import { hasSnapshots } from '../../workspaces/history.ts';

/** What two of the replay's commands do in a workspace on a live source. */
const IN_WORKSPACE: ReadonlyMap<string, string> = new Map([
  ['/PREV', 'Workspace: earlier in history'],
  ['/NEXT', 'Workspace: later in history'],
]);

/** The PF keys that help lists. On a live source, those that only move a replay are left out. */
export function listedKeys(session: SessionContext, coversWorkspaces: boolean): PfKeys {
  if (isReplay(session)) return session.pfKeys;
  const listed = new Map(session.pfKeys);
  for (const [number, key] of session.pfKeys) {
    const [command = ''] = key.does.toUpperCase().split(' ');
    const note = coversWorkspaces && hasSnapshots(session) ? IN_WORKSPACE.get(command) : undefined;
    if (note) listed.set(number, { ...key, note });
    else if (controls.some(({ kind, name }) => kind === 'info-line' && name === command)) listed.delete(number);
  }
  return listed;
}

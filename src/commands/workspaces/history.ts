// Stepping a live workspace through the snapshots of near-term history. A replay has its own /PREV and /NEXT.

import { parseDuration } from '../../base/durations.ts';
import { Refusal, Unavailable } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import type { SessionContext } from '../../classic/runtime/context.ts';
import type { ControlCall, ControlCommand } from '../../classic/runtime/control.ts';
import { pastSnapshots } from '../../model/common/past-snapshots.ts';
import { GROUPS } from '../kit/groups.ts';
import { currentWorkspace, IN_WORKSPACES } from './controls.ts';
import { type Workspace, workspaceOf } from './subpanel.ts';

/** The snapshot that an observer's commands read. */
export class ObservedTime {
  snapshotMs: number | undefined;
}

export function hasSnapshots({ connection }: SessionContext): boolean {
  return connection.description.tables.includes(pastSnapshots.name);
}

/** Where a step leads among the snapshots' times, oldest first. Past the last is the present, at `times.length`. */
function placeAfter(call: ControlCall, times: readonly number[], fromMs: number, direction: 1 | -1): number {
  const amount = call.operands || '1';
  const firstFrom = (timeMs: number): number => times.filter((time) => time < timeMs).length;
  const here = firstFrom(fromMs);
  if (/^[1-9]\d{0,8}$/.test(amount)) return here + direction * Number(amount);
  const seconds = parseDuration(amount);
  if (seconds)
    return direction * Math.max(direction * firstFrom(fromMs + direction * seconds * 1000), direction * here + 1);
  throw new Refusal(
    `${call.command?.name} takes a number of snapshots or a duration such as 5m, not "${excerpt(amount, 20)}".`,
  );
}

export async function stepHistory(call: ControlCall, workspace: Workspace, direction: 1 | -1): Promise<void> {
  const { session } = call;
  const { snapshotMs } = workspace;
  if (session.attention.cursor?.row) session.nextCursor = session.attention.cursor;
  if (direction > 0 && snapshotMs === undefined) throw new Refusal('This is current data. /PREV steps back.');
  const { rows } = await call.read(pastSnapshots);
  const times = rows.flatMap(({ time }) => time ?? []);
  const fromMs = snapshotMs ?? session.status.timeMs;
  const place = placeAfter(call, times, fromMs, direction);
  if (direction < 0 && !times.some((time) => time < fromMs))
    throw new Refusal('There is no earlier snapshot. Near-term history takes one each minute.');
  workspace.snapshotMs = times[Math.max(0, place)];
}

/** Has a command in a workspace read the snapshot that the workspace shows. */
export function readSnapshot(call: ControlCall): void {
  const { session, command } = call;
  call.snapshotMs = session.state(ObservedTime).snapshotMs;
  const snapshotMs = command?.kind === 'info-line' ? undefined : workspaceOf(session.page)?.snapshotMs;
  if (snapshotMs === undefined) return;
  // Past figures must not count as trips or start automation, and nothing is changed on their evidence.
  if (command?.group === GROUPS.exceptions || (command?.acts?.length && !command.actionsOptional))
    throw new Unavailable('Not shown in history: it needs current data.');
  call.snapshotMs = snapshotMs;
}

export const nowCommand: ControlCommand = {
  ...IN_WORKSPACES,
  name: '/NOW',
  group: GROUPS.history,
  help: 'Returns a workspace from history to current data.',
  more: ['In a workspace on a live source, /PREV and /NEXT step through near-term history, a minute at a time.'],
  run(call) {
    currentWorkspace(call).snapshotMs = undefined;
  },
};

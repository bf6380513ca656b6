import { Refusal } from '../../../base/errors.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { queryOf, type ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { Settings } from '../../../classic/settings/settings.ts';
import { type applicationTraces, type TraceUnit, traceUnits } from '../../../model/db2/application-trace.ts';
import type { RowSelection } from '../../../model/query.ts';
import { writeInlinePairs } from '../../kit/layout/detail.ts';
import { refuseOperands } from '../../kit/operands/words.ts';

type TraceQueue = typeof applicationTraces;

export const NO_TRACE = 'Nothing has been traced. A.A starts a trace, and A.D selects a file.';

/** Where the user is within a unit of work. The three detail panels share it. */
export interface TracePosition {
  unitKey?: string | null;
  /** The zoom that it last started from. */
  zoom?: Subject;
  call: number;
  page: number;
}

export class TraceState {
  /** The file that the user last asked to view. */
  file = '';
  /** The entry of the queue that the user last zoomed on. A fast path leaves the zoom behind, but not this. */
  entry: number | undefined;
  position: TracePosition = { call: 1, page: 0 };
  /** The values typed in each request form, by command. */
  readonly forms = new Map<string, Settings>();
}

/** The entry that is numbered after the command, or was zoomed on. */
export function entryOf({ session, operands, command }: Call): number | undefined {
  if (/^\d{1,9}$/.test(operands)) return Number(operands);
  if (!/^(QUEUED)?$/i.test(operands))
    throw new Refusal(`${command?.name} takes the number of a trace, not "${operands}".`);
  const zoomed = session.page.subjects.get('TRACE');
  if (zoomed) session.state(TraceState).entry = Number(zoomed.id);
  return session.state(TraceState).entry;
}

/** How to find that entry, or else the latest. */
export function queuedTrace(call: Call): ReadOptions<TraceQueue> {
  const trace = entryOf(call);
  return trace === undefined
    ? { where: [{ field: 'kind', is: '!=', value: 'MEMORY' }], sort: ['-trace'], limit: 1 }
    : { where: { trace }, limit: 1 };
}

/** How to find the unit of work that was zoomed on, or else the longest of the latest trace. */
function chosenUnit({ session }: Call): ReadOptions<typeof traceUnits> {
  const zoomed = session.page.subjects.get('TRACEUOW');
  return zoomed ? { where: { unitKey: zoomed.id }, limit: 1 } : { sort: ['-trace', '-inDb2Time'], limit: 1 };
}

export function ofChosenUnit(call: Call): { within: { field: 'unitKey'; equals: string; of: RowSelection } } {
  return { within: { field: 'unitKey', equals: 'unitKey', of: queryOf(traceUnits, chosenUnit(call)) } };
}

export function writeThread(call: Call, unit: TraceUnit): void {
  writeInlinePairs(call, traceUnits, unit, ['plan', 'connid', 'corrid', 'authid']);
}

/** Reads the chosen unit of work and writes its thread, or why there is none. */
export async function introduceUnit(call: Call): Promise<TraceUnit | undefined> {
  refuseOperands(call);
  const [unit] = (await call.read(traceUnits, chosenUnit(call))).rows;
  const isZoomed = call.session.page.subjects.has('TRACEUOW');
  if (unit) writeThread(call, unit);
  else call.comment(isZoomed ? 'That trace has been discarded.' : NO_TRACE);
  if (unit && !isZoomed) call.comment('This is the longest unit of work of the latest trace.');
  return unit;
}

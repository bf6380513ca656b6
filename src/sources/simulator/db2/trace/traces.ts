import { Refusal } from '../../../../base/errors.ts';
import type { TraceType } from '../../../../model/db2/actions.ts';
import { matchesPattern } from '../../../../model/query.ts';
import type { TraceSpec } from '../scenario/spec.ts';
import type { Thread } from '../threads/thread.ts';

const MAX_TRACES = 32;

/** What each type of trace writes a record for, with its usual classes and destination. */
export const TRACE_KINDS = {
  STATISTICS: { writes: 'each minute', classes: '01,03,04', destination: 'SMF' },
  ACCOUNTING: { writes: 'each thread', classes: '01,02,03', destination: 'SMF' },
  AUDIT: { writes: 'each thread', classes: '07', destination: 'SMF' },
  MONITOR: { writes: 'each thread', classes: '01', destination: 'OP1' },
  PERFORMANCE: { writes: 'each statement', classes: '01,02,03', destination: 'GTF' },
  GLOBAL: { writes: 'each statement', classes: '01', destination: 'RES' },
} as const satisfies Record<TraceType, object>;

interface Db2Trace extends TraceSpec {
  readonly number: number;
  readonly startedMs: number;
  records: number;
}

function record(traces: readonly Db2Trace[], { identity }: Thread): number {
  let records = 0;
  for (const trace of traces) {
    if (trace.plan !== undefined && !matchesPattern(trace.plan, identity.plan)) continue;
    if (trace.authid !== undefined && !matchesPattern(trace.authid, identity.authid)) continue;
    trace.records++;
    records++;
  }
  return records;
}

/** Db2's own traces. Their records are counted, and those for statements cost processor time. */
export class Db2Traces {
  active: readonly Db2Trace[] = [];
  private perThread: readonly Db2Trace[] = [];
  private perStatement: readonly Db2Trace[] = [];

  start(spec: TraceSpec, startedMs: number): Db2Trace {
    let number = 1;
    while (this.active.some((trace) => trace.number === number)) number++;
    if (number > MAX_TRACES) throw new Refusal(`${MAX_TRACES} traces are active already. Stop one first.`);
    const trace = { ...spec, number, startedMs, records: 0 };
    this.keep([...this.active, trace]);
    return trace;
  }

  keep(traces: readonly Db2Trace[]): void {
    this.active = traces;
    this.perThread = traces.filter(({ type }) => TRACE_KINDS[type].writes === 'each thread');
    this.perStatement = traces.filter(({ type }) => TRACE_KINDS[type].writes === 'each statement');
  }

  /** Returns how many records it wrote. */
  recordStatement(thread: Thread): number {
    return record(this.perStatement, thread);
  }

  recordThread(thread: Thread): void {
    record(this.perThread, thread);
  }

  recordMinute(): void {
    for (const trace of this.active) if (trace.type === 'STATISTICS') trace.records++;
  }
}

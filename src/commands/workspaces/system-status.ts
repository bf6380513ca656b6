// One system's state, from what its own exception analysis and WHY report.

import { groupedBy } from '../../base/totals.ts';
import type { Observer } from '../../classic/runtime/control.ts';
import type { NotChecked } from '../../model/query.ts';
import { profileOf } from '../../model/registry.ts';
import type { System } from '../../model/source.ts';
import type { Status } from './contents.ts';
import { ObservedTime } from './history.ts';

export interface TrippedSummary {
  readonly name: string;
  /** How many things tripped it, and the message of the worst. */
  readonly subjects: number;
  readonly text: string;
}

export interface SystemStatus {
  readonly engine: string;
  /** Absent for an engine that has not said what it has. */
  readonly system: System | undefined;
  readonly status: Status;
  readonly verdict: string;
  readonly findings: readonly { readonly cause: string; readonly headline: string; readonly isRisk: boolean }[];
  /** Absent where they could not be checked, and none is known to have tripped. */
  readonly exceptions: readonly TrippedSummary[] | undefined;
  readonly notChecked: readonly NotChecked[];
}

export function unknownStatus(engine: string, system: System | undefined, reason: string): SystemStatus {
  const notChecked = [{ what: system?.id ?? engine, reason }];
  return { engine, system, status: 'UNKNOWN', verdict: 'unknown', findings: [], exceptions: undefined, notChecked };
}

/** With `snapshotMs`, only the exceptions are checked: WHY needs current data. */
export async function observeStatus(engine: string, observer: Observer, snapshotMs?: number): Promise<SystemStatus> {
  const { session } = observer;
  const { system } = session;
  session.state(ObservedTime).snapshotMs = snapshotMs;
  const lines = [`L${profileOf(system.kind).exceptionCommand}`, ...(snapshotMs === undefined ? [' WHY'] : [])];
  const calls = await observer.run(lines);
  const failure = calls.find((call) => call.failure)?.failure;
  if (failure) return unknownStatus(engine, system, failure.message);
  const [analysis, why] = calls;
  const reasons = calls.flatMap(({ notChecked, problem }) => [
    ...notChecked.map(({ reason }) => reason),
    ...(problem === undefined ? [] : [problem]),
  ]);
  if (!why) reasons.push('WHY has no verdict in history.');
  const trips = (analysis?.reports[0]?.rows ?? []).filter(({ test }) => !test);
  const exceptions = [...groupedBy(trips, ({ name }) => String(name))].map(([name, own]) => ({
    name,
    subjects: own.length,
    text: String(own[0]?.text ?? ''),
  }));
  const isChecked = analysis?.problem === undefined && analysis?.notChecked.length === 0;
  const verdict = String(why?.reports[0]?.summary?.verdict ?? 'unknown');
  const isKnown = verdict === 'healthy' && reasons.length === 0;
  const hasWarning = verdict === 'risk' || exceptions.length > 0;
  return {
    engine,
    system,
    status: verdict === 'trouble' ? 'CRITICAL' : hasWarning ? 'WARNING' : isKnown ? 'OK' : 'UNKNOWN',
    verdict,
    findings: (why?.reports[0]?.rows ?? []).map(({ cause, headline, kind }) => ({
      cause: String(cause).toUpperCase(),
      headline: String(headline),
      isRisk: kind === 'risk',
    })),
    exceptions: isChecked || exceptions.length > 0 ? exceptions : undefined,
    notChecked: [...new Set(reasons)].map((reason) => ({ what: system.id, reason })),
  };
}

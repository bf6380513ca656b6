import * as v from 'valibot';
import type { Call } from '../../../classic/runtime/call.ts';
import { type Period, startOf } from '../../../model/common/history.ts';
import { type Condition, equals } from '../../../model/query.ts';
import { parameters, periodIn, stamp, writePairs } from '../../analysis/history/queries.ts';
import {
  ALL_FILTERS,
  boundsOf,
  conditionsFrom,
  type HistoryFilter,
  reportInterval,
  SUMMARY_FILTERS,
  type TimeBounds,
} from './filter-settings.ts';

const group = v.pipe(v.string(), v.parseJson(), v.array(v.tuple([v.string(), v.nullable(v.string())])));

/** What a thread history panel covers: the options of HAFL, narrowed by the zooms that led to it. */
export interface HistoryScope {
  readonly bounds: TimeBounds;
  /** The time, and the filters that the totals can apply. */
  readonly summary: readonly Condition[];
  /** The time, and all filters. */
  readonly detail: readonly Condition[];
  /** The values of the row that was zoomed on. */
  readonly chosen: readonly (readonly [string, string | null])[];
}

export async function scopeOf({ session }: Call): Promise<HistoryScope> {
  // A time with no date is today's, and the first cycle does not yet know what day it is.
  if (session.status.timeMs === 0) await session.batch.touch();
  const { subjects } = session.page;
  const period = subjects.get('PERIOD');
  const bounds = period ? periodIn(period.id) : boundsOf(session);
  const zoomed = v.safeParse(group, subjects.get('HISTGROUP')?.id);
  const chosen = zoomed.success ? zoomed.output : [];
  const ofChosen = chosen.map(([field, value]): Condition => equals(field, value));
  const time = parameters({ ...bounds });
  return {
    bounds,
    chosen,
    summary: [
      ...time,
      ...conditionsFrom(session, SUMMARY_FILTERS),
      ...ofChosen.filter(({ field }) => field !== 'corrid'),
    ],
    detail: [...time, ...conditionsFrom(session, ALL_FILTERS), ...ofChosen],
  };
}

function periodOf({ from, to, ago = 0, lasting }: TimeBounds, nowMs: number): Period {
  const start = from ?? startOf(nowMs, ago);
  return {
    from: start,
    to: Math.max(start, Math.min(nowMs, to ?? (lasting === undefined ? nowMs : start + lasting * 1000))),
  };
}

/** The two lines at the head of a panel. Call it after a read, which brings the time up to date. */
export function writeScope(call: Call, { bounds, chosen }: HistoryScope, filters: readonly HistoryFilter[]): void {
  const { session } = call;
  const { from, to } = periodOf(bounds, session.status.timeMs);
  const filtered = conditionsFrom(session, filters).length > 0;
  const names = chosen.map(([, value]) => value).join(' ');
  writePairs(call, [
    ['Report Interval:', `${session.settings.get(reportInterval)} mins`, 36],
    ['Start:', stamp(call, from, true), 0],
  ]);
  writePairs(call, [
    ['Report Filtered:', `${filtered ? 'YES' : 'NO'}${names && `, only ${names}`}`, 36],
    ['End:  ', stamp(call, to, true), 0],
  ]);
}

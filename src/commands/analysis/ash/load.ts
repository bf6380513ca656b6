import { Refusal } from '../../../base/errors.ts';
import { sumOf } from '../../../base/totals.ts';
import { fit, showable } from '../../../classic/display/cells.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { ashLoad, ashPeriod, type Dimension, MAX_ASH_ROWS, NO_VALUE, OTHER_VALUES } from '../../../model/common/ash.ts';
import { ratio, text } from '../../../model/field.ts';
import { extendTable, type RowOf } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { explainColumns, type TableLayout, writeList } from '../../kit/layout/table.ts';
import {
  agoIn,
  dimensionsOf,
  headingOf,
  instantIn,
  lengthText,
  periodText,
  read,
  type Scope,
  scopeOf,
  subjectFor,
  tryRead,
} from './scope.ts';

export const NOT_SAMPLED = 'This engine keeps no session history. Its source has none, or it is an earlier release.';
const BAR_WIDTH = 10;

const shown = extendTable(ashLoad, {
  bar: text('Load', 'The share as a bar: one # for each 10%.', BAR_WIDTH),
  compared: ratio('Compared', 'With VS: average active sessions in the other period.', { width: 8, decimals: 2 }),
  change: ratio('Change', 'With VS: the average, less that of the other period.', { width: 7, decimals: 2 }),
});
type LoadRow = RowOf<typeof shown>;
type Layout = TableLayout<typeof shown>;

const ONE_PERIOD: Layout = {
  from: shown,
  columns: ['average', 'share', 'bar', 'name'],
  also: ['seconds'],
  empty: 'No session was active in the samples of this period.',
};
const TWO_PERIODS: Layout = { ...ONE_PERIOD, columns: ['average', 'compared', 'change', 'share', 'name'] };

interface Load {
  readonly from: number;
  readonly to: number;
  readonly sampled: number;
  /** Null if it is not known. */
  readonly average: number | null;
  readonly rows: readonly LoadRow[];
}

async function loadOf(call: Call, scope: Scope): Promise<Load> {
  // Where no load was seen and some may have been missed, the engine gives a reason in place of an empty list.
  const [found, [period]] = await Promise.all([tryRead(call, ashLoad, scope), read(call, ashPeriod, scope)]);
  if ('reason' in found) call.couldNotCheck({ what: 'session history', reason: found.reason });
  const rows = 'rows' in found ? found.rows : undefined;
  const average = rows ? sumOf(rows, (row) => row.average) : null;
  return { from: period?.from ?? 0, to: period?.to ?? 0, sampled: period?.sampled ?? 0, average, rows: rows ?? [] };
}

function comparedPeriod(call: Call, { from, to }: Load, typed: string): Pick<Scope, 'from' | 'to'> {
  const ago = typed.toUpperCase() === 'PREVIOUS' ? to - from : agoIn(typed);
  const start = ago === undefined ? instantIn(call, 'VS', typed, call.session.status.timeMs) : from - ago;
  if (start <= 0) throw new Refusal('VS is too long ago.');
  return { from: start, to: start + to - from };
}

/** The largest change first. */
function comparedRows(load: Load, other: Load): LoadRow[] {
  const byName = ({ rows }: Load): Map<LoadRow['name'], LoadRow> => new Map(rows.map((row) => [row.name, row]));
  const [own, others] = [byName(load), byName(other)];
  // A value that a period does not list had no load there, unless that list was cut or nothing is known.
  const unlisted = ({ average, rows }: Load): number | null =>
    average === null || rows.length >= MAX_ASH_ROWS ? null : 0;
  const rows = [...new Set([...own.keys(), ...others.keys()])].map((name) => {
    const none = unlisted(load);
    const row = own.get(name) ?? { name, average: none, share: none, seconds: none };
    const [average = null, compared = null] = [row.average, others.get(name)?.average ?? unlisted(other)];
    return { ...row, compared, change: average === null || compared === null ? null : average - compared };
  });
  return rows.sort((a, b) => Math.abs(b.change ?? 0) - Math.abs(a.change ?? 0));
}

function writePeriod(call: Call, label: string, { from, to, sampled, average }: Load): void {
  const length = (to - from) / 1000;
  const coverage = sampled < length ? `${lengthText(sampled)} of ${lengthText(length)}` : lengthText(length);
  const load = `average active ${average === null ? 'N/A' : average.toFixed(2)}`;
  call.paragraph(`${label}${periodText(call, from, to)}, sampled ${coverage}, ${load}`, 'label');
}

function writeFilters(call: Call, { filters }: Scope): void {
  for (const { field, is, value } of filters) {
    const filter = `${headingOf(call, field)} ${is === 'unlike' ? '<>' : '='} ${showable(value)}`;
    call.line(fit(filter, call.width).trimEnd(), 'title');
  }
}

/** A row zooms to the next dimension that is not yet fixed. A wait class is followed by its waits, and not the reverse. */
function zoomFor(call: Call, scope: Scope, by: Dimension, name: string): Subject | undefined {
  const filters = [...scope.filters, { field: by, is: '=', value: name } as const];
  const isUnblocked = filters.some(({ field, value }) => field === 'blocker' && value === NO_VALUE);
  const next = dimensionsOf(call).find(
    ({ id }) =>
      id !== 'class' &&
      !(id === 'blockerStatement' && isUnblocked) &&
      !filters.some(({ field, is, value }) => field === id && (is === '=' || (is === 'like' && !value.includes('*')))),
  );
  return next && name !== OTHER_VALUES
    ? subjectFor({ ...scope, by: next.id, filters }, name, `${by} ${name}`)
    : undefined;
}

export const loadCommand = major('history', {
  name: 'ASH',
  ours: true,
  help: 'Active session history: average active sessions over a period, by wait, statement or another dimension.',
  usage: 'ASH [BY=dimension] [FROM=time] [TO=time] [VS=time | VS=PREVIOUS] [dimension=pattern ...]',
  more: [
    'Sessions are sampled every second. The default is by wait, over the last five minutes or as much as was sampled. An average counts only the seconds that were sampled.',
    'PostgreSQL has WAIT, CLASS, STATEMENT, APPLICATION, BLOCKER, BLOCKERSQL, USER, DATABASE and CLIENT. Db2 has WAIT, CLASS, STATEMENT, PLAN, BLOCKER, BLOCKERSQL, AUTHID, CONNID and PACKAGE. IMS has WAIT, CLASS, TRANSACTION, BLOCKER, PSB, DATABASE and LTERM.',
    'Each is also a filter, with * and ?, as in CLASS=Lock or USER<>batch*. A time is 14:05, 14:05:30, 2026-01-05T14:05, or how long ago, such as 10m.',
    'VS compares with a period of the same length: VS=PREVIOUS is the one just before, VS=1d is a day earlier, and VS=09:00 begins then.',
    'A zoom on a row keeps the period and the row, and cuts by the next dimension: wait, statement, application, blocker.',
  ],
  reads: [ashLoad, ashPeriod],
  unavailableMessage: NOT_SAMPLED,
  explains: explainColumns({ ...ONE_PERIOD, wide: ['compared', 'change'] }),
  async run(call) {
    const { scope, zoomedBy, given } = await scopeOf(call, ['VS']);
    const by = scope.by ?? zoomedBy ?? 'wait';
    const load = await loadOf(call, { ...scope, by });
    const versus = given.get('VS');
    const other =
      versus === undefined ? undefined : await loadOf(call, { ...scope, by, ...comparedPeriod(call, load, versus) });
    writePeriod(call, '', load);
    if (other) writePeriod(call, 'VS ', other);
    writeFilters(call, scope);
    const barOf = ({ share }: LoadRow): string => '#'.repeat(Math.round(((share ?? 0) * BAR_WIDTH) / 100));
    const rows = other ? comparedRows(load, other) : load.rows.map((row) => ({ ...row, bar: barOf(row) }));
    const fixed = { ...scope, from: load.from, to: load.to };
    const layout: Layout = {
      ...(other ? TWO_PERIODS : ONE_PERIOD),
      ...(scope.filters.length > 0 && { empty: 'No sampled session matches the filters in this period.' }),
      headings: { name: headingOf(call, by) },
      zoomOf: ({ name }) => zoomFor(call, fixed, by, name ?? NO_VALUE),
    };
    writeList(call, layout, rows, other ? '' : '-average');
    const report = call.reports.pop();
    const { from, to, sampled, average } = load;
    const compared = other && { comparedFrom: other.from, comparedTo: other.to, comparedSampled: other.sampled };
    const fields = ['name', 'average', 'share', 'seconds', ...(other ? ['compared', 'change'] : [])];
    call.report(fields, report?.rows ?? [], { ...report?.summary, by, from, to, sampled, average, ...compared });
    if (Math.max(load.rows.length, other?.rows.length ?? 0) >= MAX_ASH_ROWS)
      call.leaveOut(`A period lists at most ${MAX_ASH_ROWS} values, and adds up the rest as ${OTHER_VALUES}.`);
  },
});

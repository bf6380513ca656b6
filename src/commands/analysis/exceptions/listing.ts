// The lines of the exceptions that trip: grouped, and the worst first.

import { groupedBy } from '../../../base/totals.ts';
import { fit, showable, widthOf } from '../../../classic/display/cells.ts';
import { type Line, type LineRegion, MARGIN, outputLine } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { type Exception, isHigh, subjectOfTrip, type Trip } from '../../../model/exception.ts';
import { labelOf } from '../../../model/field.ts';
import type { SystemKind } from '../../../model/source.ts';
import { MAX_TRIPS } from './analysis.ts';
import { groupOf, groupsOf } from './catalogue.ts';
import { messageLines, regionsFor } from './messages.ts';
import { optionsOf } from './options.ts';
import type { TrippedException } from './records.ts';
import { takesRules } from './thread-rules.ts';

/** An exception with this many subjects has one message for all. */
const LEAST_GROUPED = 3;
const LINES_OF_NAMES = 2;
/** Console messages differ in their text, so they are listed and not grouped. */
const MOST_MESSAGES = 10;
const INDENT = '     ';
/** Deeper than a thread's heading, which belongs to the message below it. */
const NAMES_INDENT = '       ';

/** The worst figure as a multiple of its threshold. An event, such as a stopped database, outranks any figure. */
function severityOf({ settings }: SessionContext, { exception, trips: [worst] }: TrippedException): number {
  const { limit } = exception;
  if (!limit) return Number.MAX_VALUE;
  if (!worst || worst.value === null) return 0;
  const threshold = exception.ownThreshold?.(worst.row) ?? settings.get(optionsOf(exception).threshold);
  const [larger, smaller] = isHigh(limit) ? [worst.value, threshold] : [threshold, worst.value];
  return larger / (smaller || 1);
}

/** An order that the user has set with LEXC or POSITION is kept. */
function worstFirst(session: SessionContext, findings: readonly TrippedException[]): readonly TrippedException[] {
  if (findings.some(({ exception }) => session.settings.get(optionsOf(exception).position) > 0)) return findings;
  return findings.toSorted((a, b) => severityOf(session, b) - severityOf(session, a));
}

function threadHeading(exception: Exception, { row }: Trip): string {
  const { table, subject = [] } = exception;
  return subject
    .map((id) => `${(table.fields[id] ? labelOf(table.fields[id]) : id).toUpperCase()}=${row[id] ?? ''}`)
    .join('  ');
}

/** What an exception trips for, in the plural: the last word of its table's name, as in `imsRegions`. */
function subjectsWord({ table }: Exception): string {
  return table.name
    .replace(/^.*(?=[A-Z])/, '')
    .toLowerCase()
    .replace(/^(?!.*s$).*/, 'items');
}

function shortName(exception: Exception, trip: Trip): string {
  const { plan, corrid } = trip.row;
  return showable(takesRules(exception) && plan && corrid ? `${plan} ${corrid}` : subjectOfTrip(exception, trip));
}

/** The subjects' names in columns, the worst first. Each zooms to its subject. */
function nameLines(call: Call, { exception, trips }: TrippedException, orMore: string): Line[] {
  const room = call.width - NAMES_INDENT.length;
  const names = trips.map((trip) => shortName(exception, trip));
  const cell = Math.min(room, Math.max(16, ...names.map(widthOf)) + 2);
  const perLine = Math.floor(room / cell);
  const shown = trips.length > perLine * LINES_OF_NAMES ? perLine * LINES_OF_NAMES - 1 : trips.length;
  const cells = [
    ...names.slice(0, shown),
    ...(shown < trips.length ? [`and ${trips.length - shown}${orMore} others`] : []),
  ];
  const lines: Line[] = [];
  for (let first = 0; first < cells.length; first += perLine) {
    const regions = trips.slice(first, Math.min(shown, first + perLine)).flatMap((trip, index): LineRegion[] => {
      const from = MARGIN + NAMES_INDENT.length + index * cell;
      // The help and the first zoom, which is to the subject if it has a screen.
      return regionsFor(call.session, exception, trip)
        .slice(0, 2)
        .map((region) => ({ ...region, from, to: from + cell }));
    });
    const text = cells.slice(first, first + perLine).map((name) => fit(name, cell));
    lines.push(outputLine([{ text: NAMES_INDENT + text.join('').trimEnd() }], { regions }));
  }
  return lines;
}

/** The messages of one group of exceptions. Those of a single thread stand together below its names. */
function groupLines(call: Call, findings: readonly TrippedException[]): Line[] {
  const blocks = new Map<unknown, Line[]>();
  for (const finding of findings) {
    const { exception, state, trips } = finding;
    const [worst] = trips;
    const orMore = trips.length === call.rowsWanted(MAX_TRIPS) ? ' or more' : '';
    if (worst && trips.length >= LEAST_GROUPED && !exception.table.log && subjectOfTrip(exception, worst) !== '') {
      const count = `${trips.length}${orMore} ${subjectsWord(exception)}: `;
      const lines = messageLines(
        call,
        exception,
        worst,
        state === 'TEST',
        (text) => `${count}${text} (${exception.limit ? 'worst' : 'first'})`,
      );
      blocks.set(exception, [...lines, ...nameLines(call, finding, orMore)]);
      continue;
    }
    for (const trip of trips.slice(0, MOST_MESSAGES)) {
      const id = takesRules(exception) && exception.zoom ? trip.row[exception.zoom.id] : undefined;
      const regions = regionsFor(call.session, exception, trip);
      const heading =
        id === undefined
          ? []
          : [outputLine([{ text: INDENT + threadHeading(exception, trip), style: 'heading' }], { regions })];
      blocks.set(id ?? trip, [
        ...(blocks.get(id ?? trip) ?? heading),
        ...messageLines(call, exception, trip, state === 'TEST'),
      ]);
    }
    const others = `${exception.name} trips for ${trips.length - MOST_MESSAGES}${orMore} others too.`;
    if (trips.length > MOST_MESSAGES) blocks.set(exception, [outputLine([{ text: others, style: 'comment' }])]);
  }
  return [...blocks.values()].flat();
}

/** Each group of exceptions under its heading, that with the worst exception first. */
export function exceptionLines(call: Call, kind: SystemKind, findings: readonly TrippedException[]): Line[] {
  const { session } = call;
  const names = groupsOf(session, kind);
  return [...groupedBy(worstFirst(session, findings), ({ exception }) => groupOf(session, exception))].flatMap(
    ([code, own]) => {
      const heading = `===== ${names.get(code) ?? 'OTHER'} EXCEPTIONS `.padEnd(Math.min(call.width, 100), '=');
      return [outputLine([{ text: heading, style: 'rule' }]), ...groupLines(call, own)];
    },
  );
}

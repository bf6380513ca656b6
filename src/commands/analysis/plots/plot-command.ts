import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { groupedBy, mostOf } from '../../../base/totals.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ConditionOn } from '../../../classic/runtime/read-options.ts';
import { pastValues } from '../../../model/common/past-values.ts';
import { type Field, labelOf } from '../../../model/field.ts';
import { major } from '../../kit/groups.ts';
import { scaled, shortDuration } from '../../kit/layout/values.ts';
import { keywordsIn } from '../../kit/operands/keywords.ts';
import { zoomedHere } from '../../kit/operands/subject.ts';
import { chooseFields, PLOTTED, type PlottedField } from './catalog.ts';
import { frameOf, MAX_LINES, type PlotPoint, type Series, SHORTEST_AXIS_MS, spanOf, writePlot } from './plot.ts';

const LONGEST_SECONDS = 31 * 86_400;
const USUAL_SECONDS = 1800;

type PlotUnit = 'time' | 'percent' | 'bytes' | 'number';

/** A counter is drawn as a rate, and a timer as a percentage of elapsed time. */
function unitOf({ type, cumulative }: Field, asTotal: boolean): PlotUnit {
  if (type === 'duration') return cumulative && !asTotal ? 'percent' : 'time';
  return type === 'percent' || type === 'bytes' ? type : 'number';
}

function figure(value: number, width: number): string {
  const size = Math.abs(value);
  const text = scaled(value, width, size >= 100 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 4);
  return /\.\d+$/.test(text) ? text.replace(/\.?0+$/, '') : text;
}

const FORMATS: Readonly<Record<PlotUnit, (value: number, width: number) => string>> = {
  time: (value) => (value < 0 ? `-${shortDuration(-value)}` : shortDuration(value)),
  percent: (value, width) => `${figure(value, width - 1)}%`,
  bytes: (value, width) => scaled(value, Math.min(width, 6), 0, 1024),
  number: figure,
};

interface PlotLine extends Series {
  readonly field: string;
  readonly row: string;
}

async function linesOf(
  call: Call,
  { table, id, field }: PlottedField,
  more: readonly ConditionOn<typeof pastValues>[],
  asTotal: boolean,
): Promise<PlotLine[]> {
  const { rows } = await call.read(pastValues, {
    fields: ['row', 'time', 'value', 'rate'],
    where: [{ field: 'table', is: '=', value: table.name }, { field: 'field', is: '=', value: id }, ...more],
  });
  const growth = field.cumulative && !asTotal;
  const scale = growth && field.type === 'duration' ? 100 : 1;
  const pointOf = (row: (typeof rows)[number]): PlotPoint => {
    const value = (growth ? row.rate : row.value) ?? null;
    return { timeMs: row.time ?? 0, value: value === null ? null : value * scale };
  };
  const byRow = groupedBy(rows, ({ row }) => row ?? '');
  const label = `${labelOf(field)}${growth && scale === 1 ? '/s' : ''}`;
  return [...byRow].map(([row, own]) => ({ field: `${table.name}.${id}`, row, name: label, points: own.map(pointOf) }));
}

/** Each line is named for what sets it apart from the others: its row, its field, or both. */
function named(lines: readonly PlotLine[]): PlotLine[] {
  const severalFields = new Set(lines.map(({ field }) => field)).size > 1;
  const severalRows = new Set(lines.map(({ row }) => row)).size > 1;
  // The row of all work in the response time tables has the same word for both parts of its key.
  const brief = (row: string): string => row.replace(/^(\S+) \1\b/, '$1');
  return lines.map((line) => ({
    ...line,
    name: severalRows && line.row ? `${brief(line.row)}${severalFields ? ` ${line.name}` : ''}` : line.name,
  }));
}

function peakOf({ points }: Series): number {
  return mostOf(points, ({ value }) => value, Number.NEGATIVE_INFINITY);
}

/** On the screen that is the zoom for the listings, PLOT alone takes what was zoomed on. */
function operandsOf(call: Call): string {
  const { operands } = call;
  const zoomed = zoomedHere(call, PLOTTED);
  return zoomed !== undefined && /^(\w+=|$)/.test(operands) ? `${zoomed} ${operands}` : operands;
}

export const plot = major('history', {
  name: 'PLOT',
  ours: true,
  help: 'Draws numeric fields over time, from near-term history or from the recording that is being replayed.',
  usage: 'PLOT [table[.]field ...] [KEY=pattern] [FOR=30m] [ROWS=n] [AS=TOTAL] [TITLE="text"]',
  more: [
    'Alone it lists the tables, with a table its fields, and with a pattern such as *lock* the fields that match. Zoom on a row of a list to go on.',
    'A table with many rows has a line for each of the six highest. KEY= chooses rows by name, with * and ?, and | between alternatives.',
    'A counter is drawn as a rate per second and a timer as a percentage of elapsed time, unless AS=TOTAL. ROWS=1/3 takes a third of the screen. A gap is a time without data.',
    'TITLE= is for dashboards: the title and the legend stand in place of the command, and n plots with ROWS=1/n fill the window.',
  ],
  reads: [pastValues],
  async run(call) {
    const { keywords, words } = keywordsIn(call, operandsOf(call), ['KEY', 'FOR', 'ROWS', 'AS', 'TITLE']);
    const span = keywords.get('FOR');
    const seconds = span === undefined ? USUAL_SECONDS : spanOf(span, LONGEST_SECONDS, '31d');
    const frame = frameOf(call, keywords);
    const form = keywords.get('AS')?.toUpperCase() ?? 'RATE';
    if (form !== 'RATE' && form !== 'TOTAL') throw new Refusal(`AS must be RATE or TOTAL, not "${excerpt(form, 20)}".`);
    const keys = keywords.get('KEY')?.split('|') ?? [];
    const chosen = chooseFields(call, words);
    if (chosen.length === 0) return;
    if (Math.max(chosen.length, keys.length) > MAX_LINES) throw new Refusal(`A plot has ${MAX_LINES} lines at most.`);
    const [unit = 'number', otherUnit] = new Set(chosen.map(({ field }) => unitOf(field, form === 'TOTAL')));
    if (otherUnit) throw new Refusal(`One axis cannot show both ${unit} and ${otherUnit}: use a PLOT for each.`);

    const where: ConditionOn<typeof pastValues>[] = [
      { field: 'age', is: '<=', value: seconds },
      ...keys.map((value) => ({ field: 'row', is: 'like', value }) as const),
    ];
    const all = (await Promise.all(chosen.map((one) => linesOf(call, one, where, form === 'TOTAL')))).flat();
    const lines = all.filter((line) => peakOf(line) > Number.NEGATIVE_INFINITY);
    const highest = lines.toSorted((a, b) => peakOf(b) - peakOf(a)).slice(0, MAX_LINES);
    const series = named(lines.filter((line) => highest.includes(line)));
    call.report(
      ['field', 'row', 'time', 'value'],
      series.flatMap(({ field, row, points }) =>
        points.map(({ timeMs, value }) => ({ field, row, time: timeMs, value })),
      ),
    );
    if (operandsOf(call) !== call.operands) call.beside(` >> ${words.join(' ')} <<`, 'status');
    if (series.length === 0) {
      const why = keys.length > 0 ? `No row like ${keys.join(' or ')} has had a value` : 'It has had no value';
      return call.comment(`${why} in this time: history is still too short, or this source does not measure it.`);
    }
    const toMs = call.session.status.timeMs;
    const firstMs = Math.min(toMs - SHORTEST_AXIS_MS, ...series.map(({ points }) => points[0]?.timeMs ?? toMs));
    await writePlot(call, {
      series,
      fromMs: span === undefined ? firstMs : toMs - seconds * 1000,
      toMs,
      ...frame,
      format: FORMATS[unit],
    });
    if (series.length < lines.length) call.comment(`The highest ${series.length} are drawn. KEY= chooses others.`);
  },
});

import { DURATION_FORM, parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { numberTyped } from '../../../base/ranges.ts';
import { clockAt, offsetsOf, type TimeZone } from '../../../base/time-zone.ts';
import { fit, showable, widthOf } from '../../../classic/display/cells.ts';
import { type Colour, outputLine, type Span, textOf } from '../../../classic/display/styled.ts';
import { formatDay, formatTime } from '../../../classic/display/times.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { roundUp } from '../../kit/layout/scale.ts';
import { linesInSubpanel } from '../../workspaces/subpanel.ts';
import { dotAt, MARKS, type PlotCell, type PlotPosition, paintPlainly, type Strokes } from './picture.ts';

export const MAX_LINES = MARKS.length;
/** Unless a span is asked for, the axis begins with the data, but is no shorter than this. */
export const SHORTEST_AXIS_MS = 60_000;
const COLOURS: readonly Colour[] = ['green', 'yellow', 'turquoise', 'pink', 'white', 'red'];
const LABEL_WIDTH = 6;
const ROWS = { least: 3, most: 40 };
const USUAL_ROWS = 17;
const ROWS_WHEN_PRINTED = 30;
/** What a panel's banner takes, and what a plot's command, axis and legend take. */
const LINES_OF_A_PANEL = 7;
const LINES_AROUND = 4;
/** The same for a dashboard: the INFO-line and the compact banner, and a plot's title and axis. */
const LINES_OF_A_DASHBOARD = 4;
const LINES_AROUND_TITLED = 2;
const LEAST_TITLED_ROWS = 2;
const LONGEST_TITLE = 40;
const TIME_STEPS = [5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];

export interface PlotPoint {
  readonly timeMs: number;
  /** Null breaks the line. */
  readonly value: number | null;
}

export interface Series {
  readonly name: string;
  /** Oldest first. */
  readonly points: readonly PlotPoint[];
}

/** A plot's height, and its title if it is part of a dashboard. */
interface PlotFrame {
  readonly rows: number;
  readonly title?: string;
}

interface Plot extends PlotFrame {
  readonly series: readonly Series[];
  readonly fromMs: number;
  readonly toMs: number;
  /** Formats a value in at most `width` characters. */
  format(value: number, width: number): string;
  /** A threshold to mark with a dashed line, if it is within the scale. */
  readonly limit?: number | null | undefined;
}

/** The height from `ROWS=`. Without it, a plot grows with the terminal; `ROWS=1/3` shares the screen among three. */
function rowsOf(call: Call, typed: string | undefined, titled: boolean): number {
  const { session } = call;
  const inSubpanel = typed === undefined ? linesInSubpanel(call) : undefined;
  if (inSubpanel !== undefined) return Math.max(LEAST_TITLED_ROWS, inSubpanel - LINES_AROUND_TITLED);
  const [, parts] = /^1\/([1-9])$/.exec(typed ?? '') ?? [];
  if (typed !== undefined && parts === undefined) return numberTyped('ROWS', typed, ROWS);
  const height = session.options.interactive ? session.rows : ROWS_WHEN_PRINTED;
  if (titled && parts) return Math.floor((height - LINES_OF_A_DASHBOARD) / Number(parts)) - LINES_AROUND_TITLED;
  const room = height - LINES_OF_A_PANEL;
  const rows = parts ? Math.floor(room / Number(parts)) - LINES_AROUND : Math.min(USUAL_ROWS, room - LINES_AROUND - 2);
  return Math.max(ROWS.least + 1, Math.min(ROWS.most, rows));
}

/** Reads `ROWS=` and `TITLE=`. A title is written at once, in place of the command's line. */
export function frameOf(call: Call, keywords: ReadonlyMap<string, string>): PlotFrame {
  // A subpanel has a title of its own, and little room.
  const title = keywords.get('TITLE') ?? (linesInSubpanel(call) === undefined ? undefined : '');
  const rows = rowsOf(call, keywords.get('ROWS'), title !== undefined);
  if (title === undefined) return { rows };
  if (widthOf(title) > LONGEST_TITLE) throw new Refusal(`TITLE may have ${LONGEST_TITLE} characters at most.`);
  call.hidesLine = true;
  call.line(title, 'title');
  return { rows, title };
}

export function spanOf(typed: string, most: number, mostText: string): number {
  const seconds = parseDuration(typed);
  if (seconds === undefined) throw new Refusal(`FOR must be ${DURATION_FORM}, not "${excerpt(typed, 20)}".`);
  if (seconds < 30 || seconds > most) throw new Refusal(`FOR must be 30s to ${mostText}, not "${excerpt(typed, 20)}".`);
  return seconds;
}

function valuesOf({ points }: Series): number[] {
  return points.flatMap(({ value }) => value ?? []);
}

function strokesOf({ points }: Series, place: (timeMs: number, value: number) => PlotPosition): Strokes {
  const strokes: PlotPosition[][] = [[]];
  for (const { timeMs, value } of points) {
    if (value === null) strokes.push([]);
    else strokes.at(-1)?.push(place(timeMs, value));
  }
  return strokes;
}

/** Joins the cells of one colour. `blank` gives what an empty cell shows. */
function spansOf(cells: readonly PlotCell[], blank: (column: number) => string): Span[] {
  const spans: { text: string; style: Span['style'] }[] = [];
  for (const [column, cell] of cells.entries()) {
    const style = cell ? COLOURS[cell.series] : 'rule';
    const last = spans.at(-1);
    const text = cell?.char ?? blank(column);
    if (last?.style === style && last) last.text += text;
    else spans.push({ text, style });
  }
  return spans;
}

/** The instants at which the system's clock read a whole number of steps, on either side of a change of its offset. */
function ticksOf(fromMs: number, toMs: number, stepMs: number, zone: TimeZone): number[] {
  const ticks: number[] = [];
  for (const zoneMs of offsetsOf(zone).map((minutes) => minutes * 60_000)) {
    for (let timeMs = Math.ceil((fromMs + zoneMs) / stepMs) * stepMs - zoneMs; timeMs <= toMs; timeMs += stepMs)
      if (clockAt(zone, timeMs) === timeMs + zoneMs) ticks.push(timeMs);
  }
  return ticks.sort((a, b) => a - b);
}

/** The base line with its ticks, and below it the times of the ticks. */
function timeAxis({ fromMs, toMs, title }: Plot, columns: number, zone: TimeZone): [string, string] {
  const spanSeconds = (toMs - fromMs) / 1000;
  const days = 86_400 * Math.ceil((spanSeconds * 11) / columns / 86_400);
  const stepMs = 1000 * (TIME_STEPS.find((seconds) => (seconds * columns) / spanSeconds >= 11) ?? days);
  const base = Array.from({ length: columns }, () => '-');
  let times = '';
  for (const timeMs of ticksOf(fromMs, toMs, stepMs, zone)) {
    const column = Math.round(((timeMs - fromMs) / (toMs - fromMs)) * (columns - 1));
    const clock = formatTime(timeMs, zone).slice(0, stepMs < 60_000 ? 8 : 5);
    const text = stepMs >= 86_400_000 ? formatDay(timeMs, zone) : clock;
    const start = LABEL_WIDTH + 2 + Math.min(column - (text.length >> 1), columns + 1 - text.length);
    base[column] = '+';
    if (start > Math.max(times.length, title === undefined ? 0 : LABEL_WIDTH + 1)) times = times.padEnd(start) + text;
  }
  return [`${' '.repeat(LABEL_WIDTH)} +${base.join('')}`, times];
}

/** The base line with the times written into it. */
function axisInOneLine([base, times]: [string, string]): Span[] {
  return [...base.padEnd(times.length)].map((char, column): Span => {
    const digit = column > LABEL_WIDTH + 1 ? times.charAt(column).trim() : '';
    return digit ? { text: digit, style: 'label' } : { text: char, style: 'rule' };
  });
}

/** Each series with its mark and its latest value; alone, it has room for its range too. */
function writeLegend(call: Call, plot: Plot, limitShown: boolean): void {
  const items = plot.series.map((series, index): Span => {
    const values = valuesOf(series);
    const show = (value: number | null | undefined): string =>
      value === null || value === undefined ? 'N/A' : plot.format(value, 8);
    const range = `  (low ${show(Math.min(...values))}, high ${show(Math.max(...values))})`;
    const latest = `${show(series.points.at(-1)?.value)}${plot.series.length === 1 && values.length > 0 ? range : ''}`;
    const name = fit(showable(series.name), Math.max(8, call.width - latest.length - 4)).trimEnd();
    return { text: `${MARKS.charAt(index)} ${name}: ${latest}`, style: COLOURS[index] };
  });
  if (plot.limit)
    items.push({ text: `${limitShown ? '- - ' : ''}limit: ${plot.format(plot.limit, 8)}`, style: 'comment' });
  // A title's line is written again, with the legend beside it.
  const title = plot.title === undefined ? undefined : call.output.shift();
  let line: Span[] = title && plot.title ? [...title.spans.slice(1), { text: '  ' }] : [];
  for (const item of items) {
    if (line.length > 0 && widthOf(textOf({ spans: [...line, item] })) > call.width) {
      call.write(line);
      line = [];
    }
    line.push(item, { text: title ? '  ' : '   ' });
  }
  call.write(line.slice(0, -1));
}

/** Draws a plot as output lines, so that it scrolls and resizes. Braille lines carry a plain form for logs. */
export async function writePlot(call: Call, plot: Plot): Promise<void> {
  const { session } = call;
  const { series, fromMs, toMs, limit, title } = plot;
  const values = series.flatMap(valuesOf);
  const bound = (value: number): number => (value > 0 ? roundUp(value, [1, 1.5, 2, 3, 4, 5, 6, 8]) : 0);
  const bottom = -bound(-Math.min(0, ...values));
  const top = bound(Math.max(0, ...values)) || (bottom < 0 ? 0 : 1);
  const limitShown = !!limit && limit <= top;
  if (title !== undefined) writeLegend(call, plot, limitShown);
  // A legend of several lines takes them from the plot, so that a dashboard still fits.
  const rows =
    title === undefined
      ? plot.rows
      : Math.max(LEAST_TITLED_ROWS, Math.min(ROWS.most, plot.rows + 1 - call.output.length));
  const columns = Math.max(10, call.width - LABEL_WIDTH - 3);
  const heightOf = (value: number): number => (value - bottom) / (top - bottom);
  const strokes = series.map((one) =>
    strokesOf(one, (timeMs, value) => ({ x: (timeMs - fromMs) / (toMs - fromMs), y: heightOf(value) })),
  );

  const plain = paintPlainly(strokes, columns, rows);
  const fine = session.unicode && session.options.interactive;
  const cells = fine ? (await import('./braille.ts')).paintInBraille(strokes, columns, rows) : plain;
  const rowOf = (height: number, dots: number): number => rows - 1 - Math.floor(dotAt(height, rows * dots) / dots);

  const lineOf = (row: number, drawn: PlotCell[][], dots: number): Span[] => {
    const labelled = row === 0 || row === rows - 1 || (rows >= 5 && row === (rows - 1) >> 1);
    // A row of braille is four dots high, and the middle one reaches half way up.
    const middle = dots === 1 ? 1 - row / (rows - 1) : 0.5;
    const level = row === 0 ? top : row === rows - 1 ? bottom : bottom + (top - bottom) * middle;
    const atLimit = limitShown && row === rowOf(heightOf(limit ?? 0), dots);
    // The mark at the end of each line names it on a terminal without colour.
    const ending = strokes.findIndex((one) => {
      const last = one.at(-1)?.at(-1);
      return last && dots > 1 && series.length > 1 && rowOf(last.y, dots) === row;
    });
    return [
      { text: (labelled ? plot.format(level + 0, LABEL_WIDTH) : '').padStart(LABEL_WIDTH), style: 'label' },
      { text: labelled ? ' +' : ' |', style: 'rule' },
      ...spansOf(drawn[row] ?? [], (column) => (atLimit && column % 2 === 0 ? '-' : ' ')),
      { text: MARKS.charAt(ending), style: COLOURS[ending] },
    ];
  };

  for (let row = 0; row < rows; row++) {
    const asText = outputLine(lineOf(row, plain, 1));
    const line = fine ? { ...outputLine(lineOf(row, cells, 4)), plain: textOf(asText) } : asText;
    call.output.push({ ...line, plot: true });
  }
  const [base, times] = timeAxis(plot, columns, session.status);
  if (title !== undefined) return call.write(axisInOneLine([base, times]));
  call.line(base, 'rule');
  call.line(times, 'label');
  writeLegend(call, plot, limitShown);
}

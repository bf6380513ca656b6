import { Unavailable } from '../../../base/errors.ts';
import { fit, widthOf, wrap } from '../../../classic/display/cells.ts';
import { type LineRegion, MARGIN, type Span } from '../../../classic/display/styled.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import { type Field, labelOf } from '../../../model/field.ts';
import type { FieldId, RowOf, Table } from '../../../model/table.ts';
import { GROUPS, type GroupId } from '../groups.ts';
import { refuseOperands } from '../operands/words.ts';
import { type CommandDeclaration, fieldOf } from './declaration.ts';
import { formatValue, valueSpan } from './values.ts';

/** Lines of `label = value` pairs. Each inner list is one line; an empty one is a blank line, and text is a heading. */
export type Grid<T extends Table> = readonly (readonly FieldId<T>[] | string)[];

const GAP = 2;
const WIDEST_VALUE = 15;
/** A label, a value and the gap after them. */
const SPANS_PER_PAIR = 3;

export function fieldsIn<T extends Table>(grid: Grid<T>): FieldId<T>[] {
  return grid.flatMap((line) => (typeof line === 'string' ? [] : line));
}

function pairSpans(
  call: Call,
  field: Field,
  row: RowOf<Table>,
  id: string,
  labelWidth: number,
  valueWidth: number,
): Span[] {
  const unit = field.type === 'rate' && typeof row[id] === 'number' ? '/sec' : '';
  const value = valueSpan(call, field, row, id, valueWidth - unit.length, 'right');
  return [
    { text: `${fit(labelOf(field), labelWidth)} = `, style: 'label' },
    { ...value, text: value.text + unit },
  ];
}

export function writeDetail<T extends Table>(call: Call, table: T, row: RowOf<T>, grid: Grid<T>): void {
  const lines = grid.filter((line) => typeof line !== 'string');
  const labelWidths = Array.from({ length: Math.max(...lines.map(({ length }) => length)) }, (_, column) =>
    Math.max(
      ...lines.map((line) => line[column]).map((id) => (id === undefined ? 0 : labelOf(fieldOf(table, id)).length)),
    ),
  );
  const forValues = labelWidths.reduce((left, width) => left - width - 3 - GAP, call.width + GAP);
  const valueWidth = Math.max(5, Math.min(WIDEST_VALUE, Math.floor(forValues / labelWidths.length)));
  const gap = Math.min(6, GAP + Math.max(0, Math.floor(forValues / labelWidths.length) - valueWidth));
  for (const line of grid) {
    if (typeof line === 'string') {
      call.line(line, 'heading');
      continue;
    }
    const regions: LineRegion[] = [];
    const spans = line.flatMap((id, column) => {
      const field = fieldOf(table, id);
      const labelWidth = labelWidths[column] ?? 0;
      const from = regions.at(-1)?.to ?? MARGIN;
      regions.push({
        from,
        to: from + labelWidth + 3 + valueWidth + gap,
        help: { title: labelOf(field), text: field.help },
      });
      return [{ text: ' '.repeat(column === 0 ? 0 : gap) }, ...pairSpans(call, field, row, id, labelWidth, valueWidth)];
    });
    call.write(spans, { regions });
  }
}

/** `Label=value` for each field that has a value. */
export function inlinePairs<T extends Table>(call: Call, table: T, row: RowOf<T>, ids: readonly FieldId<T>[]): Span[] {
  return ids.flatMap((id): Span[] => {
    const field = fieldOf(table, id);
    if (row[id] === null || row[id] === undefined) return [];
    const length = widthOf(formatValue(field, row[id], 12));
    return [
      { text: `${labelOf(field)}=`, style: 'label' },
      valueSpan(call, field, row, id, Math.max(length, 3), 'left'),
      { text: '  ' },
    ];
  });
}

/** Writes `inlinePairs`, wrapping so that no value is cut. */
export function writeInlinePairs<T extends Table>(
  call: Call,
  table: T,
  row: RowOf<T>,
  ids: readonly FieldId<T>[],
  lead: readonly Span[] = [],
): void {
  const pairs = inlinePairs(call, table, row, ids);
  const widthOfAll = (spans: readonly Span[]): number => widthOf(spans.map(({ text }) => text).join(''));
  const indent: Span[] = lead.length > 0 ? [{ text: ' '.repeat(widthOfAll(lead)) }] : [];
  const lines: Span[][] = [[...lead]];
  for (let at = 0; at < pairs.length; at += SPANS_PER_PAIR) {
    const [label = { text: '' }, value = { text: '' }, gap = { text: '' }] = pairs.slice(at, at + SPANS_PER_PAIR);
    if (at > 0 && widthOfAll([...(lines.at(-1) ?? []), label, value]) > call.width) lines.push([...indent]);
    const room = call.width - widthOfAll([...indent, label]);
    const [first = '', ...rest] = widthOf(value.text) > room ? wrap(value.text, room) : [value.text];
    lines.at(-1)?.push(label, { ...value, text: first });
    for (const text of rest) lines.push([...indent, { text: ' '.repeat(widthOf(label.text)) }, { ...value, text }]);
    lines.at(-1)?.push(gap);
  }
  for (const line of lines) call.write(line);
}

/** The same, but no line at all if no field has a value. */
export function writeKnownPairs<T extends Table>(
  call: Call,
  table: T,
  row: RowOf<T>,
  ids: readonly FieldId<T>[],
): void {
  if (ids.some((id) => row[id] !== null && row[id] !== undefined)) writeInlinePairs(call, table, row, ids);
}

export function explainGrid<T extends Table>(table: T, grid: Grid<T>): NonNullable<Command['explains']> {
  return fieldsIn(grid)
    .map((id) => fieldOf(table, id))
    .map((field) => ({ title: labelOf(field), text: field.help }));
}

export function detailCommand<T extends Table>(
  group: GroupId,
  declaration: CommandDeclaration & {
    readonly from: T;
    readonly grid: Grid<T>;
    readonly empty?: string;
    readonly reading?: (call: Call) => ReadOptions<T>;
  },
): Command {
  const { from, grid, reading, reads = [], empty = 'There is nothing to show.' } = declaration;
  const fields = fieldsIn(grid);
  return {
    kind: declaration.majors ? 'minor' : 'major',
    group: GROUPS[group],
    ...declaration,
    reads: [from, ...reads],
    explains: explainGrid(from, grid),
    async run(call) {
      if (!reading) refuseOperands(call);
      const { rows } = await call.read(from, { fields, limit: 1, ...reading?.(call) });
      call.report(fields, rows);
      if (rows[0]) writeDetail(call, from, rows[0], grid);
      else call.allClear(empty);
    },
  };
}

export async function onlyRow<T extends Table>(call: Call, table: T): Promise<RowOf<T>> {
  const [row] = (await call.read(table)).rows;
  if (!row) throw new Unavailable('There is no data for this time.');
  return row;
}

import { mostOf } from '../../../base/totals.ts';
import { fit, showable, widthOf } from '../../../classic/display/cells.ts';
import { type LineRegion, MARGIN, type Span, type Subject } from '../../../classic/display/styled.ts';
import type { Command } from '../../../classic/language/command.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import { orderingOf, type ReadOptions, type SortBy } from '../../../classic/runtime/read-options.ts';
import type { Field } from '../../../model/field.ts';
import { MAX_ROWS } from '../../../model/service.ts';
import { reportOf } from '../../../model/stored-ids.ts';
import { type FieldId, keyOf, type RowOf, type Table } from '../../../model/table.ts';
import { GROUPS, type GroupId } from '../groups.ts';
import { refuseOperands } from '../operands/words.ts';
import { type CommandDeclaration, fieldOf } from './declaration.ts';
import { alignmentOf, leastWidth, valueSpan } from './values.ts';

export interface TableLayout<T extends Table> {
  readonly from: T;
  readonly columns: readonly FieldId<T>[];
  /** More columns, shown from the left for as long as the terminal has room. */
  readonly wide?: readonly FieldId<T>[];
  /** Fields that are read and reported, but have no column. */
  readonly also?: readonly FieldId<T>[];
  readonly headings?: Partial<Record<FieldId<T>, string>>;
  /** What a row zooms to: a kind of subject, and the fields with its identity and its name. */
  readonly zoom?: {
    readonly kind: string;
    readonly id: FieldId<T>;
    readonly name: FieldId<T>;
    readonly lastingId?: FieldId<T>;
  };
  /** In place of `zoom`, where that depends on the row. The fields that it needs go in `also`. */
  readonly zoomOf?: (row: RowOf<T>) => Subject | undefined;
  /** Set where the order of the rows is part of their meaning. */
  readonly fixedOrder?: boolean;
  /** Set to leave the table out of the panel's report. */
  readonly unreported?: boolean;
  /** The message when there are no rows. */
  readonly empty: string;
}

interface Column {
  readonly id: string;
  readonly field: Field;
  readonly heading: string;
  width: number;
}

/** The order that the user chose with the sort key, for each table on a line. */
const chosenOrders = new LineState<Map<string, string>>(() => new Map());

/** Lines of the logical screen that a table leaves for the panel around it. */
const LINES_RESERVED = 15;
const LEAST_ROOM = 5;

function columnOf<T extends Table>({ from, headings }: TableLayout<T>, id: FieldId<T>): Column {
  const field = fieldOf(from, id);
  const heading = headings?.[id] ?? field.heading;
  return { id, field, heading, width: Math.max(leastWidth(field), heading.length) };
}

/** Chooses the columns and shares out the width: first to gaps, then to text that needs it, then to numbers. */
function arrange<T extends Table>(
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  width: number,
): { columns: Column[]; gap: number } {
  const columns = layout.columns.map((id) => columnOf(layout, id));
  const used = (gap: number): number => columns.reduce((total, column) => total + column.width + gap, -gap);
  for (const column of (layout.wide ?? []).map((id) => columnOf(layout, id))) {
    if (used(2) + 2 + column.width > width) break;
    columns.push(column);
  }
  const gap = used(2) <= width ? 2 : 1;
  while (used(gap) > width) columns.reduce((a, b) => (b.width > a.width ? b : a)).width--;
  for (const column of columns.filter(({ field }) => field.type === 'text')) {
    const needed = mostOf(rows, (row) => widthOf(showable(String(row[column.id] ?? ''))));
    column.width += Math.max(0, Math.min(needed - column.width, width - used(gap)));
  }
  const each = Math.min(2, Math.floor((width - used(gap)) / columns.length));
  for (const column of columns) if (column.field.type !== 'time') column.width += each;
  return { columns, gap };
}

function subjectOf<T extends Table>({ zoom, zoomOf }: TableLayout<T>, row: RowOf<T>): Subject | undefined {
  if (zoomOf) return zoomOf(row);
  const id = zoom && row[zoom.id];
  return zoom && id !== null && id !== undefined
    ? {
        kind: zoom.kind,
        id: String(id),
        name: String(row[zoom.name] ?? ''),
        ...(zoom.lastingId && { lastingId: String(row[zoom.lastingId]) }),
      }
    : undefined;
}

function rowKeyOf(table: Table, row: RowOf<Table>): string | undefined {
  const hasKey = table.key.length > 0 && table.key.every((id) => row[id] !== undefined);
  return hasKey ? `${table.name} ${keyOf(table, row)}` : undefined;
}

function isSortOf<T extends Table>(table: T, by: string | undefined): by is SortBy<T> {
  return by !== undefined && orderingOf(by).field in table.fields;
}

export function fieldsOf<T extends Table>({ columns, wide = [], also = [], zoom }: TableLayout<T>): FieldId<T>[] {
  return [...new Set([...columns, ...wide, ...also, ...(zoom ? [zoom.id, zoom.name] : [])])];
}

/** Writes rows that the caller has read or made. `order` is the order to mark in the headings, and allows sorting. */
export function writeTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  order?: string,
): void {
  if (!layout.unreported) call.report(...reportOf(layout.from, fieldsOf(layout), rows));
  if (rows.length === 0) call.allClear(layout.empty);
  else writeRows(call, layout, rows, order);
}

export function roomForRows({ session }: Call): number {
  return Math.max(LEAST_ROOM, session.logicalRows - LINES_RESERVED);
}

/** Like `writeTable`, for a list that may be longer than the logical screen. `total` counts the rows not read too. */
export function writeList<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  order?: string,
  total = rows.length,
): void {
  const room = roomForRows(call);
  const [shown, reported] = [rows.slice(0, room), rows.slice(0, call.rowsWanted(room))];
  if (!layout.unreported) call.report(...reportOf(layout.from, fieldsOf(layout), reported));
  writeTable(call, { ...layout, unreported: true }, shown, order);
  if (total === shown.length) return;
  const more = total - shown.length;
  call.leaveOut(
    shown.length === room
      ? `${more} more rows do not fit. Filter, sort, or start with a larger --lrows.`
      : `These are the first ${shown.length} of ${total} rows.`,
    reported.length === total,
  );
}

function writeRows<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  rows: readonly RowOf<T>[],
  order?: string,
): void {
  const { columns, gap } = arrange(layout, rows, call.width);
  const spaced = (spans: readonly Span[]): Span[] =>
    spans.flatMap((span, index) => (index === 0 ? span : [{ text: ' '.repeat(gap) }, span]));
  let from = MARGIN;
  const regions = columns.map(({ id, field, heading, width }): LineRegion => {
    from += width + gap;
    const sort = (): void =>
      void chosenOrders
        .of(call.entry)
        .set(layout.from.name, order === `-${id}` && isChosen(call, layout) ? id : `-${id}`);
    return {
      from: from - width - gap,
      to: from,
      help: { title: heading, text: field.help },
      sort: order === undefined ? undefined : sort,
    };
  });
  const table = { rows: rows.length };
  const headings = columns.map(
    ({ heading, width, field }): Span => ({ text: fit(heading, width, alignmentOf(field)), style: 'heading' }),
  );
  const rules = columns.map(({ id, width }): Span => {
    const mark = order === `-${id}` ? 'v' : order === id ? '^' : '-';
    return { text: `${'-'.repeat(width - 1)}${mark}`, style: mark === '-' ? 'rule' : 'heading' };
  });
  call.write(spaced(headings), { regions, table, heading: true });
  call.write(spaced(rules), { regions, table, heading: true });
  for (const row of rows) {
    const zoom = subjectOf(layout, row);
    const rowKey = rowKeyOf(layout.from, row);
    const cells = columns.map(({ id, field, width }) => valueSpan(call, field, row, id, width));
    call.write(spaced(cells), {
      table,
      regions: [...regions, { from: 0, to: call.session.columns, zoom, rowKey }],
    });
  }
}

function isChosen(call: Call, { from }: { from: Table }): boolean {
  return chosenOrders.of(call.entry).has(from.name);
}

export function chosenOrder(call: Call, table: Table): string | undefined {
  return chosenOrders.of(call.entry).get(table.name);
}

/** Reads a table in the user's sort order. Returns its writer, so that other output can come first. */
export async function readTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  reading: ReadOptions<T> = {},
): Promise<() => void> {
  const chosen = chosenOrder(call, layout.from);
  const sort = [...(isSortOf(layout.from, chosen) ? [chosen] : []), ...(reading.sort ?? [])];
  const limit = Math.min(reading.limit ?? MAX_ROWS, call.rowsWanted(roomForRows(call)));
  const { rows, total } = await call.read(layout.from, {
    ...reading,
    fields: [...new Set([...fieldsOf(layout), ...layout.from.key])],
    sort,
    limit,
  });
  return () => writeList(call, layout, rows, layout.fixedOrder ? undefined : (sort[0] ?? ''), total);
}

export async function showTable<T extends Table>(
  call: Call,
  layout: TableLayout<T>,
  reading?: ReadOptions<T>,
): Promise<void> {
  (await readTable(call, layout, reading))();
}

export function explainColumns<T extends Table>(layout: TableLayout<T>): NonNullable<Command['explains']> {
  return [...layout.columns, ...(layout.wide ?? [])]
    .map((id) => columnOf(layout, id))
    .map(({ heading, field }) => ({ title: heading, text: field.help }));
}

/** A command that is one table. `reading` adds what depends on the call, such as its operands or its major. */
export function tableCommand<T extends Table>(
  group: GroupId,
  declaration: CommandDeclaration &
    TableLayout<T> &
    Pick<ReadOptions<T>, 'where' | 'sort' | 'limit'> & { readonly reading?: (call: Call) => ReadOptions<T> },
): Command {
  const { from, where, sort, limit, reading, reads = [] } = declaration;
  return {
    kind: declaration.majors ? 'minor' : 'major',
    group: GROUPS[group],
    ...declaration,
    reads: [from, ...reads],
    explains: explainColumns(declaration),
    run(call) {
      if (!reading) refuseOperands(call);
      return showTable(call, declaration, { where, sort, limit, ...reading?.(call) });
    },
  };
}

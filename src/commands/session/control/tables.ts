import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { mostOf, sumOf } from '../../../base/totals.ts';
import { fit } from '../../../classic/display/cells.ts';
import { MARGIN } from '../../../classic/display/styled.ts';
import { type Cursor, placeOf } from '../../../classic/input/anchor.ts';
import { quoted } from '../../../classic/language/operands.ts';
import { type Cycle, HOME } from '../../../classic/runtime/attention.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ControlCommand, ControlFeature, SessionControl } from '../../../classic/runtime/control.ts';
import { orderingOf } from '../../../classic/runtime/read-options.ts';
import { immediate, infoLine } from '../../kit/groups.ts';
import { columnNamed, typedName } from '../../kit/table/columns.ts';
import { filterFor, type RowFilter } from '../../kit/table/filter.ts';
import { orderFor, orderPartsOf, type ShownTable, type TableView, tableOn } from '../../kit/table/view.ts';
import { headsScreen, problemOfLine } from '../../kit/table/view-lines.ts';
import { scrolling } from '../../kit/table/widths.ts';
import { refuseIfRowGone } from './zoom.ts';

const typedFilters = new WeakSet<RowFilter>();

class TableState {
  /** This cycle's FILTER and SORT lines that are above their table. */
  readonly heading: Call[] = [];
  /** Whether a table of the last cycle has a filter. */
  isFiltered = false;
  /** The views of the last cycle whose filter was typed, and not set by a line of the screen. */
  typed: TableView[] = [];
  /** Where the cursor was when this cycle changed a filter. */
  selection: { readonly view: TableView; readonly cursor: Cursor } | undefined;
}

/** 2 if a table shows the column of this name, 1 if it has it out of view, and otherwise 0. */
function reachOf({ columns, command, arrangement }: ShownTable, name: string): number {
  try {
    const { id } = columnNamed(columns, name, command);
    return arrangement.cells.some(({ column }) => column.id === id) ? 2 : 1;
  } catch (error) {
    if (error instanceof Refusal) return 0;
    throw error;
  }
}

/** How well a table suits the operands of SORT. Those that name no column are for a table that is sorted. */
function fitForSort(table: ShownTable, text: string): number {
  if (/^(OFF|[-<>])$/i.test(text)) return Number(table.view.order !== undefined);
  return reachOf(table, orderPartsOf(text).name);
}

function fitForFilter(table: ShownTable, text: string): number {
  return sumOf([...text.matchAll(/(?:^| )(#?\w+) *[<>=]/g)], ([, name = '']) => reachOf(table, name));
}

/** The table that holds the selection, or else the first of those that fit best. */
function chosenTable(
  session: SessionControl,
  verb: string,
  operands = '',
  fitOf: (table: ShownTable, operands: string) => number = () => 0,
): ShownTable {
  const { seen, cursor } = session.attention;
  const lines = seen?.lines ?? [];
  const { line } = session.pointedAt();
  const sameArea = lines.filter(({ area }) => area !== undefined && area === line?.area);
  const all = new Set([...lines.filter(({ table }) => table), ...lines].flatMap((each) => tableOn(each) ?? []));
  const table =
    [line, ...sameArea].map(tableOn).find(Boolean) ??
    [...all].sort((a, b) => fitOf(b, operands) - fitOf(a, operands))[0];
  const by = operands && ` by "${excerpt(operands, 20)}"`;
  if (!table) throw new Refusal(`This screen has no table to ${verb}${by}. /FIND looks for text on any screen.`);
  if (cursor && cursor.row > 0) session.nextCursor = cursor;
  return table;
}

/** Scrolls up to a table's first row, if that has gone off the top. */
function showFirstRow({ attention, page }: SessionControl, table: ShownTable): void {
  const first = attention.seen?.lines.findIndex((line) => tableOn(line) === table) ?? 0;
  if (page.top > first) page.top = first < (attention.rowsSeen ?? 0) / 2 ? 0 : first;
}

const FILTER_HELP = [
  'A word or quoted text is looked for anywhere in the row, in any letter case; !word keeps the rows without it. column=value takes * and ?, and a list as in plan=PAY*,ORD*. The other comparisons are <>, <, <=, > and >=. A row must pass them all.',
  'A column is named by its heading, its id or its filter keyword, and need not be in view. Values may be written as 1.5K, 250ms, 1:30, 09:15, YES or N/A. The filter applies before any limit on rows, and to JSON and CSV too.',
];

function setFilter(session: SessionControl, table: ShownTable, text: string, cursor: Cursor): void {
  const { view, columns, command, arrangement } = table;
  const inView = arrangement.cells.map(({ column }) => column);
  if (!/^(OFF)?$/i.test(text)) view.filter = filterFor(text, columns, command, inView);
  else if (view.filter) {
    view.filter = undefined;
    session.say(`The filter of ${command} is off.`);
  } else {
    const names = inView.map((column) => typedName(columns, column)).join(', ');
    session.say(`No filter is on. Enter FILTER and some text, or FILTER column=value with ${names}.`);
  }
  if (view.filter) typedFilters.add(view.filter);
  if (cursor.row > 0) session.state(TableState).selection = { view, cursor };
  showFirstRow(session, table);
}

const filter: ControlCommand = infoLine('control', {
  name: '/FILTER',
  ours: true,
  help: 'Shows only the matching rows of the table that holds the selection, or else of the first.',
  usage: '/FILTER [text ... | column=value ... | OFF]',
  more: [
    ...FILTER_HELP,
    'A new filter replaces the last. OFF, or nothing, removes it. On a PF key with nothing typed, it asks for the filter.',
  ],
  run({ session, operands }) {
    const table = chosenTable(session, 'filter', operands, fitForFilter);
    const { cursor = HOME, key, seen } = session.attention;
    if (operands === '' && typeof key === 'number') {
      session.prompt = { hidden: false, answer: (text) => setFilter(session, table, text, cursor) };
      session.nextCursor = HOME;
      const otherwise = table.view.filter ? ' Enter alone removes the filter.' : '';
      return session.say(`Filter ${table.command}: type some text or column=value, and press Enter.${otherwise}`);
    }
    const isOff = /^(OFF)?$/i.test(operands) && !table.view.filter;
    const other = isOff ? seen?.lines.map(tableOn).find((each) => each?.view.filter) : undefined;
    setFilter(session, other ?? table, operands, cursor);
  },
});

/** Scrolls sideways to the column that a table is sorted by, if it is out of view. */
function showSortedColumn({ view, columns, arrangement }: ShownTable): void {
  const { field } = orderingOf(view.order ?? '');
  const index = scrolling(columns).findIndex(({ id }) => id === field);
  const scrolls = arrangement.left ?? arrangement.right;
  if (scrolls && index >= 0 && !arrangement.cells.some(({ column }) => column.id === field))
    view.position = { edge: 'left', index };
}

function sortAsTyped(session: SessionControl, table: ShownTable, text: string): void {
  const { view, columns, command, arrangement, order } = table;
  const { field, descending } = orderingOf(order ?? '');
  const ids = arrangement.cells.map(({ column }) => column.id);
  const at = ids.indexOf(field);
  if (text === '>') view.order = `-${ids[(at + 1) % ids.length]}`;
  else if (text === '<') view.order = `-${ids.at(Math.max(0, at) - 1)}`;
  else if (text !== '-') view.order = orderFor(text, columns, command, view.order);
  else if (order) view.order = descending ? field : `-${field}`;
  else throw new Refusal(`${command} is not sorted by a column, so there is no order to reverse.`);
  showSortedColumn(table);
  showFirstRow(session, table);
}

const CHOICE_WIDTH = 62;
const CHOICE_KEYS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

/** A menu of the columns: those in view, then the panel's others, then the rest of the table. */
function offerColumns(session: SessionControl, { columns, arrangement, command, order }: ShownTable): void {
  const offered = [...new Set([...arrangement.cells.map(({ column }) => column), ...columns])];
  const { field: sortedId, descending } = orderingOf(order ?? '');
  const width = mostOf(offered, ({ heading }) => heading.length) + 2;
  const items = offered.map(({ id, heading, field }, index) => {
    const isSorted = id === sortedId;
    const about = isSorted ? `Sorted, ${descending ? 'descending' : 'ascending'}: this reverses it.` : field.help;
    return {
      key: CHOICE_KEYS[index],
      label: fit(heading.padEnd(width) + about, CHOICE_WIDTH).trimEnd(),
      entry: `/SORT ${isSorted && descending ? '+' : '-'}#${id}`,
    };
  });
  session.popup = { title: `Sort ${command} by`, items };
}

const sort: ControlCommand = infoLine('control', {
  name: '/SORT',
  help: 'Sorts a table by a column: largest first, and the next time smallest first.',
  usage: '/SORT [column [ASC | DESC] | < | > | - | OFF]',
  more: [
    "With nothing, it sorts by the column that the cursor is in, or else opens a menu of the columns. The start of a column's name is enough, and the column need not be in view.",
    "< and > sort by the column to the left or the right, - reverses the order, and OFF restores the panel's own.",
  ],
  run({ session, operands }) {
    const { sort: order, sortHint } = session.pointedAt().regions.find((region) => region.sort) ?? {};
    if (operands !== '') return sortAsTyped(session, chosenTable(session, 'sort', operands, fitForSort), operands);
    if (!order) return offerColumns(session, chosenTable(session, 'sort'));
    // With a hint of its own, the key acts on the row and not on the column.
    if (sortHint) refuseIfRowGone(session);
    session.nextCursor = session.attention.cursor;
    order();
  },
});

function sideways(side: 'left' | 'right'): ControlCommand {
  const name = `/${side.toUpperCase()}`;
  return infoLine('control', {
    name,
    ours: true,
    help: `Scrolls a table's columns to the ${side}. The columns that name a row stay in view.`,
    usage: `${name} [nnn | PAGE | MAX]`,
    more: [
      "To the right of a panel's own columns are all the other fields of its table. Text that is wider than the screen, such as SQL, scrolls a screenful at a time.",
    ],
    run({ session, operands }) {
      const { view, arrangement, columns, command } = chosenTable(session, 'scroll sideways');
      const word = operands.toUpperCase() || 'PAGE';
      if (!/^(PAGE|MAX|M|(?!0+$)\d{1,3})$/.test(word))
        throw new Refusal(`${name} takes 1 to 999, PAGE or MAX, not ${quoted(operands)}.`);
      const next = arrangement[side];
      if (!next) return session.say(`${command} has no more columns to the ${side}.`);
      const last = scrolling(columns).length - 1;
      const steps = word.startsWith('M') ? Number.POSITIVE_INFINITY : Number(word);
      const index = (arrangement.range?.[0] ?? 0) + (side === 'left' ? -steps : steps);
      if (word === 'PAGE') view.position = next === 'home' ? undefined : next;
      else if (index > last) view.position = { edge: 'right', index: last };
      else view.position = index > 0 ? { edge: 'left', index } : undefined;
    },
  });
}

const listColumns: ControlCommand = infoLine('control', {
  name: '/COLUMNS',
  ours: true,
  help: 'Lists every column of a table, with the names that FILTER and SORT take.',
  run({ session }) {
    const { columns, command } = chosenTable(session, 'list the columns of');
    const lineOf = (heading: string, id: string, help: string): string =>
      `> ${fit(heading, 14)} ${id.padEnd(20)} ${help}`;
    const lines = [
      lineOf('Heading', 'Id', 'Meaning'),
      ...columns.map(({ heading, id, field }) => lineOf(heading, id, field.help)),
    ];
    session.nextCursor = undefined;
    session.navigation.push({ name: '', header: { TITLE: `THE COLUMNS OF ${command}` }, lines });
  },
});

/** The table does the work of such a line. The line itself says if that failed. */
async function checkLine(call: Call): Promise<void> {
  if (call.operands === '') throw new Refusal(`Write ${call.command?.usage}.`);
  if (headsScreen(call)) return void call.session.state(TableState).heading.push(call);
  await Promise.all(call.earlier.map(({ finished }) => finished));
  const problem = problemOfLine(call);
  if (problem !== undefined) throw new Refusal(problem);
}

const WHICH_TABLE = 'As the first command of a screen, it applies to the first table.';

const viewLines: readonly ControlCommand[] = [
  immediate('control', {
    name: 'FILTER',
    ours: true,
    help: 'Filters the table of the command above it.',
    usage: 'FILTER text ... | column=value ...',
    more: [...FILTER_HELP, WHICH_TABLE],
    run: checkLine,
  }),
  immediate('control', {
    name: 'SORT',
    ours: true,
    help: 'Sorts the table of the command above it, largest first unless ASC is given.',
    usage: 'SORT column [ASC | DESC]',
    more: [WHICH_TABLE],
    run: checkLine,
  }),
];

/** Keeps the cursor on its row if that passes the new filter, and otherwise in its table. */
function cursorAfterFilter({ lines, page }: Cycle, view: TableView, cursor: Cursor): Cursor {
  const place = cursor.anchor && placeOf(cursor.anchor, lines);
  if (place && tableOn(lines[place.index])?.view === view) return cursor;
  const own = lines.filter((line) => tableOn(line)?.view === view);
  const first = own.find(({ table, heading }) => table && !heading) ?? own.find(({ heading }) => heading);
  const row = first ? lines.indexOf(first) - page.top + 1 : 0;
  return row > 0 ? { row, column: MARGIN } : HOME;
}

function afterCycle(session: SessionControl, cycle: Cycle): void {
  const { lines } = cycle;
  const state = session.state(TableState);
  if (state.selection) session.nextCursor = cursorAfterFilter(cycle, state.selection.view, state.selection.cursor);
  state.selection = undefined;
  state.isFiltered = lines.some((line) => tableOn(line)?.view.filter);
  state.typed = lines
    .flatMap((line) => tableOn(line)?.view ?? [])
    .filter(({ filter }) => filter && typedFilters.has(filter));
  for (const call of state.heading.splice(0)) {
    const problem = problemOfLine(call);
    if (problem !== undefined) session.say(`${call.entry.text.trim()}: ${problem}`, true);
  }
}

export const tables: ControlFeature = {
  commands: [filter, sort, sideways('left'), sideways('right'), listColumns, ...viewLines],
  afterCycle,
  escape(session) {
    const views = session.state(TableState).typed.splice(0);
    for (const view of views) view.filter = undefined;
    return views.length > 0;
  },
  marks: (session) => (session.state(TableState).isFiltered ? ['FILTER'] : []),
};

import { Refusal } from '../../../base/errors.ts';
import type { Line } from '../../../classic/display/styled.ts';
import { LineState } from '../../../classic/runtime/call.ts';
import type { ScreenEntry, ShownLine } from '../../../classic/runtime/page.ts';
import { type Column, columnNamed } from './columns.ts';
import type { RowFilter } from './filter.ts';
import type { Arrangement, ScrollPosition } from './widths.ts';

/** How the user wants one table shown. It lasts as long as the line of its command. */
export class TableView {
  filter: RowFilter | undefined;
  /** A field's id, with a minus before it for descending order. */
  order: string | undefined;
  position: ScrollPosition | undefined;
  /** What the FILTER and SORT lines of the screen last set, so that the user can then change it. */
  readonly fromLines = new Map<string, string>();

  /** Descending at first, and the other way if that is the order already. */
  sortBy(id: string): void {
    this.order = this.order === `-${id}` ? id : `-${id}`;
  }
}

export function orderPartsOf(text: string): { sign: string | undefined; name: string; word: string | undefined } {
  const [, sign, name = '', word] =
    /^([+-])?\s*(.*?)(?:[\s,]+(A|ASC|ASCENDING|D|DESC|DESCENDING))?$/is.exec(text) ?? [];
  return { sign, name: name.replace(/^(['"])(.*)\1$/, '$2'), word };
}

/** Reads `column`, `-column`, `+column`, `column ASC`, `column DESC` or `OFF`. A plain name reverses `current`. */
export function orderFor(
  text: string,
  columns: readonly Column[],
  command: string,
  current?: string,
): string | undefined {
  if (/^OFF$/i.test(text)) return undefined;
  const { sign, name, word } = orderPartsOf(text);
  if (sign && word) throw new Refusal(`Give ${sign} or ${word}, not both.`);
  const { id } = columnNamed(columns, name, command);
  const direction = sign ?? word;
  return (direction ? /^[+A]/i.test(direction) : current === `-${id}`) ? id : `-${id}`;
}

/** The views of a line's tables, by table name. */
export const tableViews = new LineState<Map<string, TableView>>(() => new Map());

/** A table as it was last drawn, for the commands that change its view. */
export interface ShownTable {
  readonly command: string;
  readonly view: TableView;
  /** All that are within reach. */
  readonly columns: readonly Column[];
  readonly arrangement: Arrangement;
  /** The order that the headings mark, which may be the command's own. */
  readonly order: string | undefined;
}

export const shownTables = new WeakMap<NonNullable<Line['table']>, ShownTable>();

/** The lists that commands draw in forms of their own, whose lines need not have a `table`. */
export const shownLists = new WeakMap<ScreenEntry, ShownTable>();

export function tableOn(line: ShownLine | undefined): ShownTable | undefined {
  return (line?.table && shownTables.get(line.table)) ?? (line?.entry && shownLists.get(line.entry));
}

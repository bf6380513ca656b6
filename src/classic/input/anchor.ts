import type { LineRegion, Subject } from '../display/styled.ts';
import type { Position, ScreenEntry, ShownLine } from '../runtime/page.ts';

/** A row of a list, an item of an across-list or a field of a form, as the cursor finds it again in a later cycle. */
export interface CursorAnchor {
  readonly entry: ScreenEntry | undefined;
  /** The row's key in its table, or the keyword of the field. */
  readonly key: string | undefined;
  /** All that a key could act on from there. */
  readonly subjects: readonly Subject[];
  /** How many lines above it have the same identity, as the lines of one finding do. */
  readonly occurrence: number;
  /** The cursor's distance from the first column of the row, item or field. */
  readonly offset: number;
}

/** The cursor, with what the user put it on. A cursor that is kept for later goes back to that, wherever it is then. */
export interface Cursor extends Position {
  readonly anchor?: CursorAnchor | undefined;
  /** Set while the anchor is not on the logical screen, so that the line under the cursor is not the user's choice. */
  readonly isRowGone?: boolean;
  /** Whether the user put it on a row. False where a row has come under it, or a screen's header placed it. */
  readonly isSelected?: boolean;
}

type RowIdentity = Pick<CursorAnchor, 'entry' | 'key' | 'subjects'>;

interface Item extends RowIdentity {
  /** The logical line. */
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

function withStableId(subject: Subject): Subject {
  const { id, name, lastingId } = subject;
  return lastingId === undefined ? subject : { ...subject, id: lastingId, name: name === id ? '' : name };
}

export function itemsOn({ entry, regions = [] }: ShownLine, index: number): Item[] {
  const itemOf = (parts: readonly LineRegion[], from: number, to: number): Item => ({
    entry,
    key: parts.find(({ rowKey }) => rowKey !== undefined)?.rowKey ?? parts[0]?.input,
    subjects: parts.flatMap(({ zoom }) => (zoom ? withStableId(zoom) : [])),
    index,
    from,
    to,
  });
  const parts = regions.filter(({ rowKey, zoom, input }) => (rowKey ?? zoom ?? input) !== undefined);
  const isOneRow = parts.some(({ from, input }) => from === 0 && input === undefined);
  return isOneRow
    ? [itemOf(parts, 0, Number.POSITIVE_INFINITY)]
    : parts.map((part) => itemOf([part], part.from, part.to));
}

function haveSame(parts: readonly (keyof Subject)[], a: RowIdentity, b: RowIdentity): boolean {
  return (
    a.subjects.length === b.subjects.length &&
    a.subjects.every((subject, at) => parts.every((part) => subject[part] === b.subjects[at]?.[part]))
  );
}

/** A row with a key may change its name. One that now has another subject is another row. */
export function isSameRow(a: RowIdentity, b: RowIdentity): boolean {
  if (a.key === undefined) return b.key === undefined && isSameSubject(a, b);
  return a.key === b.key && (a.subjects.length === 0 || haveSame(['kind', 'id', 'code'], a, b));
}

function isSameSubject(a: RowIdentity, b: RowIdentity): boolean {
  return a.subjects.length > 0 && haveSame(['kind', 'id', 'code', 'name'], a, b);
}

/** A name in a grouped exception stands for its subject alone, and a message for its subject and its exception. */
function isSameRegrouped(a: RowIdentity, b: RowIdentity): boolean {
  const first = (row: RowIdentity): RowIdentity => ({ ...row, subjects: row.subjects.slice(0, 1) });
  return (a.key ?? b.key) === undefined && a.subjects.length !== b.subjects.length && isSameSubject(first(a), first(b));
}

/** The same row of the same command; or else that command's row for the same subject; or the row under another command. */
function matchesOf(identity: RowIdentity, lines: readonly ShownLine[]): Item[] {
  const items = lines.flatMap(itemsOn);
  const own = items.filter(({ entry }) => entry === identity.entry);
  const choices = [
    own.filter((item) => isSameRow(identity, item)),
    own.filter((item) => isSameSubject(identity, item)),
    own.filter((item) => isSameRegrouped(identity, item)),
    items.filter((item) => identity.key !== undefined && identity.key === item.key && isSameSubject(identity, item)),
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

/** What is at a column of a logical line, if that has an identity. */
export function anchorAt(lines: readonly ShownLine[], index: number, column: number): CursorAnchor | undefined {
  const line = lines[index];
  const item = line && itemsOn(line, index).find(({ from, to }) => column >= from && column < to);
  if (!item) return undefined;
  const { entry, key, subjects, from } = item;
  const occurrence = matchesOf(item, lines).filter((match) => match.index < index).length;
  return { entry, key, subjects, occurrence, offset: column - from };
}

/** The logical line and the column where an anchor is now, unless it has gone. */
export function placeOf(
  anchor: CursorAnchor,
  lines: readonly ShownLine[],
): { index: number; column: number } | undefined {
  const matches = matchesOf(anchor, lines);
  const item = matches[anchor.occurrence] ?? matches.at(-1);
  return item && { index: item.index, column: Math.min(item.from + anchor.offset, item.to - 1) };
}

/** Why a key that acts on the cursor's row does nothing, if that row has gone. */
export function rowGoneMessage({ anchor, isRowGone }: Cursor): string | undefined {
  if (!isRowGone) return undefined;
  const name = anchor?.subjects[0]?.name;
  return `The row that the cursor was on${name ? ` (${name})` : ''} has gone, so nothing was done. Move the cursor to choose another.`;
}

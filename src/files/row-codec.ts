// Rows as JSON columns of differences from earlier rows. docs/guide/recording.md describes the form.
import type { Field, Row, Value } from '../model/field.ts';
import { fieldsOf, keyOf, type Table } from '../model/table.ts';

/** 0 is "as before", another number a difference in units, `[n]` the number n, and `[]` no value. */
type EncodedValue = Value | [number] | [];

/** Earlier rows of a table, with the place of each key. */
export interface BaseRows {
  readonly rows: readonly Row[];
  readonly places: ReadonlyMap<string, number>;
}

export class DamagedData extends Error {}

const MOST_UNITS = 2 ** 51;
const MOST_ROWS = 1_000_000;
const NO_BASE: BaseRows = { rows: [], places: new Map() };

export function baseOf(table: Table, rows: readonly Row[]): BaseRows {
  return { rows, places: new Map(rows.map((row, place) => [keyOf(table, row), place])) };
}

/** Durations are counted in microseconds, which makes whole numbers of nearly all of them. */
function scaleOf({ type }: Field): number {
  return type === 'duration' ? 1e6 : 1;
}

/** The base value for a new row. */
function blankOf({ type }: Field): Value | undefined {
  return type === 'text' || type === 'flag' ? undefined : 0;
}

function unitsOf(value: Value | undefined, scale: number): number {
  return typeof value === 'number' && Math.abs(value * scale) < MOST_UNITS ? Math.round(value * scale) : 0;
}

function cellOf(value: Value | undefined, before: Value | undefined, scale: number): EncodedValue {
  if (value === before) return 0;
  if (value === undefined) return [];
  if (typeof value !== 'number') return value;
  if (!Number.isFinite(value)) return null;
  const units = unitsOf(value, scale);
  const difference = units - unitsOf(before, scale);
  return difference !== 0 && units / scale === value ? difference : [value];
}

function areAlike(a: EncodedValue | undefined, b: EncodedValue | undefined): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && a[0] === b[0]);
}

/** 0 for an unchanged column, and one cell for a column of equal cells. */
function columnOf(
  id: string,
  field: Field,
  rows: readonly Row[],
  earlier: readonly (Row | undefined)[],
): EncodedValue[] | 0 {
  const scale = scaleOf(field);
  const blank = blankOf(field);
  let first: EncodedValue = 0;
  let cells: EncodedValue[] | undefined;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const before = earlier[index];
    const cell = before === row ? 0 : cellOf(row?.[id], before ? before[id] : blank, scale);
    if (index === 0) first = cell;
    else if (!cells && !areAlike(cell, first)) cells = new Array<EncodedValue>(rows.length).fill(first, 0, index);
    if (cells) cells[index] = cell;
  }
  return cells ?? (first === 0 ? 0 : [first]);
}

/** The declared fields of the rows, exactly. The result has no line break. */
export function encodeRows(table: Table, rows: readonly Row[], base = NO_BASE): string {
  const places = rows.map((row) => (base === NO_BASE ? -1 : (base.places.get(keyOf(table, row)) ?? -1)));
  const earlier = places.map((place) => (place < 0 ? undefined : base.rows[place]));
  const columns = rows.length > 0 ? fieldsOf(table).map(({ id, field }) => columnOf(id, field, rows, earlier)) : [];
  let previous = -1;
  const steps = places.map((place) => {
    if (place < 0) return 0;
    const step = place - previous;
    previous = place;
    return step > 0 ? step : step - 1;
  });
  return JSON.stringify([steps, ...columns]);
}

function valueOfCell(cell: unknown, before: Value | undefined, scale: number): Value | undefined {
  if (typeof cell === 'number') return (unitsOf(before, scale) + cell) / scale;
  if (typeof cell === 'string' || typeof cell === 'boolean' || cell === null) return cell;
  if (Array.isArray(cell) && (cell.length === 0 || typeof cell[0] === 'number')) return cell[0];
  throw new DamagedData('a value has the wrong form');
}

export function parseStored(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new DamagedData('its data is not JSON');
  }
}

/** The rows that `encodeRows` was given, or just some of their fields. */
export function decodeRows(table: Table, json: string, base: readonly Row[] = [], only?: readonly string[]): Row[] {
  const parsed = parseStored(json);
  const [steps, ...columns]: unknown[] = Array.isArray(parsed) ? parsed : [];
  if (!Array.isArray(steps) || steps.length > MOST_ROWS) throw new DamagedData('a table has the wrong form');
  let place = -1;
  const earlier = steps.map((step: unknown) => {
    if (step === 0) return undefined;
    place += typeof step === 'number' ? (step > 0 ? step : step + 1) : Number.NaN;
    const row = base[place];
    if (!row) throw new DamagedData('a row refers to one that is not there');
    return row;
  });
  const wanted = Object.entries(earlier.length > 0 ? table.fields : {})
    .map(([id, field], index) => ({ id, field, cells: columns[index] }))
    .filter(({ id }) => !only || only.includes(id));
  const blank: Row = Object.fromEntries(wanted.map(({ id, field }) => [id, blankOf(field)]));
  const rows = earlier.map((row): Record<string, Value | undefined> => ({ ...(row ?? blank) }));
  for (const { id, field, cells } of wanted) {
    if (cells === 0) continue;
    if (!Array.isArray(cells)) throw new DamagedData('a column is missing');
    const scale = scaleOf(field);
    rows.forEach((row, at) => {
      const cell: unknown = cells[cells.length === 1 ? 0 : at];
      if (cell !== 0) row[id] = valueOfCell(cell, row[id], scale);
    });
  }
  return rows;
}

import { Refusal, suggestion } from '../../base/errors.ts';
import { numberIn, type Row, type Value } from '../field.ts';
import { type Comparison, type Condition, matchesPattern } from '../query.ts';
import { numericIdsOf, type RowOf, type Table } from '../table.ts';
import { MAX_SERIES, type pastValues } from './past-values.ts';

export interface SeriesQuestion {
  readonly table: Table;
  readonly field: string;
  readonly patterns: readonly string[];
  readonly spanMs: number;
}

export interface SeriesPoint {
  readonly timeMs: number;
  readonly ageMs: number;
  readonly afterGap: boolean;
  readonly values: ReadonlyMap<string, number>;
}

export function parameterOf(where: readonly Condition[], field: string, is: Comparison = '='): Value | undefined {
  return where.find((condition) => condition.field === field && condition.is === is)?.value;
}

export function seriesQuestionOf(where: readonly Condition[], tables: readonly Table[]): SeriesQuestion {
  const [name, field] = [String(parameterOf(where, 'table') ?? ''), String(parameterOf(where, 'field') ?? '')];
  const table = tables.find((known) => known.name === name);
  const names = tables.map((known) => known.name);
  if (!table) throw new Refusal(`No history is kept for table "${name}".${suggestion(name, names)}`);
  if (table.log) throw new Refusal(`The rows of ${name} never change, so they have no history.`);
  const numeric = numericIdsOf(table);
  if (!numeric.includes(field))
    throw new Refusal(`${name} has no numeric field "${field}".${suggestion(field, numeric)}`);
  const age = Number(parameterOf(where, 'age', '<=') ?? 3600);
  const patterns = where.filter((condition) => condition.field === 'row').map(({ value }) => String(value));
  return { table, field, patterns, spanMs: age > 0 ? Math.min(age, 1e9) * 1000 : 0 };
}

export function valuesOf(table: Table, field: string, rows: readonly Row[]): Map<string, number> {
  const values = new Map<string, number>();
  for (const row of rows) {
    const value = numberIn(row, field);
    if (value !== null) values.set(table.key.map((id) => row[id]).join(' '), value);
  }
  return values;
}

/** The matching rows with the highest peak values. */
function chosenRows({ patterns }: SeriesQuestion, moments: readonly SeriesPoint[]): string[] {
  const peaks = new Map<string, number>();
  for (const { values } of moments)
    for (const [row, value] of values) peaks.set(row, Math.max(value, peaks.get(row) ?? value));
  return [...peaks]
    .filter(([row]) => patterns.length === 0 || patterns.some((pattern) => matchesPattern(pattern, row)))
    .sort(([, a], [, b]) => b - a)
    .slice(0, MAX_SERIES)
    .map(([row]) => row);
}

export function seriesOf(question: SeriesQuestion, moments: readonly SeriesPoint[]): RowOf<typeof pastValues>[] {
  const { table, field } = question;
  return chosenRows(question, moments).flatMap((row) =>
    moments.flatMap(({ timeMs, ageMs, afterGap, values }, index) => {
      const previous = moments[index - 1];
      const value = values.get(row) ?? null;
      const before = afterGap ? undefined : previous?.values.get(row);
      const sinceMs = (previous?.ageMs ?? ageMs) - ageMs;
      const grew = value !== null && before !== undefined && value >= before && sinceMs > 0;
      const rate = grew ? ((value - before) * 1000) / sinceMs : null;
      const point = { table: table.name, field, row, time: timeMs, age: ageMs / 1000, value, rate };
      if (!afterGap || !previous) return point;
      return [{ ...point, time: timeMs - sinceMs / 2, age: (ageMs + sinceMs / 2) / 1000, value: null }, point];
    }),
  );
}

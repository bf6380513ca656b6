import type { Zone } from '../../../classic/display/times.ts';
import type { Row } from '../../../model/field.ts';
import { type Condition, matchesPattern } from '../../../model/query.ts';
import { type Column, columnCalled, columnNamed } from './columns.ts';
import { parseFilter, type Term } from './filter-syntax.ts';
import { textsOf, valueTest } from './filter-values.ts';

interface RowTest {
  /** The fields that it reads. */
  readonly fields: readonly string[];
  readonly condition?: Condition | undefined;
  /** Undefined where the row has no value to compare. */
  passes(row: Row, zone: Zone): boolean | undefined;
}

/** What FILTER asks of each row. A row must pass every test. */
export interface RowFilter {
  /** As it was typed. */
  readonly text: string;
  readonly tests: readonly RowTest[];
}

function searchFor({ text, negated }: Extract<Term, { text: string }>, searched: readonly Column[]): RowTest {
  const pattern = `*${text}*`;
  return {
    fields: searched.map(({ id }) => id),
    passes: (row, zone) =>
      searched.some(({ id, field }) => textsOf(field, row[id], zone).some((each) => matchesPattern(pattern, each))) !==
      negated,
  };
}

function comparisonOf(column: Column, { is, values }: Extract<Term, { name: string }>): RowTest {
  const negated = is === '!=';
  const tests = values.map((value) => valueTest(column, negated ? '=' : is, value));
  const condition = tests.length === 1 && !negated ? tests[0]?.condition : undefined;
  return {
    fields: [column.id],
    condition: condition && { ...condition, field: column.id },
    passes(row, zone) {
      const value = row[column.id] ?? null;
      const passed = tests.some((test) => test.passes(value, zone));
      return value === null && !passed && !negated ? undefined : passed !== negated;
    },
  };
}

/** Plain text is looked for in the panel's own columns, and in those of `inView`. Throws `Refusal` on a mistake. */
export function filterFor(
  text: string,
  columns: readonly Column[],
  command: string,
  inView: readonly Column[] = [],
): RowFilter {
  const searched = columns.filter((column) => column.place !== 'other' || inView.includes(column));
  const tests = parseFilter(text, (name) => columnCalled(columns, name) !== undefined).map((term) =>
    'text' in term ? searchFor(term, searched) : comparisonOf(columnNamed(columns, term.name, command), term),
  );
  return { text, tests };
}

/** The rows that pass, and how many others fail only for want of a value. */
export function applyFilter<R extends Row>(
  { tests }: RowFilter,
  rows: readonly R[],
  zone: Zone,
): { passed: R[]; unknown: number } {
  let unknown = 0;
  const passed = rows.filter((row) => {
    const results = tests.map((test) => test.passes(row, zone));
    if (results.includes(undefined) && !results.includes(false)) unknown++;
    return results.every(Boolean);
  });
  return { passed, unknown };
}

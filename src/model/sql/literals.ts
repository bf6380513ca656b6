import type { Field, Row, Value } from '../field.ts';
import { fieldsOf, type Table } from '../table.ts';
import { type Dialect, oneLine, replaceSpans, type Span, tokenizations } from './tokens.ts';

/** Where a statement begins in other text. A message may begin with a word such as Create, but not CREATE or create. */
const STATEMENT_STARTS = [
  /\b(select\s|insert\s+into\s|update\s+(only\s+)?\S+\s+((as\s+)?\w+\s+)?set\s|delete\s+from\s|merge\s+into\s)/i,
  /(?<=^|: )(alter|call|copy|create|declare|do|execute|explain|prepare|set|update|values|with)\s/,
  /(?<=^|: )(ALTER|CALL|COPY|CREATE|DECLARE|DO|EXECUTE|EXPLAIN|PREPARE|SET|UPDATE|VALUES|WITH)\s/,
];
/** How PostgreSQL's errors quote a value: invalid input syntax for type integer: "x", at or near "x", Key (id)=(x). */
const VALUE_IN_ERROR = /(?<=: |near |value )".*"|(?<=\)=|contains )\(.*\)/gs;

function literalsIn(sql: string, dialect: Dialect): Span[] {
  return tokenizations(sql, dialect)
    .flat()
    .filter(({ kind }) => kind === 'string' || kind === 'comment' || (kind === 'number' && dialect !== 'prose'));
}

/** SQL with a question mark for each string, number and comment. */
export function maskLiterals(sql: string, dialect: Dialect = 'postgres'): string {
  return replaceSpans(sql, literalsIn(sql, dialect), '?');
}

function literalsOfStatementIn(text: string): Span[] {
  const from = Math.min(...STATEMENT_STARTS.map((start) => text.search(start)).filter((at) => at >= 0));
  if (from > text.length) return [];
  return literalsIn(text.slice(from), 'postgres').map(({ start, end }) => ({ start: from + start, end: from + end }));
}

/** A message without its quoted values, and without the literals of a statement in it. Its own figures stay. */
export function maskMessage(text: string): string {
  const values = [...text.matchAll(VALUE_IN_ERROR)].map(({ index, 0: value }) => ({
    start: index,
    end: index + value.length,
  }));
  return replaceSpans(text, [...values, ...literalsIn(text, 'prose'), ...literalsOfStatementIn(text)], '?');
}

function maskValue(text: string, { holds, dialect, sqlIf, oneLineOf }: Field, row: Row): string {
  if (holds === 'message') return maskMessage(text);
  // A client can put a statement in any name, such as its application_name.
  if (holds !== 'sql' || sqlIf?.(row) === false) return replaceSpans(text, literalsOfStatementIn(text), '?');
  const lines = oneLineOf === undefined ? undefined : row[oneLineOf];
  return typeof lines === 'string' ? oneLine(maskLiterals(lines, dialect)) : maskLiterals(text, dialect);
}

export function maskRows(table: Table, rows: readonly Row[]): readonly Row[] {
  const texts = fieldsOf(table).filter(({ field }) => field.type === 'text');
  return rows.map((row) => {
    let masked: Record<string, Value | undefined> | undefined;
    for (const { id, field } of texts) {
      const value = row[id];
      const text = typeof value === 'string' ? maskValue(value, field, row) : value;
      if (text === value) continue;
      masked ??= { ...row };
      masked[id] = text;
    }
    return masked ?? row;
  });
}

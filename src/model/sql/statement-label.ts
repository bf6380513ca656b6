import { LruCache } from '../../base/lru-cache.ts';
import { maskLiterals } from './literals.ts';
import { type Dialect, oneLine, tokenizations } from './tokens.ts';

export const LONGEST_LABEL = 1024;

/** The statement without the comments that a framework puts before it. Text that is all comment stays. */
export function withoutLeadingComments(sql: string, dialect: Dialect = 'postgres'): string {
  if (!/^\s*(\/\*|--)/.test(sql)) return sql;
  const first = tokenizations(sql, dialect)[0]?.find(({ kind }) => kind !== 'comment');
  return sql.slice(first?.start ?? 0);
}

/** A statement as a list shows it, from its text on one line and, where that differs, with its line breaks. */
export function listedStatement(line: string, lines: unknown, dialect?: Dialect): string {
  if (!/^(\/\*|--)/.test(line)) return line;
  return oneLine(withoutLeadingComments(typeof lines === 'string' ? lines : line, dialect));
}

/** The capacity is in characters. */
const labels = new LruCache<string, { label: string; weight: number }>(1_000_000, ({ weight }) => weight);

/** What runs of one statement have in common: its text on one line, without literals and leading comments. */
export function statementLabel(sql: string, dialect: Dialect = 'postgres'): string {
  return labels.get(dialect + sql, () => {
    const masked = oneLine(maskLiterals(withoutLeadingComments(sql, dialect), dialect));
    const whole = masked.replace(/\?(?:, ?\?){2,}/g, '?, ...');
    const label = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL - 3)}...` : whole;
    return { label, weight: sql.length + label.length };
  }).label;
}

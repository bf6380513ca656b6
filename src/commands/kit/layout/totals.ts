import { groupedBy, sumOf } from '../../../base/totals.ts';
import { numberIn, type Row } from '../../../model/field.ts';

export function totalIn(rows: readonly Row[], id: string): number {
  return sumOf(rows, (row) => numberIn(row, id));
}

export function sumsOf(rows: readonly Row[], ids: readonly string[]): Record<string, number> {
  return Object.fromEntries(ids.map((id) => [id, totalIn(rows, id)]));
}

/** Groups rows by some fields, in order of first appearance. */
export function groupsOf<R extends Row>(rows: readonly R[], ids: readonly (keyof R)[]): [R, ...R[]][] {
  const groups = groupedBy(rows, (row) => JSON.stringify(ids.map((id) => row[id])));
  return [...groups.values()].filter((group): group is [R, ...R[]] => group.length > 0);
}

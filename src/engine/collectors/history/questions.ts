// The parameters of a `pastIntervals` or `pastEntries` query.

import { type Period, startOf } from '../../../model/common/history.ts';
import { parameterOf } from '../../../model/common/series.ts';
import type { Row, Value } from '../../../model/field.ts';
import { type Condition, satisfies } from '../../../model/query.ts';

const PARAMETERS = ['table', 'step', 'by', 'most', 'from', 'to', 'ago', 'lasting'];

export function numberFor(where: readonly Condition[], parameter: string): number | undefined {
  const value = parameterOf(where, parameter);
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

export function periodOf(where: readonly Condition[], nowMs: number): Period {
  const [ago, lasting] = [numberFor(where, 'ago'), numberFor(where, 'lasting')];
  const from = numberFor(where, 'from') ?? (ago === undefined ? Number.NEGATIVE_INFINITY : startOf(nowMs, ago));
  return {
    from,
    to: numberFor(where, 'to') ?? (lasting === undefined ? Number.POSITIVE_INFINITY : from + lasting * 1000),
  };
}

export function groupingOf(where: readonly Condition[]): string[] | undefined {
  const by = parameterOf(where, 'by');
  return by === undefined
    ? undefined
    : String(by)
        .split(',')
        .filter((id) => id !== '' && !(id in {}));
}

export function filterOf(where: readonly Condition[]): (row: Row) => boolean {
  const choices = new Map<string | number, ((row: Row) => boolean)[]>();
  where.forEach((condition, index) => {
    if (PARAMETERS.includes(condition.field)) return;
    // Alternatives share a place, and every other condition has its own.
    const place = condition.is === 'like' || condition.is === '=' ? `${condition.field} ${condition.is}` : index;
    choices.set(place, [...(choices.get(place) ?? []), (row) => satisfies(row, condition)]);
  });
  const all = [...choices.values()];
  return (row) => all.every((alternatives) => alternatives.some((test) => test(row)));
}

/** One row for each value of `by`, with these fields added up and the rest as `rest` has them. */
export function addUp(
  rows: readonly Row[],
  by: readonly string[],
  added: readonly string[],
  rest: (row: Row) => Row,
): Row[] {
  const groups = new Map<string, { last: Row; count: number; sums: (number | null | undefined)[] }>();
  for (const row of rows) {
    const key = by.map((id) => row[id]).join('\u001f');
    const group = groups.get(key) ?? { last: row, count: 0, sums: [] };
    groups.set(key, group);
    group.last = row;
    group.count++;
    added.forEach((id, index) => {
      const [value, sum] = [row[id], group.sums[index]];
      // One unknown part makes the sum unknown.
      if (value !== undefined)
        group.sums[index] = typeof value === 'number' && sum !== null ? (sum ?? 0) + value : null;
    });
  }
  return [...groups.values()].map(({ last, count, sums }) => {
    const row: Record<string, Value | undefined> = { ...rest(last), entries: count };
    row.group = JSON.stringify(by.map((id) => [id, last[id] ?? null]));
    for (const id of by) row[id] = last[id];
    for (const [index, id] of added.entries()) row[id] = sums[index];
    return row;
  });
}

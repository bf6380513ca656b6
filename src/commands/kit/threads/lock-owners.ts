import { groupedBy } from '../../../base/totals.ts';
import type { Row } from '../../../model/field.ts';

/**
 * For a list of lock conflicts: owners of several contended locks are shown once, above the waiters of all of them,
 * with the number of further locks after their resource. `owner` is the fields that must agree for that.
 */
export function ownersOnce<R extends Row>(lock: string, owner: readonly string[]): (rows: readonly R[]) => R[] {
  const owns = ({ stat }: Row): boolean => stat === 'OWN';
  const ownersOf = (rows: readonly R[]): string =>
    JSON.stringify(rows.flatMap((row) => (owns(row) ? JSON.stringify(owner.map((id) => row[id])) : [])).sort());
  return (rows) => {
    const locks = [...groupedBy(rows, (row) => row[lock]).values()];
    const alike = groupedBy(locks, (each) => (each.some(owns) ? ownersOf(each) : each));
    return [...alike.values()].flatMap(([first = [], ...more]) => [
      ...first.map((row) =>
        owns(row) && more.length > 0 ? { ...row, resource: `${row.resource} +${more.length}` } : row,
      ),
      ...more.flat().filter((row) => !owns(row)),
    ]);
  };
}

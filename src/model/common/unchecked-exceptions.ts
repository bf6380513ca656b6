import { groupedBy } from '../../base/totals.ts';
import type { Exception } from '../exception.ts';
import type { NotChecked, RowsOrReason } from '../query.ts';

/** An exception whose state is unknown. */
export interface UncheckedException {
  readonly name: string;
  readonly reason: string;
}

export function uncheckedIn({ name }: Exception, found: RowsOrReason): UncheckedException[] {
  return ('rows' in found ? (found.notChecked ?? []) : [found]).map(({ reason }) => ({ name, reason }));
}

/** One entry for each reason, with the names of all the exceptions that it concerns. */
export function notCheckedOf(unchecked: readonly UncheckedException[]): NotChecked[] {
  return [...groupedBy(unchecked, ({ reason }) => reason)].map(([reason, all]) => {
    const names = [...new Set(all.map(({ name }) => name))];
    return { what: `${names.length === 1 ? 'exception' : 'exceptions'} ${names.join(' ')}`, reason };
  });
}

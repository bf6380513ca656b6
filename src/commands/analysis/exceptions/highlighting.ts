import { groupedBy } from '../../../base/totals.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { type Exception, tripsIn } from '../../../model/exception.ts';
import { satisfies } from '../../../model/query.ts';
import { declaredExceptions } from '../../../model/registry.ts';
import type { Highlighter } from '../../kit/layout/values.ts';
import { kindsOf, stateOf } from './catalogue.ts';
import { optionsOf } from './options.ts';
import { ruledThresholds } from './thread-rules.ts';

/** Highlights a field on any panel where its row would trip an exception on that field. */
export function highlighterFor(session: SessionContext): Highlighter {
  const watchers = groupedBy(declaredExceptions(), ({ table, limit }) => limit && table.fields[limit.field]);
  return (field, row) => {
    const trips = (exception: Exception): boolean =>
      kindsOf(session).includes(exception.system) &&
      ['ON', 'TEST'].includes(stateOf(session, exception)) &&
      // A panel reads only the fields that it shows, so a condition on any other cannot count against the row.
      (exception.where ?? []).every((condition) => !(condition.field in row) || satisfies(row, condition)) &&
      tripsIn(
        exception,
        [row],
        ruledThresholds(session, exception, session.settings.get(optionsOf(exception).threshold)).of,
      ).length > 0;
    return watchers.get(field)?.some(trips) ? 'critical' : undefined;
  };
}

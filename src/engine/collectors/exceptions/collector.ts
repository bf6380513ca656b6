import { trippedExceptions } from '../../../model/common/tripped-exceptions.ts';
import { notCheckedOf, type UncheckedException, uncheckedIn } from '../../../model/common/unchecked-exceptions.ts';
import { type Exception, queryFor, subjectOfTrip, textOfTrip, tripsIn } from '../../../model/exception.ts';
import { type MissingData, rowsOrReason } from '../../../model/query.ts';
import { declaredExceptions } from '../../../model/registry.ts';
import { MAX_ROWS } from '../../../model/service.ts';
import { can } from '../../../model/source.ts';
import { declaredRows } from '../../../model/stored-ids.ts';
import type { RowOf } from '../../../model/table.ts';
import type { CollectorFactory } from '../../engine.ts';
import { replayedExceptions } from './replayed.ts';

function thresholdOf({ limit }: Exception): number {
  return limit?.threshold ?? 0;
}

/** Exceptions tripped at the default thresholds, for recordings and metrics. Users' thresholds do not apply. */
export const exceptionCollector: CollectorFactory = (engine) => {
  if (can(engine.source, 'seekable')) return replayedExceptions(engine);
  const watched = declaredExceptions(engine.source.systems)
    .filter(({ off }) => !off)
    .map((exception) => ({ exception, query: queryFor(exception, thresholdOf(exception), MAX_ROWS) }));
  let lastCheck = { timeMs: Number.NaN, notChecked: [] as MissingData[] };
  const rows = (): RowOf<typeof trippedExceptions>[] => {
    const snapshot = engine.snapshot();
    const unchecked: UncheckedException[] = [];
    const tripped = watched.flatMap(({ exception, query }) => {
      if (!engine.providers.has(query.table)) return [];
      const found = rowsOrReason(() => snapshot.query(query));
      const read = 'rows' in found ? declaredRows(exception.table, found.rows) : [];
      const trips = tripsIn(exception, read, () => thresholdOf(exception));
      unchecked.push(...uncheckedIn(exception, found));
      const [worst] = trips;
      if (!worst) return [];
      const { system, name } = exception;
      return {
        system,
        name,
        subject: subjectOfTrip(exception, worst),
        subjects: trips.length,
        value: worst.value,
        text: textOfTrip(exception, worst),
      };
    });
    lastCheck = { timeMs: engine.source.clock.now(), notChecked: notCheckedOf(unchecked) };
    return tripped;
  };
  const missing = (): MissingData[] => {
    if (lastCheck.timeMs !== engine.source.clock.now()) rows();
    return lastCheck.notChecked;
  };
  return { tables: [{ table: trippedExceptions, rows, missing }], actions: [] };
};

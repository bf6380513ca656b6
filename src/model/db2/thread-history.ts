// Db2's accounting tables with the figures that the panels of thread history add to them.

import { sumOfKnown } from '../../base/totals.ts';
import { computed, duration, type Field, gauge, instant, numberIn, text } from '../field.ts';
import { extendTable } from '../table.ts';
import { completedThreads, threadTotals } from './completed.ts';
import { bufferRatios } from './counters.ts';

function addedUp(field: Field<number>, ...ids: string[]): Field<number> {
  return computed(field, (row) => sumOfKnown(ids.map((id) => numberIn(row, id))));
}

/** The kinds of statement that read or change rows. */
export const DML = ['selects', 'inserts', 'sqlUpdates', 'deletes', 'prepares', 'opens', 'fetches', 'closes'] as const;

const figures = {
  ...bufferRatios,
  dml: addedUp(gauge('DML', 'SQL statements that read or change rows.'), ...DML),
  lockFailures: addedUp(gauge('Dlk/TO', 'Deadlocks and lock timeouts.'), 'deadlocks', 'lockTimeouts'),
  escalations: addedUp(
    gauge('Escal', 'Lock escalations, to either level.'),
    'escalationsToShared',
    'escalationsToExclusive',
  ),
  ioTime: addedUp(
    duration('I/O Wait', 'Time spent waiting for reads and for the log.'),
    'syncIoTime',
    'asyncReadTime',
    'logWriteTime',
  ),
  ioWaits: addedUp(
    gauge('I/O Waits', 'Waits for reads and for the log.'),
    'syncIoWaits',
    'asyncReadWaits',
    'logWriteWaits',
  ),
  waitTime: computed(duration('Wait Tm', 'Time inside Db2 that was not on a processor.'), (row) =>
    Math.max(0, Math.round(((numberIn(row, 'inDb2Time') ?? 0) - (numberIn(row, 'db2CpuTime') ?? 0)) * 1e6) / 1e6),
  ),
};

export const endedThreads = extendTable(completedThreads, {
  ...figures,
  startTime: computed(instant('Start Time', 'When its work began.'), (row) =>
    Math.round((numberIn(row, 'endTime') ?? 0) - 1000 * (numberIn(row, 'elapsed') ?? 0)),
  ),
  identity: computed(
    text('Identity', 'Its end time and its id, which no other thread has.'),
    (row) => `${row.endTime}/${row.id}`,
  ),
});

export const threadSums = extendTable(threadTotals, figures);

import { mostOf, sumOfKnown } from '../../../base/totals.ts';
import { databases, hitPercent } from '../../../model/postgres/server.ts';
import { type CounterRow, EPOCHS, type RowOf } from '../../../model/table.ts';
import { sharedName } from '../names.ts';
import { bytes, flag, number, oid, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, type RowFrom, required, STATISTICS_MS, serve } from '../view.ts';
import { whyNoCounts } from './settings.ts';
import { wal } from './wal.ts';

const COUNTERS = ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'deadlocks', 'tempBytes'] as const;
// biome-ignore format: a list of names
export const TRACKED_FIELDS = ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'commitRate', 'rollbackRate', 'hitPercent'] as const;

export const databaseStatistics = defineView({
  name: 'pg_stat_database',
  everyMs: STATISTICS_MS,
  // The server's row has counters from both, so they need the same reading time.
  along: [wal],
  query: () =>
    select(
      {
        oid: oid('s.datid'),
        name: orNull(bytes('s.datname')),
        connections: orNull(number('numbackends')),
        commits: number('xact_commit'),
        aborts: number('xact_rollback'),
        getpages: number('blks_hit + blks_read'),
        syncReads: number('blks_read'),
        updates: number('tup_inserted + tup_updated + tup_deleted'),
        deadlocks: number('deadlocks'),
        tempBytes: number('temp_bytes'),
        statsReset: orNull(number(`1000 * date_part('epoch', stats_reset)`)),
        xidAge: orNull(number('age(datfrozenxid)')),
        encoding: orNull(text('pg_encoding_to_char(encoding)')),
        template: orNull(flag('datistemplate')),
      },
      'from pg_stat_database as s left join pg_database as d on d.oid = s.datid',
    ),
  topic: 'summary',
});

export function maxOfKnown(values: readonly (number | null)[]): number | null {
  return sumOfKnown(values) === null ? null : mostOf(values, (value) => value, -Infinity);
}

/** The totals of some databases. Resetting or dropping any of them is a reset of the totals. */
export function totalsOf(
  pg: Connection,
  rows: readonly RowFrom<typeof databaseStatistics>[],
): RowOf<typeof databases> & CounterRow {
  const counted = whyNoCounts(pg) ? [] : rows;
  const total = (id: (typeof COUNTERS)[number]): number | null => sumOfKnown(counted.map((row) => row[id]));
  return {
    ...Object.fromEntries(COUNTERS.map((id) => [id, total(id)])),
    totalHitPercent: hitPercent(total('getpages'), total('syncReads')),
    xidAge: maxOfKnown(rows.map(({ xidAge }) => xidAge)),
    statsReset: maxOfKnown(rows.map(({ statsReset }) => statsReset)),
    [EPOCHS]: new Set(rows.map((row) => `${row.oid} ${row.statsReset}`)),
  };
}

export const databaseTable = serve(databases, {
  from: [databaseStatistics],
  background: [databaseStatistics],
  rows: (pg) =>
    required(databaseStatistics, pg).flatMap((row) => {
      // The row without a name counts the blocks of shared catalogs.
      if (row.name === null || (row.template && !row.connections)) return [];
      return { database: sharedName(row.name, row.encoding), connections: row.connections, ...totalsOf(pg, [row]) };
    }),
  missing: (pg) => [['statistics', whyNoCounts(pg), TRACKED_FIELDS]],
});

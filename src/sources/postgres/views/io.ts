import { Unavailable } from '../../../base/errors.ts';
import { IO_RELEASE, ioActivity, NO_IO } from '../../../model/postgres/storage.ts';
import { EPOCHS } from '../../../model/table.ts';
import { number, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, required, STATISTICS_MS, serve } from '../view.ts';

const hasIo = ({ session }: Connection): boolean => session.version >= IO_RELEASE * 10_000;
const count = (sql: string) => orNull(number(sql));
const seconds = (column: string) =>
  count(`case when current_setting(case object when 'wal' then 'track_wal_io_timing' else 'track_io_timing' end)::bool
    then ${column} / 1000 end`);

const ioStatistics = defineView({
  name: 'pg_stat_io',
  everyMs: STATISTICS_MS,
  when: hasIo,
  query: ({ session: { version } }) =>
    select(
      {
        backendType: text('backend_type'),
        object: text('object'),
        context: text('context'),
        reads: count('reads'),
        writes: count('writes'),
        extends: count('extends'),
        fsyncs: count('fsyncs'),
        hits: count('hits'),
        evictions: count('evictions'),
        readBytes: count(version >= 180_000 ? 'read_bytes' : 'reads * op_bytes'),
        writeBytes: count(version >= 180_000 ? 'write_bytes' : 'writes * op_bytes'),
        readTime: seconds('read_time'),
        writeTime: seconds('write_time'),
        fsyncTime: seconds('fsync_time'),
        reset: text(`concat(stats_reset)`),
      },
      'from pg_stat_io where greatest(reads, writes, extends, fsyncs, hits, evictions) > 0',
    ),
});

export const ioTable = serve(ioActivity, {
  from: [ioStatistics],
  startsAtZero: true,
  rows(pg) {
    if (!hasIo(pg)) throw new Unavailable(NO_IO);
    return required(ioStatistics, pg).map(({ reset, ...row }) => ({
      ...row,
      id: `${row.backendType}/${row.object}/${row.context}`,
      [EPOCHS]: new Set([reset]),
    }));
  },
});

import { quotient } from '../../../model/field.ts';
import { progress } from '../../../model/postgres/maintenance.ts';
import { backendIdOf, isHidden } from '../backend-rows.ts';
import { bytes, number, oid, orNull, select, text } from '../sql.ts';
import { ACTIVITY_MS, defineView, perConnection, required, serve } from '../view.ts';
import { activity } from './activity.ts';
import { privilegeNeeded } from './settings.ts';

/** Each view counts other things in each phase: [when, done, total, unit]. The first that applies is used. */
type Measure = readonly [when: string, done: string, total: string, unit: string];

function progressIn(view: string, columns: Record<string, string>, measures: readonly Measure[]): string {
  const { command, database = 'datid', relation = 'relid', phase = 'phase', locker = 'null::int8' } = columns;
  const choose = (partOf: (measure: Measure) => string): string =>
    `case ${measures.map((measure) => `when ${measure[0]} then ${partOf(measure)}`).join(' ')} end`;
  return `select pid, ${command} as command, ${database} as database, ${relation} as relation, ${phase} as phase,
    ${choose((measure) => measure[1])} as done, nullif(${choose((measure) => measure[2])}, 0) as total,
    ${choose((measure) => `'${measure[3]}'`)} as unit, ${locker} as locker, p::text as counts
    from pg_stat_progress_${view} as p`;
}

function allProgress(version: number): string {
  const ofIndexes: Measure[] =
    version >= 170_000 ? [['indexes_total > 0', 'indexes_processed', 'indexes_total', 'indexes']] : [];
  const views = [
    progressIn('vacuum', { command: `'VACUUM'` }, [
      ...ofIndexes,
      [`phase = 'vacuuming heap'`, 'heap_blks_vacuumed', 'heap_blks_total', 'blocks'],
      [`phase = 'scanning heap'`, 'heap_blks_scanned', 'heap_blks_total', 'blocks'],
    ]),
    progressIn('analyze', { command: `'ANALYZE'` }, [
      [`phase like 'acquiring%'`, 'sample_blks_scanned', 'sample_blks_total', 'blocks'],
    ]),
    progressIn(
      'create_index',
      { command: `coalesce(command, 'CREATE INDEX')`, locker: 'nullif(current_locker_pid, 0)' },
      [
        [`phase like 'waiting%'`, 'lockers_done', 'lockers_total', 'lockers'],
        ['tuples_total > 0', 'tuples_done', 'tuples_total', 'rows'],
        ['blocks_total > 0', 'blocks_done', 'blocks_total', 'blocks'],
      ],
    ),
    progressIn('cluster', { command: `coalesce(command, 'CLUSTER')` }, [
      [`phase = 'seq scanning heap'`, 'heap_blks_scanned', 'heap_blks_total', 'blocks'],
      [`phase = 'writing new heap'`, 'heap_tuples_written', 'heap_tuples_scanned', 'rows'],
      [`phase = 'index scanning heap'`, 'heap_tuples_scanned', '0', 'rows'],
    ]),
    progressIn('basebackup', { command: `'BASE BACKUP'`, database: 'null::oid', relation: 'null::oid' }, [
      ['phase is not null', 'backup_streamed', 'backup_total', 'bytes'],
    ]),
  ];
  const copy = progressIn('copy', { command: `coalesce(command, 'COPY')`, phase: `'copying: ' || lower(type)` }, [
    ['bytes_total > 0', 'bytes_processed', 'bytes_total', 'bytes'],
    ['type is not null', 'tuples_processed', '0', 'rows'],
  ]);
  return [...views, ...(version >= 140_000 ? [copy] : [])].join(' union all ');
}

/** Since when each row has been as it is. */
const unchanged = perConnection(() => ({ sinceMs: new Map<string, number>() }));

const progressViews = defineView({
  name: 'the pg_stat_progress views',
  everyMs: ACTIVITY_MS,
  after: [activity],
  when: (pg) =>
    activity.on(pg).rows?.some((row) => !row.own && (isHidden(row) || (row.state ?? 'idle') !== 'idle')) ?? true,
  query: ({ session: { version } }) =>
    select(
      {
        pid: number('pid'),
        command: text('command'),
        database: orNull(oid('database')),
        relation: orNull(oid('relation')),
        phase: orNull(text('phase')),
        done: orNull(number('done')),
        total: orNull(number('total')),
        unit: orNull(text('unit')),
        waitingFor: orNull(number('locker')),
        counts: bytes('counts'),
      },
      `from (${allProgress(version)}) as progress`,
    ),
  async onRead(pg, rows, takenMs): Promise<void> {
    const state = unchanged(pg);
    state.sinceMs = new Map(rows.map(({ counts }) => [counts, state.sinceMs.get(counts) ?? takenMs]));
    await pg.names.learnOwners(pg.session, rows);
    await pg.names.learnPlaces(pg.session, rows);
  },
});

export const progressTable = serve(progress, {
  from: [progressViews],
  rows(pg) {
    const backends = new Map(required(activity, pg).map((backend) => [backend.pid, backend]));
    const { takenMs } = progressViews.on(pg);
    return required(progressViews, pg).map(({ relation, counts, ...row }) => {
      const backend = backends.get(row.pid);
      return {
        ...row,
        backend: backend && backendIdOf(backend),
        command: backend?.type === 'autovacuum worker' ? `AUTO${row.command}` : row.command,
        database: pg.names.database(row.database),
        table: relation ? pg.names.relation(row.database ?? 0, relation) : null,
        percentDone: quotient(row.done, row.total, 100),
        elapsed: backend?.queryAge,
        stalledFor: row.phase === null ? null : (takenMs - (unchanged(pg).sinceMs.get(counts) ?? takenMs)) / 1000,
        waitEvent: backend?.waitEvent && `${backend.waitType}:${backend.waitEvent}`,
      };
    });
  },
  missing: (pg) => [
    [
      'progress',
      progressViews.on(pg).rows?.some(({ phase }) => phase === null) && privilegeNeeded(pg, 'the progress of others'),
      ['table', 'phase', 'done', 'total', 'percentDone', 'elapsed', 'stalledFor'],
    ],
  ],
});

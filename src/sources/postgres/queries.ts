import * as v from 'valibot';
import { asBytes } from './server-text.ts';

// Every statement of the source. None of them locks a user's object. Each begins with OURS, by which
// pg_stat_statements tells them from the work that is being monitored.

export const OURS = '/* infoline */';
export const LONGEST_QUERY_BYTES = 65_536;
export const LOCKS_LISTED = 100;

export interface SqlQuery<Row> {
  readonly sql: string;
  readonly row: v.GenericSchema<unknown, Row>;
}

type QueryColumn<Value> = readonly [sql: string, schema: v.GenericSchema<unknown, Value>];
type Columns<Row> = { readonly [Name in keyof Row]: QueryColumn<Row[Name]> };
export type RowFrom<Make extends (...given: never[]) => SqlQuery<unknown>> = v.InferOutput<ReturnType<Make>['row']>;

const number = (sql: string): QueryColumn<number> => [`(${sql})::float8`, v.number()];
const text = (sql: string): QueryColumn<string> => [`(${sql})::text`, v.string()];
const flag = (sql: string): QueryColumn<boolean> => [sql, v.boolean()];
const bytes = (sql: string, limit?: number): QueryColumn<string> => [asBytes(sql, limit), v.string()];
const orNull = <Value>([sql, schema]: QueryColumn<Value>): QueryColumn<Value | null> => [sql, v.nullable(schema)];
const oid = (sql: string): QueryColumn<number> => number(`${sql}::int8`);
const age = (sql: string): QueryColumn<number | null> =>
  orNull(number(`date_part('epoch', clock_timestamp() - ${sql})`));
const setting = (name: string): string => `current_setting('${name}', true)`;

export function select<Row>(columns: Columns<Row>, rest = ''): SqlQuery<Row> {
  const entries = Object.entries<QueryColumn<unknown>>(columns);
  const shape = v.object(Object.fromEntries(entries.map(([name, [, schema]]) => [name, schema])));
  return {
    sql: `select ${OURS} ${entries.map(([name, [sql]]) => `${sql} as "${name}"`).join(', ')} ${rest}`,
    row: v.custom<Row>((row) => v.is(shape, row), 'the server sent a row of an unexpected form'),
  };
}

/** The start of a backend in microseconds, written the same whatever the session's date style and time zone. */
const STARTED = `to_char(backend_start at time zone 'UTC', 'YYYYMMDDHH24MISSUS')`;

/** The function behind pg_stat_activity. The view also reads pg_database and pg_authid, which can be locked. */
export const activity = () =>
  select(
    {
      pid: number('pid'),
      own: flag('pid = pg_backend_pid()'),
      started: orNull(text(STARTED)),
      // A parallel apply worker has a leader_pid too, but is not in its leader's lock group.
      leaderPid: orNull(number(`case when backend_type = 'parallel worker' then nullif(leader_pid, pid) end`)),
      database: orNull(oid('datid')),
      role: orNull(oid('usesysid')),
      application: orNull(text('application_name')),
      client: orNull(text(`coalesce(host(client_addr), case when client_port = -1 then 'local' end)`)),
      type: orNull(text('backend_type')),
      state: orNull(text('state')),
      waitType: orNull(text('wait_event_type')),
      waitEvent: orNull(text('wait_event')),
      connectedFor: age('backend_start'),
      transactionAge: age('xact_start'),
      queryAge: age('query_start'),
      stateAge: age('state_change'),
      xid: orNull(text('backend_xid')),
      xminAge: orNull(number('case when backend_xmin is not null then age(backend_xmin) end')),
      query: orNull(bytes('query', LONGEST_QUERY_BYTES)),
      snapshotBlockers: orNull(
        text(
          `case when wait_event = 'SafeSnapshot' then array_to_string(pg_safe_snapshot_blocking_pids(pid), ',') end`,
        ),
      ),
    },
    'from pg_stat_get_activity(null)',
  );

/** Predicate locks never block, and there can be very many. */
const LOCKS = `select format('%s:%s:%s:%s:%s:%s:%s:%s:%s:%s', locktype, database, relation, page, tuple, virtualxid,
  transactionid, classid, objid, objsubid) as lock, * from pg_locks where mode <> 'SIReadLock'`;

const lockColumns = {
  lock: orNull(text('lock')),
  pid: orNull(number('pid')),
  vxid: orNull(text('vxid')),
  mode: orNull(text('mode')),
  count: number('count'),
};

/**
 * The locks that someone waits for, the tuple locks that name the row behind such a wait, and the transaction ids of
 * prepared transactions. A row without a lock counts all that one holder has.
 */
export const contestedLocks = (version: number) =>
  select(
    { ...lockColumns, granted: flag('granted'), waited: age('since') },
    `from (with locks as materialized (${LOCKS})
      select lock, pid, virtualtransaction as vxid, mode, 1 as count, granted,
        ${version >= 140_000 ? 'waitstart' : 'null::timestamptz'} as since
      from locks where locktype = 'tuple' or (pid is null and locktype = 'transactionid')
        or lock in (select lock from locks where not granted)
      union all
      select null, pid, min(virtualtransaction), null, count(*), true, null from locks where granted
      group by pid, case when pid is null then virtualtransaction end) as contested`,
  );

export const heldLocks = () =>
  select(
    { ...lockColumns, type: text('locktype') },
    `from (select case when place <= ${LOCKS_LISTED} or waited then lock end as lock, pid, vxid, locktype, mode, count(*)
      from (with locks as materialized (${LOCKS})
        select lock, pid, case when pid is null then virtualtransaction end as vxid, locktype, mode,
          lock in (select lock from locks where not granted) as waited,
          row_number() over (partition by pid, virtualtransaction order by relation nulls first) as place
        from locks where granted) as placed
      group by 1, 2, 3, 4, 5) as held`,
  );

export const preparedTransactions = () =>
  select(
    { xid: text('transaction'), gid: bytes('gid'), age: age('prepared'), role: oid('ownerid'), database: oid('dbid') },
    'from pg_prepared_xact()',
  );

/** What changes seldom. */
export const facts = () =>
  select({
    version: text(`split_part(${setting('server_version')}, ' ', 1)`),
    zoneMinutes: number(`date_part('timezone', now()) / 60`),
    connectionLimit: number(
      `${setting('max_connections')}::int - ${setting('superuser_reserved_connections')}::int
        - coalesce(${setting('reserved_connections')}::int, 0)`,
    ),
    queryBytes: number(`pg_size_bytes(${setting('track_activity_query_size')})`),
    tracksActivities: flag(`${setting('track_activities')}::bool`),
    tracksCounts: flag(`${setting('track_counts')}::bool`),
    seesAll: flag(`pg_has_role('pg_read_all_stats', 'usage')`),
    role: text('quote_ident(current_user)'),
  });

export const databaseCounts = () =>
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
  );

const WAL_POSITION = 'case when pg_is_in_recovery() then pg_last_wal_replay_lsn() else pg_current_wal_lsn() end';

/** A role without pg_read_all_stats sees only the PID of the WAL receiver. */
export const writeAheadLog = () =>
  select(
    {
      standby: flag('pg_is_in_recovery()'),
      uptime: age('pg_postmaster_start_time()'),
      position: orNull(number(`${WAL_POSITION} - '0/0'`)),
      received: orNull(number(`pg_last_wal_receive_lsn() - '0/0'`)),
      streaming: flag(`pid is not null and coalesce(status = 'streaming', true)`),
      commitAge: age('pg_last_xact_replay_timestamp()'),
      sentAge: age('case when latest_end_lsn is not null then latest_end_time end'),
    },
    'from pg_stat_get_wal_receiver()',
  );

export const walSenders = () =>
  select(
    {
      pid: number('pid'),
      state: orNull(text('state')),
      syncState: orNull(text('sync_state')),
      replayed: orNull(number(`replay_lsn - '0/0'`)),
      position: orNull(number(`${WAL_POSITION} - '0/0'`)),
      lag: orNull(number(`date_part('epoch', replay_lag)`)),
      backlogReportAge: age('case when flush_lsn > replay_lsn then reply_time end'),
    },
    'from pg_stat_get_wal_senders()',
  );

export const databaseNames = () =>
  select(
    {
      oid: oid('oid'),
      name: bytes('datname'),
      encoding: text('pg_encoding_to_char(encoding)'),
      current: flag('datname = current_database()'),
    },
    'from pg_database',
  );

const oidsIn = (oids: readonly number[]): string => `'{${oids.join(',')}}'::oid[]`;

export const roleNames = (oids: readonly number[]) =>
  select({ oid: oid('oid'), name: bytes('rolname') }, `from pg_roles where oid = any(${oidsIn(oids)})`);

export const relationNames = (oids: readonly number[]) =>
  select(
    { oid: oid('c.oid'), name: bytes(`format('%I.%I', nspname, relname)`) },
    `from pg_class as c join pg_namespace as n on n.oid = relnamespace where c.oid = any(${oidsIn(oids)})`,
  );

export const objectNames = (classes: readonly number[], objects: readonly number[]) =>
  select(
    { class: oid('class'), object: oid('object'), name: orNull(bytes('pg_describe_object(class, object, 0)')) },
    `from unnest(${oidsIn(classes)}, ${oidsIn(objects)}) as locked(class, object)`,
  );

export const statementsExtension = () =>
  select(
    { schema: text('quote_ident(nspname)'), version: text('extversion') },
    `from pg_extension join pg_namespace as n on n.oid = extnamespace where extname = 'pg_stat_statements'`,
  );

/** `minor` is that of the extension's version. Nested statements are left out, since their time is in their caller's. */
export const statementCounts = (schema: string, minor: number) =>
  select(
    {
      database: oid('dbid'),
      role: oid('userid'),
      queryId: orNull(text('queryid')),
      since: orNull(
        text(
          minor >= 11
            ? 'max(stats_since)'
            : minor >= 9
              ? `select stats_reset from ${schema}.pg_stat_statements_info`
              : 'null',
        ),
      ),
      calls: number('sum(calls)'),
      seconds: number('sum(total_exec_time + total_plan_time) / 1000'),
      rows: number('sum(rows)'),
      hits: number('sum(shared_blks_hit)'),
      reads: number('sum(shared_blks_read)'),
    },
    `from ${schema}.pg_stat_statements(false) ${minor >= 9 ? 'where toplevel' : ''} group by dbid, userid, queryid`,
  );

export const statementTexts = (schema: string, queryIds: readonly bigint[]) =>
  select(
    {
      database: oid('dbid'),
      role: oid('userid'),
      queryId: text('queryid'),
      sql: orNull(bytes('query', LONGEST_QUERY_BYTES + 1)),
    },
    `from ${schema}.pg_stat_statements(true) where queryid = any('{${queryIds.join(',')}}'::int8[])`,
  );

/** The check and the signal are one statement. A cancel is not sent to a backend that has nothing to cancel. */
export const signal = (kind: 'cancel' | 'terminate', pid: number, started: bigint) =>
  select(
    {
      state: orNull(text('state')),
      sent: orNull(
        flag(
          kind === 'cancel'
            ? `case when state like 'idle%' then null else pg_cancel_backend(pid) end`
            : 'pg_terminate_backend(pid)',
        ),
      ),
    },
    `from (select * from pg_stat_get_activity(${pid}) where ${STARTED} = '${started}' and pid <> pg_backend_pid()
      offset 0) as shown`,
  );

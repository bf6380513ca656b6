import { quotient } from '../../../model/field.ts';
import { limits } from '../../../model/postgres/maintenance.ts';
import type { RowOf } from '../../../model/table.ts';
import { type ActivityRow, isClient, isHidden } from '../backend-rows.ts';
import { number, oid, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, required, STATISTICS_MS, serve } from '../view.ts';
import { activity } from './activity.ts';
import { privilegeNeeded, settings } from './settings.ts';

const setting = (name: string): string => `current_setting('${name}')::int8`;
const countOf = (rows: string): string => `(select count(*) from ${rows})`;

/** The server stops assigning ids 3 million before they wrap around; release 13 stops 1 million before. */
const lastId = (version: number): string => String(2 ** 31 - 1 - (version >= 140_000 ? 3e6 : 1e6));

/** Processes that are not counted against max_worker_processes. An extension's worker may have any other type. */
// biome-ignore format: a list of names
const BUILT_IN = ['client backend', 'autovacuum launcher', 'autovacuum worker', 'walsender', 'walreceiver', 'walwriter', 'walsummarizer', 'checkpointer', 'background writer', 'archiver', 'startup', 'slotsync worker', 'io worker', 'standalone backend', 'not initialized'];

interface ServerLimit {
  readonly limit: string;
  readonly kind: string;
  readonly refuses: string;
  /** SQL. Without it, the use is counted from the backends. */
  readonly used?: string;
  /** SQL. The default is the setting named by `limit`. */
  maximum?(version: number): string;
}

const SERVER_LIMITS: readonly ServerLimit[] = [
  {
    limit: 'max_wal_senders',
    kind: 'replication',
    refuses: 'standbys, backups',
    used: countOf('pg_stat_get_wal_senders()'),
  },
  {
    limit: 'max_replication_slots',
    kind: 'replication',
    refuses: 'new slots',
    used: countOf('pg_get_replication_slots()'),
  },
  {
    limit: 'max_logical_replication_workers',
    kind: 'workers',
    refuses: 'subscriptions',
    used: countOf('pg_stat_get_subscription(null)'),
  },
  { limit: 'max_worker_processes', kind: 'workers', refuses: 'new workers' },
  {
    limit: 'max_prepared_transactions',
    kind: 'prepared',
    refuses: 'PREPARE TRANSACTION',
    used: countOf('pg_prepared_xact()'),
  },
  {
    limit: 'max_locks_per_transaction',
    kind: 'locks',
    refuses: 'new locks',
    used: countOf(`(select distinct locktype, database, relation, page, tuple, virtualxid, transactionid::text, classid, objid, objsubid
      from pg_lock_status() where not fastpath and mode <> 'SIReadLock') as objects`),
    maximum: () =>
      `${setting('max_locks_per_transaction')} * (${setting('max_connections')} + ${setting('max_prepared_transactions')})`,
  },
  {
    limit: 'transaction id age',
    kind: 'wraparound',
    refuses: 'writes',
    used: '(select max(age(datfrozenxid)) from pg_database)',
    maximum: lastId,
  },
  {
    limit: 'multixact id age',
    kind: 'wraparound',
    refuses: 'shared row locks',
    used: '(select max(mxid_age(datminmxid)) from pg_database)',
    maximum: lastId,
  },
];

const usage = defineView({
  name: "the server's limits",
  everyMs: STATISTICS_MS,
  along: [activity],
  query({ session: { version } }) {
    const ofServer = SERVER_LIMITS.map(
      ({ limit, used = 'null', maximum }) =>
        `select '${limit}', null, null, ${used}, ${maximum?.(version) ?? setting(limit)}`,
    );
    return select(
      {
        limit: orNull(text('name')),
        database: orNull(oid('database')),
        role: orNull(oid('role')),
        used: orNull(number('used')),
        maximum: number('maximum'),
      },
      `from (select null::text as name, oid as database, null::oid as role, null::int8 as used, datconnlimit::int8 as maximum
        from pg_database where datconnlimit >= 0
      union all select null, null, oid, null, rolconnlimit from pg_roles where rolconnlimit >= 0 and rolcanlogin and not rolsuper
      union all ${ofServer.join(' union all ')}) as limits`,
    );
  },
  onRead: ({ names, session }, rows) => names.learnOwners(session, rows),
});

function countsBy(backends: readonly ActivityRow[], key: 'database' | 'role'): Map<number | null, number> {
  const counts = new Map<number | null, number>();
  for (const backend of backends) counts.set(backend[key], (counts.get(backend[key]) ?? 0) + 1);
  return counts;
}

function limitRows(pg: Connection): RowOf<typeof limits>[] {
  const backends = required(activity, pg);
  const own = backends.find((backend) => backend.own);
  const clients = backends.filter(isClient);
  const sessions = backends.filter((backend) => isClient(backend) || backend.type === 'walsender');
  const counts = { database: countsBy(sessions, 'database'), role: countsBy(sessions, 'role') };
  const workers = backends.some(isHidden)
    ? null
    : backends.filter(({ type }) => type && !BUILT_IN.includes(type)).length;
  const maximum = required(settings, pg)[0]?.connectionLimit;
  const rows = required(usage, pg).map(({ limit, database, role, used, maximum }): RowOf<typeof limits> => {
    const { kind, refuses } = SERVER_LIMITS.find((each) => each.limit === limit) ?? {};
    if (kind) return { id: limit, kind, limit, subject: 'server', refuses, used: used ?? workers, maximum };
    const [of, id, subject] =
      database === null
        ? (['role', role, pg.names.role(role)] as const)
        : (['database', database, pg.names.database(database)] as const);
    const count = counts[of].get(id) ?? 0;
    const monitorOnly = count === 1 && own?.[of] === id;
    const name = `${of} connection limit`;
    return {
      id: `${name} ${subject}`,
      kind: of,
      limit: name,
      subject,
      refuses: 'connections',
      used: count,
      maximum,
      monitorOnly,
    };
  });
  const limit = 'max_connections';
  return [
    {
      id: limit,
      kind: 'connections',
      limit,
      subject: 'server',
      refuses: 'connections',
      used: clients.length,
      maximum,
      monitorOnly: clients.length === 1,
    },
    ...rows,
  ];
}

export const limitTable = serve(limits, {
  from: [usage],
  rows: (pg) =>
    limitRows(pg).map((row) => ({
      monitorOnly: false,
      ...row,
      usedPercent: quotient(row.used ?? null, row.maximum ?? null, 100),
    })),
  missing: (pg) => [['background workers', privilegeNeeded(pg, 'background workers'), ['used', 'usedPercent']]],
});

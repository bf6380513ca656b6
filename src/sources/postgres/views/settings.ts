import { flag, number, select, text } from '../sql.ts';
import { type Connection, defineView } from '../view.ts';

const setting = (name: string): string => `current_setting('${name}', true)`;

export const settings = defineView({
  name: "the server's settings",
  everyMs: 10_000,
  query: () =>
    select({
      version: text(`split_part(${setting('server_version')}, ' ', 1)`),
      zoneMinutes: number(`date_part('timezone', now()) / 60`),
      postmasterStartMs: number(`1000 * date_part('epoch', pg_postmaster_start_time())`),
      connectionLimit: number(
        `${setting('max_connections')}::int - ${setting('superuser_reserved_connections')}::int
        - coalesce(${setting('reserved_connections')}::int, 0)`,
      ),
      queryBytes: number(`pg_size_bytes(${setting('track_activity_query_size')})`),
      tracksActivities: flag(`${setting('track_activities')}::bool`),
      tracksCounts: flag(`${setting('track_counts')}::bool`),
      seesAll: flag(`pg_has_role('pg_read_all_stats', 'usage')`),
      readsSettings: flag(`pg_has_role('pg_read_all_settings', 'usage')`),
      listsWal: flag(`has_function_privilege('pg_ls_waldir()', 'execute')`),
      role: text('quote_ident(current_user)'),
    }),
  topic: 'summary',
  notices: (pg) => [whyNoCounts(pg)],
});

export function privilegeNeeded(pg: Connection, what: string): string | undefined {
  const [row] = settings.on(pg).rows ?? [];
  return !row || row.seesAll ? undefined : `This role cannot see ${what}. To see all: GRANT pg_monitor TO ${row.role};`;
}

export function whyNoCounts(pg: Connection): string | undefined {
  return settings.on(pg).rows?.[0]?.tracksCounts === false
    ? 'track_counts is off, so the server counts no commits or blocks.'
    : undefined;
}

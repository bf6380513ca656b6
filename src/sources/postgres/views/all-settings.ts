import { serverSettings } from '../../../model/postgres/maintenance.ts';
import { numberOf, withoutSecrets, withUnit } from '../setting-values.ts';
import { bytes, flag, orNull, select, text } from '../sql.ts';
import { type Connection, defineView, perConnection, type RowFrom, required, serve } from '../view.ts';
import { settings } from './settings.ts';

const FRESH_MS = 4000;
/** The server's own choices, and what the monitor sent as it connected. */
const NOT_CONFIGURED = ['default', 'override', 'client'];

const changes = perConnection(() => new Map<string, { value: string; previous?: string; changedAt?: number }>());

/** The monitor sets timeouts and more on its own session. reset_val is what the session began with. */
const allSettings = defineView({
  name: 'pg_settings',
  everyMs: FRESH_MS,
  query: () =>
    select(
      {
        name: text('name'),
        setting: bytes(`coalesce(case when source = 'session' then reset_val else setting end, '')`),
        initial: bytes(`coalesce(boot_val, '')`),
        unit: orNull(text('unit')),
        type: text('vartype'),
        source: text('source'),
        context: text('context'),
        pendingRestart: flag('pending_restart'),
      },
      `from pg_settings where name not in
        ('application_name', 'transaction_read_only', 'transaction_isolation', 'transaction_deferrable')`,
    ),
  onRead(pg, rows) {
    const known = changes(pg);
    for (const row of rows) {
      const [value, before] = [shown(pg, row, row.setting), known.get(row.name)];
      if (before?.value !== value)
        known.set(row.name, { value, ...(before && { previous: before.value, changedAt: Date.now() }) });
    }
  },
});

function shown(
  pg: Connection,
  { name, unit, type }: { name: string; unit: string | null; type: string },
  encoded: string,
): string {
  const value = pg.names.text(encoded);
  return type === 'string' ? withoutSecrets(name, value) : withUnit(value, unit);
}

function rowOf(pg: Connection, row: RowFrom<typeof allSettings>) {
  const { name, setting, initial, unit, type, source, context, pendingRestart } = row;
  const differs = setting !== initial;
  return {
    name,
    ...changes(pg).get(name),
    number: type === 'integer' || type === 'real' ? numberOf(pg.names.text(setting), unit) : null,
    default: shown(pg, row, initial),
    changed: differs && !NOT_CONFIGURED.includes(source),
    source: source !== 'session' ? source : differs ? 'configured' : 'default',
    context,
    pendingRestart,
  };
}

export const settingTable = serve(serverSettings, {
  from: [allSettings],
  rows: (pg) => required(allSettings, pg).map((row) => rowOf(pg, row)),
  missing(pg) {
    const { readsSettings, role } = settings.on(pg).rows?.[0] ?? {};
    const reason = `This role cannot see some settings, such as paths and primary_conninfo. To see all: GRANT pg_monitor TO ${role};`;
    return [['settings', readsSettings === false && reason, ['value']]];
  },
});

import { quotient } from '../../../model/field.ts';
import { slots } from '../../../model/postgres/replication.ts';
import { age, flag, number, oid, orNull, select, text } from '../sql.ts';
import { defineView, perConnection, required, STATISTICS_MS, serve } from '../view.ts';
import { walBehind } from './wal.ts';

/** Before release 17 the server does not say since when a slot is inactive. */
const firstSeenInactive = perConnection(() => ({ bySlot: new Map<string, number>() }));

export const replicationSlots = defineView({
  name: 'pg_replication_slots',
  everyMs: STATISTICS_MS,
  query: ({ session: { version } }) =>
    select(
      {
        slot: text('slot_name'),
        type: text('slot_type'),
        database: orNull(oid('datoid')),
        plugin: orNull(text('plugin')),
        active: flag('active'),
        pid: orNull(number('active_pid')),
        temporary: flag('temporary'),
        synced: flag(version >= 170_000 ? 'synced and pg_is_in_recovery()' : 'false'),
        inactiveFor: age(version >= 170_000 ? 'inactive_since' : 'null::timestamptz'),
        retainedBytes: walBehind('restart_lsn'),
        unconfirmedBytes: walBehind('confirmed_flush_lsn'),
        walStatus: orNull(text('wal_status')),
        safeBytes: orNull(number('safe_wal_size')),
        xminAge: orNull(number('age(xmin)')),
        catalogXminAge: orNull(number('age(catalog_xmin)')),
        maxWalSize: number(`pg_size_bytes(current_setting('max_wal_size'))`),
      },
      'from pg_get_replication_slots()',
    ),
  async onRead(pg, rows, takenMs): Promise<void> {
    const seen = firstSeenInactive(pg);
    const inactive = rows.filter(({ active }) => !active);
    seen.bySlot = new Map(inactive.map(({ slot }) => [slot, seen.bySlot.get(slot) ?? takenMs]));
    for (const row of inactive) row.inactiveFor ??= (takenMs - (seen.bySlot.get(row.slot) ?? takenMs)) / 1000;
    await pg.names.learnOwners(pg.session, rows);
  },
});

export const slotTable = serve(slots, {
  from: [replicationSlots],
  rows: (pg) =>
    required(replicationSlots, pg).map(({ maxWalSize, ...row }) => ({
      ...row,
      database: pg.names.database(row.database),
      retainedPercent: quotient(row.retainedBytes, maxWalSize, 100),
    })),
});

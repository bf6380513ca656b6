import type { ZoneChange } from '../../base/time-zone.ts';
import type { CompletionBatch } from '../../model/work.ts';
import type { ActivityRow, Prepared } from './backend-rows.ts';
import type { ServerSession } from './connection/session.ts';
import { type ContestedLock, type HeldLock, LockSnapshot } from './lock-snapshot.ts';
import { tagOf } from './lock-tags.ts';
import { ObjectNames } from './names.ts';
import { Probe } from './probe.ts';
import * as queries from './queries.ts';
import { StatementStatistics } from './statements.ts';
import { Summary } from './summary.ts';
import { zoneChanges } from './zone-changes.ts';

/** What can be read from the server. Each comes with the activity, on which the names and the others depend. */
export type Need = 'activity' | 'locks' | 'heldLocks' | 'summary' | 'statements';

/** Users and collectors that ask within this time share one reading, which bounds the load however many they are. */
const FRESH_MS = 200;
const FACTS_FRESH_MS = 10_000;
const ZONE_CHANGES_FRESH_MS = 3_600_000;

/** All that is known of the server through one connection. A new connection starts afresh, as it may be another server. */
export class ServerReader {
  readonly facts = new Probe<queries.RowFrom<typeof queries.facts>>("the server's settings");
  readonly zoneChanges = new Probe<ZoneChange>("the server's time zone");
  readonly activity = new Probe<ActivityRow>('pg_stat_activity');
  readonly locks = new Probe<ContestedLock>('pg_locks');
  readonly heldLocks = new Probe<HeldLock>('pg_locks');
  readonly prepared = new Probe<Prepared>('pg_prepared_xacts');
  readonly names = new ObjectNames();
  readonly summary = new Summary();
  readonly statements: StatementStatistics;
  private drawn: LockSnapshot | undefined;
  /** When each wait was first seen, for version 13, which does not say when a wait began. */
  private waitingSince = new Map<string, number>();

  constructor(
    readonly session: ServerSession,
    database: string,
    report: (batch: CompletionBatch) => void,
  ) {
    this.statements = new StatementStatistics(this.names, database, report);
  }

  /** Never rejects: each probe keeps its own failure. */
  async update(needs: ReadonlySet<Need>): Promise<void> {
    const { session, activity, locks, heldLocks, prepared, names } = this;
    const held = needs.has('heldLocks') && heldLocks.isDue(FRESH_MS);
    const locking = held || (needs.has('locks') && locks.isDue(FRESH_MS));
    // The locks and the backends that hold them are read together.
    const [, active, locked] = await Promise.all([
      this.facts.update(session, FACTS_FRESH_MS, queries.facts),
      activity.update(session, locking ? 0 : FRESH_MS, queries.activity),
      locking && locks.update(session, 0, () => queries.contestedLocks(session.version)),
      held && heldLocks.update(session, 0, queries.heldLocks),
      this.zoneChanges.update(session, ZONE_CHANGES_FRESH_MS, zoneChanges),
    ]);
    if (locked) {
      this.timeWaits();
      if (locks.rows?.some(({ pid }) => pid === null)) await prepared.update(session, 0, queries.preparedTransactions);
    }
    if (active || locked) await names.learnOwners(session, [...(activity.rows ?? []), ...(prepared.rows ?? [])]);
    const named = [...((locked && locks.rows) || []), ...((held && heldLocks.rows) || [])];
    const hasSenders = activity.rows?.some(({ type }) => type === 'walsender' || type === null) ?? true;
    await Promise.all([
      locking && names.learnLocks(session, [...new Set(named.flatMap(({ lock }) => lock ?? []))].map(tagOf)),
      needs.has('summary') && this.summary.update(session, hasSenders),
      needs.has('statements') && this.statements.update(session),
    ]);
    if (locking || active || !activity.rows) this.drawn = undefined;
  }

  /** After an action, the next screen shows what it did. */
  expire(): void {
    for (const probe of [this.activity, this.locks, this.heldLocks]) probe.expire();
  }

  get lockSnapshot(): LockSnapshot {
    this.drawn ??= new LockSnapshot({
      activity: this.activity.rows ?? [],
      locks: this.locks.rows,
      prepared: this.prepared.rows ?? [],
      names: this.names,
      keptQueryBytes: this.facts.rows?.[0]?.queryBytes ?? queries.LONGEST_QUERY_BYTES,
    });
    return this.drawn;
  }

  /** A wait that is first seen may have lasted as long as its statement, and is taken to have. */
  private timeWaits(): void {
    const { locks, activity } = this;
    const queryAges = new Map(activity.rows?.map(({ pid, queryAge }) => [pid, queryAge]));
    const since = new Map<string, number>();
    for (const row of this.session.version < 140_000 ? (locks.rows ?? []) : []) {
      if (row.granted) continue;
      const key = `${row.pid} ${row.vxid} ${row.lock}`;
      const startMs = this.waitingSince.get(key) ?? locks.takenMs - 1000 * (queryAges.get(row.pid ?? 0) ?? 0);
      since.set(key, startMs);
      row.waited = (locks.takenMs - startMs) / 1000;
    }
    this.waitingSince = since;
  }
}

import { sumOfKnown } from '../../base/totals.ts';
import { quotient } from '../../model/field.ts';
import type { databases, replication, server } from '../../model/postgres/server.ts';
import type { RowOf } from '../../model/table.ts';
import { type ActivityRow, applicationOf, isClient, isHidden, isIdleInTransaction, isWorking } from './backend-rows.ts';
import type { ServerSession } from './connection/session.ts';
import { CounterHistory } from './counter-history.ts';
import { sharedName } from './names.ts';
import { Probe } from './probe.ts';
import * as queries from './queries.ts';
import { ReplayLag } from './replay-lag.ts';

const COUNTERS = ['commits', 'aborts', 'getpages', 'syncReads', 'updates', 'deadlocks', 'tempBytes'] as const;
/** The server's own counters move once a second, so reading them more often shows nothing new. */
const FRESH_MS = 900;
/** The default wal_receiver_status_interval. A report is dated by the standby's clock, so an older one is not believed. */
const OLDEST_REPORT_SECONDS = 10;

type Counts = queries.RowFrom<typeof queries.databaseCounts>;
type Sender = queries.RowFrom<typeof queries.walSenders>;

function known(values: readonly (number | null | undefined)[]): number[] {
  return values.filter((value) => typeof value === 'number');
}

function most(values: readonly (number | null | undefined)[]): number | null {
  return known(values).reduce<number | null>((highest, value) => Math.max(highest ?? value, value), null);
}

function hitPercent(blocks: number | null, reads: number | null): number | null {
  return blocks === null || reads === null ? null : quotient(blocks - reads, blocks, 100);
}

/** What pg_stat_activity says of the whole server. Counts by state need the state of every backend. */
export function activityFigures(activity: readonly ActivityRow[], limit: number | undefined): RowOf<typeof server> {
  const clients = activity.filter(isClient);
  const others = clients.filter(({ own }) => !own);
  const complete = !others.some((backend) => isHidden(backend) || backend.state === 'disabled');
  return {
    connections: clients.length,
    connectionLimit: limit,
    connectionsUsed: quotient(clients.length, limit ?? null, 100),
    ...(complete && {
      threads: others.filter((backend) => isWorking(backend) && !isIdleInTransaction(backend)).length,
      idleInTransaction: others.filter(isIdleInTransaction).length,
      longestTransaction: most(others.map(({ transactionAge }) => transactionAge)) ?? 0,
    }),
  };
}

/** The server's counters, its write-ahead log and its standbys. */
export class Summary {
  readonly counts = new Probe<Counts>('pg_stat_database');
  readonly log = new Probe<queries.RowFrom<typeof queries.writeAheadLog>>('the WAL position');
  readonly senders = new Probe<Sender>('pg_stat_replication');
  private readonly countHistory = new CounterHistory(COUNTERS);
  private readonly logHistory = new CounterHistory(['position']);
  private readonly replayLag = new ReplayLag();
  /** For each standby that is behind: how far it had replayed, and since when it has not moved. */
  private standstills = new Map<number, { replayed: number | null; sinceMs: number }>();

  async update(session: ServerSession, hasSenders: boolean): Promise<void> {
    const { counts, log, senders } = this;
    const earlierMs = senders.takenMs;
    if (!hasSenders) {
      senders.rows = [];
      senders.failure = undefined;
    }
    const [counted, logged, sent] = await Promise.all([
      counts.update(session, FRESH_MS, queries.databaseCounts),
      log.update(session, FRESH_MS, queries.writeAheadLog),
      hasSenders && senders.update(session, FRESH_MS, queries.walSenders),
    ]);
    if (counted) {
      const rows = new Map(counts.rows?.map((values) => [String(values.oid), { values, epoch: values.statsReset }]));
      this.countHistory.add(counts.takenMs, rows);
    }
    const position = logged ? log.rows?.[0]?.position : null;
    if (typeof position === 'number')
      this.logHistory.add(log.takenMs, new Map([['', { values: { position }, epoch: null }]]));
    const [wal] = (logged && log.rows) || [];
    if (wal?.standby) this.replayLag.add(log.takenMs, { ...wal, replayed: wal.position });
    if (sent) this.noteStandstills(earlierMs);
  }

  /** Where `counting` is off, the server's counters stand still and say nothing. */
  serverFigures(counting: boolean): RowOf<typeof server> {
    const log = this.log.rows?.[0];
    const lags = this.senders.rows?.map((sender) => this.lagOf(sender)) ?? [];
    return {
      ...this.figuresOf(this.counts.rows ?? [], counting),
      role: log && (log.standby ? 'standby' : 'primary'),
      uptime: log?.uptime,
      logBytes: log?.position,
      walRate: log && this.logHistory.rate('', 'position'),
      replicationLag: log?.standby ? this.replayLag.seconds : most(lags),
    };
  }

  databaseRows(counts: readonly Counts[], counting: boolean): RowOf<typeof databases>[] {
    return counts.flatMap((row) => {
      // The row without a name counts the blocks of shared catalogs.
      if (row.name === null || (row.template && !row.connections)) return [];
      const database = sharedName(row.name, row.encoding);
      return { database, connections: row.connections, ...this.figuresOf([row], counting) };
    });
  }

  replicationRows(senders: readonly Sender[], activity: readonly ActivityRow[]): RowOf<typeof replication>[] {
    return senders.map((sender) => {
      const { pid, state, syncState, replayed, position } = sender;
      const backend = activity.find((candidate) => candidate.pid === pid);
      return {
        pid: String(pid),
        application: backend && applicationOf(backend),
        client: backend?.client,
        state,
        syncState,
        behindBytes: replayed === null || position === null ? null : Math.max(0, position - replayed),
        lag: this.lagOf(sender),
      };
    });
  }

  /** A standby that is newly seen behind fell behind after the earlier reading. Its last report may say when. */
  private noteStandstills(earlierMs: number): void {
    const behind = (this.senders.rows ?? []).filter(({ replayed, position }) => (replayed ?? 0) < (position ?? 0));
    this.standstills = new Map(
      behind.map(({ pid, replayed, lag, backlogReportAge: age }) => {
        const before = this.standstills.get(pid);
        const seconds = age === null ? 0 : (lag ?? 0) + Math.min(OLDEST_REPORT_SECONDS, Math.max(0, age));
        const sinceMs = Math.max(earlierMs, this.senders.takenMs - 1000 * seconds);
        return [pid, before?.replayed === replayed ? before : { replayed, sinceMs }];
      }),
    );
  }

  /** replay_lag is what a standby last reported: it stays when the standby has caught up, and when it has hung. */
  private lagOf({ pid, replayed, lag }: Sender): number | null {
    if (replayed === null) return null;
    const standstill = this.standstills.get(pid);
    return standstill ? Math.max(lag ?? 0, (this.senders.takenMs - standstill.sinceMs) / 1000) : 0;
  }

  private figuresOf(rows: readonly Counts[], counting: boolean): RowOf<typeof server> & RowOf<typeof databases> {
    const counted = counting ? rows : [];
    const total = (id: (typeof COUNTERS)[number]): number | null => sumOfKnown(counted.map((row) => row[id]));
    // A database that was just reset has no rate, and a sum without it would be too low.
    const rate = (id: (typeof COUNTERS)[number]): number | null => {
      const rates = counted.map(({ oid }) => this.countHistory.rate(String(oid), id, true));
      return rates.includes(null) ? null : sumOfKnown(rates);
    };
    return {
      ...Object.fromEntries(COUNTERS.map((id) => [id, total(id)])),
      commitRate: rate('commits'),
      rollbackRate: rate('aborts'),
      syncReadRate: rate('syncReads'),
      updateRate: rate('updates'),
      hitPercent: hitPercent(rate('getpages'), rate('syncReads')),
      totalHitPercent: hitPercent(total('getpages'), total('syncReads')),
      xidAge: most(rows.map(({ xidAge }) => xidAge)),
      statsReset: most(rows.map(({ statsReset }) => statsReset)),
    };
  }
}

/** One reading of a standby. Ages are in seconds, and positions in bytes of WAL. */
interface ReplayReading {
  readonly received: number | null;
  readonly replayed: number | null;
  readonly streaming: boolean;
  /** Since the commit of the last transaction that was replayed. */
  readonly commitAge: number | null;
  /** Since the primary sent the newest WAL. Only a role with pg_read_all_stats sees it. */
  readonly sentAge: number | null;
}

/** A backlog within one WAL page is taken to have come in one piece. */
const WAL_PAGE_BYTES = 8192;
const MAX_ARRIVALS = 4096;

/** The WAL up to `position` was not there at `afterMs`, and was there at `byMs`. */
interface Arrival {
  readonly position: number;
  readonly afterMs: number;
  readonly byMs: number;
}

/**
 * A standby's replay lag: the age of the oldest WAL that it has not replayed. The age of the last replayed commit is
 * only an upper limit, since it includes the time for which the primary wrote nothing.
 */
export class ReplayLag {
  seconds: number | null = null;
  private arrivals: Arrival[] = [];
  private lastReadMs = Number.NEGATIVE_INFINITY;
  private lastCaughtUpMs = Number.NEGATIVE_INFINITY;

  add(nowMs: number, reading: ReplayReading): void {
    const sinceMs = this.behindSince(nowMs, reading);
    this.seconds = Number.isFinite(sinceMs) ? Math.max(0, nowMs - sinceMs) / 1000 : null;
    if (reading.streaming) this.lastReadMs = nowMs;
  }

  private behindSince(nowMs: number, { received, replayed, streaming, commitAge, sentAge }: ReplayReading): number {
    const commitMs = commitAge === null ? Number.NEGATIVE_INFINITY : nowMs - 1000 * commitAge;
    if (received === null || replayed === null) return commitMs;
    this.arrivals = this.arrivals.filter(({ position }) => position > replayed);
    if (received <= replayed) {
      // Without a connection to the primary, the standby may lack whatever was written since it had one.
      if (streaming) this.lastCaughtUpMs = nowMs;
      return Math.max(commitMs, this.lastCaughtUpMs);
    }
    const newest = this.arrivals.at(-1);
    if (newest?.position !== received) {
      const isFirstReading = !Number.isFinite(this.lastReadMs);
      const byMs = Math.max(this.lastReadMs, nowMs - 1000 * (sentAge ?? 0));
      // WAL that was there before the first reading may have arrived at any time since the last replayed commit.
      const isUndated = isFirstReading && (sentAge === null || received - replayed > WAL_PAGE_BYTES);
      const afterMs = isFirstReading && !isUndated ? byMs : this.lastReadMs;
      if (this.arrivals.length < MAX_ARRIVALS) this.arrivals.push({ position: received, afterMs, byMs });
    }
    const { afterMs, byMs } = this.arrivals[0] ?? { afterMs: nowMs, byMs: nowMs };
    // A commit replayed from within the same interval shows that the primary was writing, and dates the backlog best.
    return commitMs > afterMs ? commitMs : byMs;
  }
}

import { Unavailable } from '../../base/errors.ts';
import { RealClock } from '../../base/real-clock.ts';
import { type TimeZone, zoneMinutesAt } from '../../base/time-zone.ts';
import { type Handler, handle } from '../../model/action.ts';
import {
  rtaIntervals,
  rtaMinutes,
  rtaRecent,
  rtaSlots,
  rtaStatus,
  rtaTrend,
  rtaWorst,
} from '../../model/common/rta.ts';
import { cancelBackend, terminateBackend } from '../../model/postgres/actions.ts';
import type { Source, SourceStatus, System } from '../../model/source.ts';
import { NO_SERVER } from '../../model/source.ts';
import type { Provider } from '../../model/table.ts';
import type { CompletionBatch, WorkFeed } from '../../model/work.ts';
import type { EnvironmentVariables } from './connection/conninfo.ts';
import { ServerConnection } from './connection/server-connection.ts';
import { ServerSession } from './connection/session.ts';
import { targetOf } from './connection/target.ts';
import { type Need, ServerReader } from './server-reader.ts';
import { signalBackend } from './signals.ts';
import { required, SERVED } from './tables.ts';
import { WaitSampler } from './wait-events.ts';

/** Rates need an earlier reading, and finished statements a regular one, whether or not anybody is looking. */
/** How long after a change to or from summer time the offset that was last read may still be the old one. */
const SETTLING_MS = 60_000;
const HEARTBEAT_MS = 5000;
/** pg_stat_statements can be large, so the first screen is let go ahead of it. */
const FIRST_BEAT_MS = 250;
const RESPONSE_TIMES = [rtaStatus, rtaIntervals, rtaRecent, rtaSlots, rtaTrend, rtaMinutes, rtaWorst];
const SAMPLE_INTERVAL_MS = 1000;

/** A live server. Its tables are read when they are asked for, one request at a time, on one connection. */
class PostgresSource implements Source {
  readonly kind = 'postgres';
  readonly systems: readonly System[];
  readonly tables: readonly Provider[];
  readonly actions: readonly Handler[];
  readonly work: WorkFeed;
  /** A sampler looks at the activity during its tick, and cannot wait for it. */
  readonly clock = new RealClock(() => this.read(['activity']));
  private readonly listeners = new Set<(batch: CompletionBatch) => void>();
  private observer: ServerReader;
  private zone: TimeZone = { zoneMinutes: 0 };
  private turn: Promise<unknown> = Promise.resolve();
  private next: { readonly needs: Set<Need>; readonly done: Promise<void> } | undefined;

  constructor(
    private readonly link: ServerConnection,
    allowActions: boolean,
  ) {
    const { session, target } = link;
    const major = Math.floor(session.version / 10_000);
    this.observer = this.observe();
    this.systems = [
      { id: `PG${major}`, kind: 'postgres', description: `PostgreSQL ${major} at ${session.address.name}` },
    ];
    this.tables = SERVED.map(({ table, rows, missing }) => ({
      table,
      rows: () => rows(this.connected(), target),
      missing: () => missing?.(this.observer) ?? [],
    }));
    this.actions = allowActions
      ? [
          handle(cancelBackend, ({ thread }) => this.signal('cancel', thread)),
          handle(terminateBackend, ({ thread }) => this.signal('terminate', thread)),
        ]
      : [];
    const sampler = new WaitSampler();
    this.work = {
      sampleIntervalMs: SAMPLE_INTERVAL_MS,
      sample: (visit) => sampler.sample(required(this.connected().activity), this.observer.names, visit),
      onBatch: (listener) => {
        this.listeners.add(listener);
        return () => this.listeners.delete(listener);
      },
      whyNoBatches: () => this.observer.statements.trouble,
    };
  }

  status(): SourceStatus {
    this.noteZone();
    const marks = this.link.trouble ? [NO_SERVER] : this.observer.summary.log.rows?.[0]?.standby ? ['STANDBY'] : [];
    return { timeMs: this.clock.now(), ...this.zone, speed: 1, marks };
  }

  /** The last that was known stands while the server is away. */
  private noteZone(): void {
    const { facts, zoneChanges } = this.observer;
    const zoneMinutes = facts.rows?.[0]?.zoneMinutes;
    if (zoneMinutes === undefined) return;
    const zone = { zoneMinutes, zoneChanges: zoneChanges.rows ?? [] };
    // The offset is read more often than its changes, which are of another zone if the server's setting was changed.
    const agrees = [0, -SETTLING_MS].some((ms) => zoneMinutesAt(zone, this.clock.now() + ms) === zoneMinutes);
    this.zone =
      agrees && zone.zoneChanges.length > 0
        ? { ...zone, zoneMinutes: zoneMinutesAt(zone, this.clock.now()) }
        : { zoneMinutes };
  }

  async start(): Promise<void> {
    const beat = (): Promise<void> => this.read(this.listeners.size > 0 ? ['summary', 'statements'] : ['summary']);
    this.clock.every(HEARTBEAT_MS, beat);
    void this.read(['summary']);
    setTimeout(beat, FIRST_BEAT_MS).unref();
  }

  async refresh(tables: ReadonlySet<string>): Promise<void> {
    const needs = SERVED.flatMap(({ table, needs }) => (tables.has(table.name) ? needs : []));
    if (this.listeners.size > 0 && RESPONSE_TIMES.some(({ name }) => tables.has(name))) needs.push('statements');
    if (needs.length > 0) await this.read(needs);
  }

  close(): Promise<void> {
    this.clock.stop();
    return this.link.close();
  }

  private observe(): ServerReader {
    return new ServerReader(this.link.session, this.link.target.database, (batch) => {
      for (const listener of this.listeners) listener(batch);
    });
  }

  private connected(): ServerReader {
    const { trouble, session } = this.link;
    if (trouble) throw new Unavailable(trouble);
    if (this.observer.session !== session) throw new Unavailable('The server is back, and is being read.');
    return this.observer;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  /** All who ask while a reading is under way share the next, so a slow server gets no queue. */
  private read(wanted: readonly Need[]): Promise<void> {
    const needs = this.next?.needs ?? new Set<Need>();
    for (const need of wanted) needs.add(need);
    this.next ??= {
      needs,
      done: this.inTurn(async () => {
        this.next = undefined;
        await this.link.restore();
        if (this.link.trouble) return;
        if (this.observer.session !== this.link.session) this.observer = this.observe();
        await this.observer.update(needs);
      }),
    };
    return this.next.done;
  }

  private signal(kind: 'cancel' | 'terminate', id: string): Promise<string[]> {
    return this.inTurn(async () => {
      const observer = this.connected();
      observer.expire();
      return [await signalBackend(observer.session, kind, id)];
    });
  }
}

/** Connects as psql would. Rejects with `BadInput` or `SourceFailure`, in one line that holds no password. */
export async function openPostgres(text: string, allowActions: boolean, env: EnvironmentVariables): Promise<Source> {
  const target = targetOf(text, env);
  return new PostgresSource(new ServerConnection(target, await ServerSession.open(target)), allowActions);
}

import { randomBytes } from 'node:crypto';
import { messageOf, SourceFailure } from '../../../base/errors.ts';
import { rowsOf } from '../probe.ts';
import { flag, number, select } from '../sql.ts';
import { causeOf, ServerSession } from './session.ts';
import type { Target } from './target.ts';

/** It tells this monitor's second connection from all others, so that it is not shown as the server's work. */
export const SIDE_APPLICATION = `infoline catalog ${randomBytes(3).toString('hex')}`;

const CONNECT_TIMEOUT_MS = 3000;
/** Each refusal is a line in the server's log. */
const RETRY_AFTER_REFUSAL_MS = 60_000;
const FIRST_USER_OID = 16_384;
/** The second connection is not opened if it would take the last place under a limit. */
const PLACES_NEEDED = 2;

/** A backend that starts while a catalog is locked waits for it with no timeout, even after its client has left. */
const conditions = (database: number) =>
  select(
    {
      allowed: flag(`has_database_privilege(d.oid, 'connect')`),
      locked: flag(`exists (select from pg_locks where mode = 'AccessExclusiveLock' and (
        database in (0, d.oid) and relation < ${FIRST_USER_OID} or classid = 'pg_database'::regclass and objid = d.oid))`),
      places: number(`least(
        current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int
          - coalesce(current_setting('reserved_connections', true)::int, 0) - clients.total,
        nullif(datconnlimit, -1) - clients.here)`),
    },
    `from pg_database as d, lateral (select count(*) as total, count(*) filter (where datid = d.oid) as here
      from pg_stat_get_activity(null)
      where datid is not null and usesysid is not null and coalesce(backend_type = 'client backend', true)) as clients
    where d.oid = ${database}`,
  );

export interface DatabaseName {
  readonly oid: number;
  readonly name: string;
}

/** The second connection, for catalogs that the first cannot see. It is open to one database at a time, and only during `use`. */
export class SideConnection {
  private turn: Promise<unknown> = Promise.resolve();
  private current: ServerSession | undefined;
  private readonly refusals = new Map<number, { readonly reason: string; readonly untilMs: number }>();

  constructor(
    private readonly main: ServerSession,
    private readonly target: Target,
  ) {}

  /** Rejects with a cause that completes "Cannot read ...: ". */
  use<Result>(database: DatabaseName, work: (session: ServerSession) => Promise<Result>): Promise<Result> {
    const done = this.turn.then(async () => {
      const session = await this.open(database);
      this.current = session;
      try {
        if (this.main.lost) throw new SourceFailure(this.main.lost);
        return await work(session);
      } finally {
        await session.close();
      }
    });
    this.turn = done.catch(() => {});
    return done;
  }

  async close(): Promise<void> {
    await this.current?.close();
  }

  private async open({ oid, name }: DatabaseName): Promise<ServerSession> {
    const { main, target } = this;
    if (main.pooled)
      throw new SourceFailure(
        'a pooler would keep a connection to it open. To read it, connect to the server directly',
      );
    const refusal = this.refusals.get(oid);
    if (refusal && refusal.untilMs > performance.now()) throw new SourceFailure(refusal.reason);
    const [now] = await rowsOf(main, conditions(oid));
    if (!now) throw new SourceFailure('it has been dropped');
    if (!now.allowed) throw new SourceFailure(`role ${target.user} lacks the CONNECT privilege on it`);
    if (now.locked) throw new SourceFailure('the database or a system catalog is locked');
    if (now.places < PLACES_NEEDED) throw new SourceFailure('too few connections are free to take one');
    try {
      return await ServerSession.open({
        ...target,
        addresses: [main.address],
        sessionKind: 'any',
        database: name,
        applicationName: SIDE_APPLICATION,
        connectTimeoutMs: Math.min(CONNECT_TIMEOUT_MS, target.connectTimeoutMs),
      });
    } catch (error) {
      const reason = causeOf(messageOf(error).replace(`Cannot connect to PostgreSQL at ${main.address.name}: `, ''));
      this.refusals.set(oid, { reason, untilMs: performance.now() + RETRY_AFTER_REFUSAL_MS });
      throw new SourceFailure(reason);
    }
  }
}

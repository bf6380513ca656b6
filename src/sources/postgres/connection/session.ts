import { lookup } from 'node:dns/promises';
import type { EventEmitter } from 'node:events';
import pg from 'pg';
import * as v from 'valibot';
import { BadInput, codeOf, messageOf, SourceFailure } from '../../../base/errors.ts';
import { Login } from './authentication.ts';
import { PasswordRequired } from './password-file.ts';
import type { ServerAddress, Target } from './target.ts';

const OLDEST_VERSION = 130_000;
/** A server that is silent for this long, well past its own statement timeout, counts as lost. */
const RESPONSE_TIMEOUT_MS = 8000;
const CLOSE_TIMEOUT_MS = 500;
const WRONG_PASSWORD = '28P01';
const CANNOT_CONNECT_NOW = '57P03';

/** The search path keeps users' functions and operators out of our queries. */
const SAFEGUARDS = {
  statement_timeout: '3s',
  idle_in_transaction_session_timeout: '5s',
  search_path: 'pg_catalog, pg_temp',
  jit: 'off',
};

/** The lock timeout comes first and by SET, which reads no catalog and so cannot itself wait for one. */
function safeguards(local: boolean): string {
  const settings = Object.entries({
    ...SAFEGUARDS,
    [local ? 'transaction_read_only' : 'default_transaction_read_only']: 'on',
  }).map(([name, value]) => `pg_catalog.set_config('${name}', '${value}', ${local})`);
  return `set ${local ? 'local ' : ''}/* infoline */ lock_timeout = '100ms'; select /* infoline */ ${settings.join(', ')}`;
}

const GUARD = safeguards(true);
const IDENTITY = `select /* infoline */ pg_backend_pid() as pid, pg_is_in_recovery() as standby,
  current_setting('server_version_num')::int as version, current_setting('default_transaction_read_only')::bool as "readOnly"`;
const identitySchema = v.object({ pid: v.number(), standby: v.boolean(), version: v.number(), readOnly: v.boolean() });
const resultsSchema = v.array(v.object({ rows: v.array(v.unknown()) }));

const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOENT: 'there is no such socket',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the host name cannot be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  EACCES: 'permission is denied',
  ETIMEDOUT: 'it does not answer',
  'timeout expired': 'it does not answer',
  'Query read timeout': 'it does not answer',
};

function networkCause(error: unknown): string | undefined {
  return NETWORK_CAUSES[codeOf(error) ?? messageOf(error)];
}

export function causeOf(error: unknown): string {
  return networkCause(error) ?? messageOf(error).replace(/\s+/g, ' ').replace(/^The /, 'the ').replace(/\.$/, '');
}

/** A failed attempt, and what libpq would try after it: the same address with or without TLS, or the next address. */
class FailedAttempt extends Error {
  constructor(
    cause: unknown,
    readonly next: 'encryption' | 'address' | 'nothing',
    note = '',
  ) {
    super(causeOf(cause) + note, { cause });
  }
}

class WrongSessionKind extends SourceFailure {}

/** A rejected login ends the search: later hosts are not tried. */
function nextAfter(error: unknown, stage: 'connecting' | 'connected' | 'authenticated'): FailedAttempt['next'] {
  if (stage === 'connecting' || networkCause(error)) return 'address';
  if (error instanceof WrongSessionKind || codeOf(error) === CANNOT_CONNECT_NOW) return 'address';
  return stage === 'authenticated' || error instanceof SourceFailure ? 'nothing' : 'encryption';
}

function shuffled<Item>(items: readonly Item[]): Item[] {
  const rest = [...items];
  return items.flatMap(() => rest.splice(Math.floor(Math.random() * rest.length), 1));
}

/**
 * One open connection. Its readings are simple queries that are whole transactions, so none can leave one open. Through a
 * pooler the server's session is not ours: nothing is set on it, and each query brings its own safeguards.
 */
export class ServerSession {
  /** Why it can no longer be used. */
  lost: string | undefined;
  version = 0;
  pooled = true;
  statementsSent = 0;
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly client: pg.Client,
    readonly address: ServerAddress,
  ) {
    client.on('error', (error) => this.lose(error));
  }

  /** Tries each address in turn. Rejects with one line that says why all failed. */
  static async open(target: Target): Promise<ServerSession> {
    const failures = new Map<string, Set<string>>();
    const failure = (last?: unknown): SourceFailure => {
      const places = [...failures].map(([name, causes]) => `at ${name}: ${[...causes].join('; then ')}`);
      const message = `Cannot connect to PostgreSQL ${places.join('; or ')}.`;
      return last instanceof PasswordRequired ? new PasswordRequired(message, last.user) : new SourceFailure(message);
    };
    const addresses = target.inRandomOrder ? shuffled(target.addresses) : target.addresses;
    const kinds = target.sessionKind === 'prefer-standby' ? (['standby', 'any'] as const) : [target.sessionKind];
    for (const [sessionKind, address] of kinds.flatMap((kind) => addresses.map((at) => [kind, at] as const))) {
      const causes = new Set<string>();
      failures.set(address.name, causes);
      const outcome = await ServerSession.openHost({ ...target, sessionKind }, address, causes);
      if (outcome instanceof ServerSession) return outcome;
      if (outcome) throw failure(outcome.cause);
    }
    throw failure();
  }

  /** Tries each IP address of one host. Resolves to a session, to a failure that ends the search, or to nothing. */
  private static async openHost(
    target: Target,
    address: ServerAddress,
    causes: Set<string>,
  ): Promise<ServerSession | FailedAttempt | undefined> {
    const resolved = address.isSocket
      ? [{ address: address.host }]
      : await lookup(address.host, { all: true }).catch((error) => void causes.add(causeOf(error)));
    const attempts = address.isSocket ? [false] : target.tls.attempts;
    for (const { address: host } of resolved ?? []) {
      let last: FailedAttempt | undefined;
      for (const encrypted of attempts) {
        try {
          return await ServerSession.openAt(target, { ...address, host }, encrypted);
        } catch (error) {
          if (error instanceof BadInput) throw error;
          last = error instanceof FailedAttempt ? error : new FailedAttempt(error, 'encryption');
          if (attempts.length === 1 || !last.message.includes('does not support SSL')) causes.add(last.message);
          if (last.next !== 'encryption') break;
        }
      }
      if (last?.next !== 'address') return last;
    }
    return undefined;
  }

  private static async openAt(target: Target, address: ServerAddress, encrypted: boolean): Promise<ServerSession> {
    const ssl = encrypted && target.tls.optionsFor(address.certifiedName);
    let origin: string | undefined;
    const client = new pg.Client({
      host: address.host,
      port: address.port,
      user: target.user,
      database: target.database,
      password: () => {
        login.check();
        const password = address.password();
        origin = password.origin;
        return password.text;
      },
      ssl,
      sslnegotiation: ssl ? target.tls.negotiation : 'postgres',
      enableChannelBinding: ssl !== false && target.channelBinding !== 'disable',
      application_name: target.applicationName,
      // The driver would replace an empty value with PGOPTIONS.
      options: target.options === '' && process.env.PGOPTIONS ? ' ' : target.options,
      connectionTimeoutMillis: target.connectTimeoutMs,
      query_timeout: RESPONSE_TIMEOUT_MS,
      keepAlive: true,
      pipeline: true,
    });
    let announcedPid: unknown;
    const wire: EventEmitter = client.connection;
    wire.once('backendKeyData', ({ processID }) => {
      announcedPid = processID;
    });
    let stage: Parameters<typeof nextAfter>[1] = 'connecting';
    wire.once('connect', () => {
      stage = 'connected';
    });
    wire.once('authenticationOk', () => {
      stage = 'authenticated';
    });
    const login = new Login(wire, ssl !== false, target);
    const session = new ServerSession(client, address);
    try {
      await client.connect();
      login.checkFinished();
      await session.initialize(target.sessionKind, announcedPid);
      return session;
    } catch (error) {
      await session.close();
      const note = origin !== undefined && codeOf(error) === WRONG_PASSWORD ? `; the password is from ${origin}` : '';
      throw new FailedAttempt(error, nextAfter(error, stage), note);
    }
  }

  /** The rows of one statement. Concurrent statements are pipelined, and fail independently. */
  query(sql: string): Promise<unknown[]> {
    if (!this.pooled) return this.send(sql);
    const rows = this.turn.then(() => this.send(`${GUARD}; ${sql}`));
    this.turn = rows.catch(() => {});
    return rows;
  }

  /** By the extended protocol, in which the server refuses a text of several statements. Not for use through a pooler. */
  queryOne(sql: string): Promise<unknown[]> {
    const config = { text: sql, queryMode: 'extended' };
    return this.send(config);
  }

  async close(): Promise<void> {
    const { stream } = this.client.connection;
    const overdue = setTimeout(() => stream.destroy(), CLOSE_TIMEOUT_MS);
    if (!this.lost && this.version > 0) await this.client.end();
    this.lost ??= 'the connection is closed';
    clearTimeout(overdue);
    stream.destroy();
  }

  private async initialize(kind: Target['sessionKind'], announcedPid: unknown): Promise<void> {
    const { pid, standby, version, readOnly } = v.parse(identitySchema, (await this.query(IDENTITY))[0]);
    this.version = version;
    if (version < OLDEST_VERSION) throw new SourceFailure('it is older than version 13');
    const isKind = {
      any: true,
      'prefer-standby': true,
      standby,
      primary: !standby,
      'read-only': standby || readOnly,
      'read-write': !standby && !readOnly,
    };
    if (!isKind[kind]) throw new WrongSessionKind(`it is not ${kind}, as target_session_attrs asks`);
    // A pooler announces a PID that is not the backend's.
    if (pid !== announcedPid) return;
    await this.send(safeguards(false));
    this.pooled = false;
  }

  private async send(sql: string | pg.QueryConfig): Promise<unknown[]> {
    this.statementsSent++;
    try {
      const result: unknown = await this.client.query(sql);
      return v.parse(resultsSchema, [result].flat()).at(-1)?.rows ?? [];
    } catch (error) {
      // Anything but the server's refusal of this one statement ends the connection.
      if (!(error instanceof pg.DatabaseError) || /^(08|57P0)/.test(error.code ?? '')) this.lose(error);
      throw error;
    }
  }

  private lose(error: unknown): void {
    this.lost ??= causeOf(error);
    this.client.connection.stream.destroy();
  }
}

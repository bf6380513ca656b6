import { quotient } from '../../model/field.ts';
import type { statements } from '../../model/postgres/server.ts';
import { comparing, firstInOrder } from '../../model/query.ts';
import type { RowOf } from '../../model/table.ts';
import type { CompletionBatch, WorkClass } from '../../model/work.ts';
import type { ServerSession } from './connection/session.ts';
import { CounterHistory, type CounterValues, wasReset } from './counter-history.ts';
import type { ObjectNames } from './names.ts';
import { Probe } from './probe.ts';
import * as queries from './queries.ts';
import { byteLengthOf, type StatementText, statementText } from './server-text.ts';

type StatementEntry = queries.RowFrom<typeof queries.statementCounts>;

const COUNTERS = ['calls', 'seconds'] as const;
const LEADERS = 50;
const FRESH_MS = 1900;
const EXTENSION_FRESH_MS = 30_000;
const OLDEST_MINOR = 8;
const NOT_PRELOADED = '55000';
const MAX_NAME_LENGTH = 200;
/** character_not_in_repertoire and untranslatable_character. */
const ENCODING_ERRORS = ['22021', '22P05'];
/** The server converts every text before it applies our condition, so no query can leave the bad one out. */
const ENCODING_ADVICE =
  'One statement from another database is not valid in this encoding, so new statements are shown by query id. ' +
  'To see their texts, connect to a SQL_ASCII database that has the extension, or run pg_stat_statements_reset.';
const HIDDEN = '<insufficient privilege>';

function keyOf({ database, role, queryId }: Pick<StatementEntry, 'database' | 'role' | 'queryId'>): string {
  return `${database}:${role}:${queryId}`;
}

/** A statement's name in response time analysis. The query id tells apart long ones that begin alike. */
function transactionName(sql: string | undefined, queryId: string | null): string {
  if (!sql) return `query ${queryId}`;
  return sql.length > MAX_NAME_LENGTH ? `${sql.slice(0, MAX_NAME_LENGTH)}... (query ${queryId})` : sql;
}

/** pg_stat_statements, where it is installed: the top statements, and what has finished between two readings. */
export class StatementStatistics {
  private readonly extension = new Probe<queries.RowFrom<typeof queries.statementsExtension>>('pg_extension');
  private readonly counts = new Probe<StatementEntry>('pg_stat_statements');
  readonly texts = new Probe<queries.RowFrom<typeof queries.statementTexts>>('the texts of pg_stat_statements');
  private readonly history = new CounterHistory(COUNTERS);
  private previous: ReadonlyMap<string, CounterValues<(typeof COUNTERS)[number]>> | undefined;
  /** The texts come from a file on the server, so each is fetched once. */
  private readonly known = new Map<string, StatementText & { sqlCut: boolean; work?: WorkClass }>();

  constructor(
    private readonly names: ObjectNames,
    private readonly database: string,
    private readonly report: (batch: CompletionBatch) => void,
  ) {}

  /** Why there are no figures, and what to do about it. */
  get trouble(): string | undefined {
    const preload = 'add pg_stat_statements to shared_preload_libraries in postgresql.conf and restart the server';
    if (this.extension.rows?.length === 0)
      return `pg_stat_statements is not installed. To install it, ${preload}; then run CREATE EXTENSION pg_stat_statements; in database ${this.database}.`;
    if (this.extension.rows && this.minor < OLDEST_MINOR)
      return 'pg_stat_statements is too old. Run ALTER EXTENSION pg_stat_statements UPDATE;';
    if (this.counts.failure?.code === NOT_PRELOADED) return `pg_stat_statements is not loaded: ${preload}.`;
    return (this.extension.failure ?? this.counts.failure)?.message;
  }

  async update(session: ServerSession): Promise<void> {
    const { extension, counts } = this;
    await extension.update(session, this.trouble ? FRESH_MS : EXTENSION_FRESH_MS, queries.statementsExtension);
    const schema = extension.rows?.[0]?.schema;
    if (schema === undefined || this.minor < OLDEST_MINOR) return;
    if (!(await counts.update(session, FRESH_MS, () => queries.statementCounts(schema, this.minor)))) return;
    const entries = counts.rows ?? [];
    const latest = new Map(entries.map((values) => [keyOf(values), { values, epoch: values.since }]));
    for (const key of this.known.keys()) if (!latest.has(key)) this.known.delete(key);
    await this.names.learnOwners(session, entries);
    await this.learnTexts(session, schema, entries);
    this.reportFinished(entries);
    this.previous = latest;
    this.history.add(counts.takenMs, latest);
  }

  rows(): RowOf<typeof statements>[] {
    const all = this.monitored(this.counts.rows ?? []).map((entry): RowOf<typeof statements> => {
      const id = keyOf(entry);
      const known = this.known.get(id);
      return {
        id,
        queryId: entry.queryId,
        database: this.names.database(entry.database),
        user: this.names.role(entry.role),
        sql: known?.sql ?? `<no text for query id ${entry.queryId}>`,
        sqlLines: known?.sqlLines,
        sqlCut: known?.sqlCut,
        calls: entry.calls,
        totalTime: entry.seconds,
        meanTime: quotient(entry.seconds, entry.calls),
        rows: entry.rows,
        hitPercent: quotient(entry.hits, entry.hits + entry.reads, 100),
        callRate: this.history.rate(id, 'calls', true),
        load: quotient(this.history.rate(id, 'seconds', true), 1, 100),
      };
    });
    const leaders = ['load', 'totalTime', 'meanTime', 'calls'].flatMap((field) =>
      firstInOrder(all, comparing([{ field, descending: true }]), LEADERS),
    );
    return [...new Set(leaders)].map((row) => ({ ...row, tracked: all.length }));
  }

  private get minor(): number {
    const [major = 0, minor = 0] = (this.extension.rows?.[0]?.version ?? '').split('.').map(Number);
    return major > 1 ? Number.POSITIVE_INFINITY : minor;
  }

  private monitored(entries: readonly StatementEntry[]): StatementEntry[] {
    return entries.filter((entry) => !this.known.get(keyOf(entry))?.sql.includes(queries.OURS));
  }

  private async learnTexts(session: ServerSession, schema: string, entries: readonly StatementEntry[]): Promise<void> {
    const unknown = entries.filter((entry) => !this.known.has(keyOf(entry)));
    for (const entry of unknown)
      if (entry.queryId === null) this.known.set(keyOf(entry), { sql: HIDDEN, sqlLines: null, sqlCut: false });
    const ids = unknown.flatMap(({ queryId }) => (queryId === null ? [] : BigInt(queryId)));
    const { texts } = this;
    if (ids.length === 0) texts.failure = undefined;
    if (ids.length === 0 || !texts.isDue(0)) return;
    await texts.update(session, 0, () => queries.statementTexts(schema, ids));
    if (texts.failure && ENCODING_ERRORS.includes(texts.failure.code ?? ''))
      texts.failure = { ...texts.failure, message: `${texts.failure.message} ${ENCODING_ADVICE}` };
    for (const row of texts.rows ?? []) {
      if (this.known.has(keyOf(row)) || row.sql === null) continue;
      const sqlCut = byteLengthOf(row.sql) > queries.LONGEST_QUERY_BYTES;
      this.known.set(keyOf(row), { ...statementText(this.names.text(row.sql)), sqlCut });
    }
  }

  /** What was there at the first reading finished before we watched. An entry that is new, or was reset, is all new. */
  private reportFinished(entries: readonly StatementEntry[]): void {
    if (!this.previous) return;
    for (const entry of this.monitored(entries)) {
      const before = this.previous.get(keyOf(entry));
      const reset = before && wasReset(before, { values: entry, epoch: entry.since }, COUNTERS);
      // The hidden entries come as one sum, which also falls when the server evicts some of them.
      if (reset && entry.queryId === null) continue;
      const start = before && !reset ? before.values : { calls: 0, seconds: 0 };
      if (entry.calls === start.calls) continue;
      const processingMicros = 1e6 * (entry.seconds - start.seconds);
      this.report({ work: this.workOf(entry), count: entry.calls - start.calls, processingMicros });
    }
  }

  private workOf(entry: StatementEntry): WorkClass {
    const known = this.known.get(keyOf(entry));
    const work = known?.work ?? {
      transaction: transactionName(known?.sql, entry.queryId),
      database: this.names.database(entry.database) ?? undefined,
      user: this.names.role(entry.role) ?? undefined,
    };
    if (known) known.work = work;
    return work;
  }
}

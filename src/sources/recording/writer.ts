import { BadInput, SourceFailure, Unavailable } from '../../base/errors.ts';
import { compress } from '../../files/compression.ts';
import { isStorageError, type SqliteDatabase } from '../../files/database.ts';
import { type BaseRows, baseOf, encodeRows } from '../../files/row-codec.ts';
import { shapeOf } from '../../files/table-shape.ts';
import { causeOf } from '../../files/text-file.ts';
import { writerName } from '../../files/writer-identity.ts';
import { trippedExceptions } from '../../model/common/tripped-exceptions.ts';
import { numberIn, type Row } from '../../model/field.ts';
import { GAP_INTERVALS } from '../../model/sampling.ts';
import type { SourceStatus } from '../../model/source.ts';
import type { Table } from '../../model/table.ts';
import { beingWritten, openDestination, type RecordingDestination } from './destination.ts';
import { type Run, type Sample, SELECT_SAMPLE, sampleHead } from './format.ts';
import { prune, type Retention } from './pruning.ts';

/** Every other sample holds its differences from the key sample before it, so a seek reads two at most. */
const SAMPLES_PER_KEY = 24;

/** One instant of an engine. Both ways to get rows may throw `Unavailable`. */
interface Instant {
  readonly status: SourceStatus;
  /** The rows as they are to be stored. */
  rows(table: Table): readonly Row[];
  /** A log's rows as they are offered, which is cheap; `finish` makes some of them ready to store. */
  entries(table: Table): readonly Row[];
  finish(table: Table, entries: readonly Row[]): readonly Row[];
}

/** What the next sample builds on. It changes only when a sample is safely stored. */
interface Progress {
  last: Sample | undefined;
  run: number | undefined;
  sinceKey: number;
  readonly bases: Map<Table, BaseRows>;
  /** For each log, how many entries are stored and the number of the last. */
  readonly logs: Map<Table, { readonly stored: number; readonly number: number }>;
  /** Where each exception that is tripped now began. */
  readonly tripped: Map<string, { readonly position: number; readonly name: string; readonly subject: string }>;
}

/** Adds samples to a recording, each in one transaction. */
export class RecordingWriter {
  private readonly database: SqliteDatabase;
  private progress: Progress;
  /** The logs that dropped entries before a sample could store them. */
  readonly overrunLogs = new Set<string>();

  constructor(
    private readonly destination: RecordingDestination,
    private readonly run: Run,
    private readonly retention?: Retention,
  ) {
    try {
      this.database = openDestination(destination, run.systems);
      this.database.script(
        `PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 128;
         PRAGMA journal_size_limit = ${1024 * 1024}`,
      );
      const last = this.database.one(sampleHead, `${SELECT_SAMPLE} ORDER BY position DESC LIMIT 1`);
      this.progress = { last, run: undefined, sinceKey: 0, bases: new Map(), logs: new Map(), tripped: new Map() };
    } catch (error) {
      throw error instanceof BadInput ? error : new BadInput(this.complaint(error));
    }
    beingWritten.add(destination.path);
  }

  get usedBytes(): number {
    return this.database.usedBytes();
  }

  /** How many samples the file has, and how many older ones its limits have dropped. */
  get sampleCounts(): { kept: number; dropped: number } {
    const dropped = Math.max(0, this.database.number('SELECT min(number) FROM samples') - 1);
    return { kept: (this.progress.last?.number ?? 0) - dropped, dropped };
  }

  /** Stores a sample, unless there is one of this instant. If it throws `SourceFailure`, the file is as it was. */
  append(instant: Instant): boolean {
    const { progress } = this;
    if (progress.run !== undefined && progress.last?.time === Math.floor(instant.status.timeMs)) return false;
    const { bases, logs, tripped } = progress;
    const next = { ...progress, bases: new Map(bases), logs: new Map(logs), tripped: new Map(tripped) };
    try {
      this.database.transact(() => this.store(instant, next));
    } catch (error) {
      throw isStorageError(error) ? new SourceFailure(this.complaint(error)) : error;
    }
    this.progress = next;
    return true;
  }

  /** Makes the latest sample the one that a replay begins with, if this run is the first of the file. */
  opensHere(): void {
    const { run = null, last } = this.progress;
    this.tolerating(() => this.database.run('UPDATE runs SET opens = ? WHERE id = ?', last?.position ?? null, run));
  }

  close(): void {
    const { database, progress } = this;
    beingWritten.delete(this.destination.path);
    this.tolerating(() => database.run('UPDATE runs SET writer = NULL WHERE id = ?', progress.run ?? null));
    // This leaves one file, which opens from a read-only folder too. A replay in progress prevents it, harmlessly.
    this.tolerating(() =>
      database.script('PRAGMA busy_timeout = 100; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE'),
    );
    database.close();
  }

  /** For optional changes, which may fail. */
  private tolerating(change: () => void): void {
    try {
      change();
    } catch (error) {
      if (!isStorageError(error)) throw error;
    }
  }

  private complaint(error: unknown): string {
    return `${this.destination.path} cannot be written: ${causeOf(error)}.`;
  }

  private beginRun(): number {
    const id = this.database.number('SELECT max(id) FROM runs') + 1;
    const about = compress(JSON.stringify({ ...this.run, tables: this.run.tables.map(shapeOf) }));
    this.database.run('INSERT INTO runs (id, about, writer) VALUES (?, ?, ?)', id, about, writerName());
    return id;
  }

  private store(instant: Instant, next: Progress): void {
    const { database } = this;
    const { intervalMs, tables } = this.run;
    const { last } = next;
    const time = Math.floor(instant.status.timeMs);
    const position = last ? last.position + (time > last.time ? time - last.time : 2 * intervalMs) : time;
    if (last && (next.run === undefined || position - last.position > GAP_INTERVALS * intervalMs))
      database.run('INSERT INTO gaps VALUES (?, ?)', position, last.position);
    next.run ??= this.beginRun();
    const base = last && next.sinceKey > 0 ? last.base : position;
    const number = (last?.number ?? 0) + 1;
    const sample = { position, number, run: next.run, time, zone: instant.status.zoneMinutes, base };
    if (base === position) next.bases.clear();
    const lines = tables.map((table, index) => {
      try {
        return table.log
          ? this.logLine(instant, index, table, sample, next)
          : this.tableLine(instant, table, sample, next);
      } catch (error) {
        if (error instanceof Unavailable) return JSON.stringify(error.message);
        throw error;
      }
    });
    const data = compress(`${lines.join('\n')}\n`);
    database.run(
      'INSERT INTO samples VALUES (?, ?, ?, ?, ?, ?, ?)',
      position,
      number,
      sample.run,
      time,
      sample.zone,
      base,
      data,
    );
    if (this.retention) prune(database, position, this.retention);
    next.last = sample;
    next.sinceKey = (next.sinceKey + 1) % SAMPLES_PER_KEY;
  }

  private tableLine(instant: Instant, table: Table, sample: Sample, next: Progress): string {
    const rows = instant.rows(table);
    const line = encodeRows(table, rows, next.bases.get(table));
    if (sample.base === sample.position) next.bases.set(table, baseOf(table, rows));
    if (table.name === trippedExceptions.name) this.indexExceptions(rows, sample, next);
    return line;
  }

  private logLine(instant: Instant, index: number, table: Table, sample: Sample, next: Progress): string {
    const rows = instant.entries(table);
    const numberOf = (row: Row | undefined): number => numberIn(row ?? {}, table.log ?? '') ?? 0;
    const { stored, number } = next.logs.get(table) ?? { stored: 0, number: Number.NaN };
    // Where the last stored entry is no longer there, all of them are new.
    const fresh = rows.slice(rows.findLastIndex((row) => numberOf(row) === number) + 1);
    if (numberOf(rows[0]) > number + 1) this.overrunLogs.add(table.name);
    const to = stored + fresh.length;
    if (fresh.length > 0) {
      const data = compress(encodeRows(table, instant.finish(table, fresh)));
      this.database.run('INSERT INTO entries VALUES (?, ?, ?, ?, ?)', sample.run, index, to, sample.position, data);
      next.logs.set(table, { stored: to, number: numberOf(rows.at(-1)) });
    }
    return JSON.stringify({ from: to - rows.length, to });
  }

  private indexExceptions(rows: readonly Row[], { position, run, time }: Sample, { tripped }: Progress): void {
    const now = new Map(rows.map((row) => [`${row.system} ${row.name}`, row]));
    for (const [key, began] of tripped) {
      if (now.has(key)) continue;
      const where = 'position = ? AND name = ? AND subject = ?';
      this.database.run(
        `UPDATE episodes SET cleared = ? WHERE ${where}`,
        position,
        began.position,
        began.name,
        began.subject,
      );
      tripped.delete(key);
    }
    for (const [key, row] of now) {
      if (tripped.has(key)) continue;
      const [name, subject, text] = [String(row.name), String(row.subject ?? ''), String(row.text ?? '')];
      this.database.run(
        'INSERT OR IGNORE INTO episodes VALUES (?, ?, ?, ?, ?, ?, NULL)',
        position,
        name,
        subject,
        run,
        time,
        text,
      );
      tripped.set(key, { position, name, subject });
    }
  }
}

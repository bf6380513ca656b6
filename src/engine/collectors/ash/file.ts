import { existsSync } from 'node:fs';
import * as v from 'valibot';
import { BadInput } from '../../../base/errors.ts';
import { compress, expand } from '../../../files/compression.ts';
import * as sqlite from '../../../files/database.ts';
import { causeOf } from '../../../files/text-file.ts';
import { decode, encode } from './codec.ts';
import { type Hour, incrementOf, NO_PROGRESS, type Progress, progressOf } from './hour.ts';
import type { SampleStore } from './store.ts';

const SESSION_HISTORY: sqlite.DatabaseFormat = {
  what: 'session history file',
  applicationId: 0x494c4153,
  version: 1,
  schema: `CREATE TABLE hours (system TEXT NOT NULL, start INTEGER NOT NULL, dictionary BLOB NOT NULL,
      total BLOB NOT NULL, minutes BLOB NOT NULL, seconds BLOB, PRIMARY KEY (system, start));
    CREATE TABLE increments (number INTEGER PRIMARY KEY, system TEXT NOT NULL, start INTEGER NOT NULL,
      data BLOB NOT NULL);`,
};

const { blob } = sqlite;
const storedHour = v.object({
  start: v.number(),
  dictionary: blob,
  total: blob,
  minutes: blob,
  seconds: v.nullable(blob),
});
const storedIncrement = v.object({ start: v.number(), data: blob });

/** What the file holds of one store. */
interface Saved {
  readonly closed: ReadonlySet<Hour>;
  readonly open: Hour | undefined;
  readonly progress: Progress;
}

function stateOf({ closed, open }: SampleStore): Saved {
  return { closed: new Set(closed), open, progress: open ? progressOf(open) : NO_PROGRESS };
}

/** A shared engine's session history on disk. A file that cannot be used is left as it is. No call throws. */
export class SampleFile {
  problem: string | undefined;
  private database: sqlite.SqliteDatabase | undefined;
  private readonly saved = new Map<string, Saved>();

  constructor(readonly path: string) {
    this.attempt(() => {
      if (!existsSync(path)) sqlite.createDatabase(path, SESSION_HISTORY);
      this.database = sqlite.openDatabase(path, SESSION_HISTORY);
      // The lock is held until the engine ends, so that a second engine cannot mix its samples with this one's.
      this.database.script('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
      this.database.script('PRAGMA wal_autocheckpoint = 128; BEGIN EXCLUSIVE; COMMIT');
    });
  }

  load(system: string, store: SampleStore): void {
    const { database } = this;
    if (!database) return;
    this.attempt(() => {
      const hours = database.all(storedHour, 'SELECT * FROM hours WHERE system = ? ORDER BY start', system);
      for (const { start, ...parts } of hours) store.restore(start, parts);
      const sql = 'SELECT start, data FROM increments WHERE system = ? ORDER BY number';
      for (const { start, data } of database.all(storedIncrement, sql, system))
        store.extend(start, decode(expand(data).toString()));
      this.saved.set(system, stateOf(store));
    });
  }

  /** Makes the file hold what the store does, in one transaction. */
  save(system: string, store: SampleStore): void {
    const { database } = this;
    const saved = this.saved.get(system);
    if (!database || !saved) return;
    const next = stateOf(store);
    try {
      database.transact(() => {
        for (const hour of saved.closed)
          if (!next.closed.has(hour))
            database.run('DELETE FROM hours WHERE system = ? AND start = ?', system, hour.start);
        if (next.open !== saved.open) database.run('DELETE FROM increments WHERE system = ?', system);
        for (const { start, parts } of store.closed.filter((hour) => !saved.closed.has(hour))) {
          const blobs = [parts.dictionary, parts.total, parts.minutes, parts.seconds];
          const sql = 'INSERT INTO hours VALUES (?, ?, ?, ?, ?, ?)';
          database.run(sql, system, start, ...blobs.map((part) => part && Buffer.from(part)));
        }
        if (!next.open) return;
        const increment = incrementOf(next.open, next.open === saved.open ? saved.progress : NO_PROGRESS);
        const sql = 'INSERT INTO increments VALUES (NULL, ?, ?, ?)';
        if (increment.slots.length > 0) database.run(sql, system, next.open.start, compress(encode(increment)));
      });
      this.saved.set(system, next);
      this.problem = undefined;
    } catch (error) {
      this.problem = `${this.path} cannot be written: ${causeOf(error)}. It is tried again every 10 seconds.`;
    }
  }

  close(): void {
    const { database } = this;
    this.database = undefined;
    try {
      database?.script(
        'PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL; PRAGMA user_version',
      );
    } catch {
      // The WAL then stays beside the file, and the next start applies it.
    }
    database?.close();
  }

  private attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      this.close();
      const cause =
        error instanceof BadInput ? error.message : sqlite.storageErrorMessage(this.path, SESSION_HISTORY, error);
      this.problem = `${cause} Session history is kept in memory only.`;
    }
  }
}

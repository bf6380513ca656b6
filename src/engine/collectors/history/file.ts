import { existsSync } from 'node:fs';
import * as v from 'valibot';
import { BadInput } from '../../../base/errors.ts';
import * as sqlite from '../../../files/database.ts';
import { causeOf } from '../../../files/text-file.ts';
import type { HistoryRecord } from './record.ts';
import type { HistoryStorage } from './store.ts';

const HISTORY: sqlite.DatabaseFormat = {
  what: 'history file',
  applicationId: 0x494c4849,
  version: 1,
  schema: `CREATE TABLE records (number INTEGER PRIMARY KEY, taken INTEGER NOT NULL, resumed INTEGER NOT NULL,
    data TEXT NOT NULL, others TEXT NOT NULL);
    CREATE TABLE shifts (last INTEGER PRIMARY KEY, shift INTEGER NOT NULL);`,
};

const stored = v.object({
  number: v.number(),
  time: v.number(),
  shift: v.number(),
  resumed: v.pipe(
    v.number(),
    v.transform((stored) => stored !== 0),
  ),
  data: v.string(),
  others: v.string(),
});

const LOAD = `SELECT number, taken + shift AS time, shift, resumed, data, others FROM (SELECT *,
  coalesce((SELECT shift FROM shifts WHERE last >= number ORDER BY last LIMIT 1), 0) AS shift FROM records) ORDER BY number`;

/** A shared engine's history on disk. A file that cannot be used is left as it is, and history stays in memory. */
export class HistoryFile implements HistoryStorage {
  problem: string | undefined;
  private database: sqlite.SqliteDatabase | undefined;
  private savedUpTo = 0;

  constructor(readonly path: string) {}

  load(): HistoryRecord[] {
    try {
      if (!existsSync(this.path)) sqlite.createDatabase(this.path, HISTORY);
      this.database = sqlite.openDatabase(this.path, HISTORY);
      // The lock is held until the engine ends, so that a second engine cannot mix its history with this one's.
      this.database.script('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
      this.database.script('PRAGMA wal_autocheckpoint = 128; BEGIN EXCLUSIVE; COMMIT');
      const records = this.database.all(stored, LOAD);
      this.savedUpTo = records.at(-1)?.number ?? 0;
      return records;
    } catch (error) {
      this.close();
      this.problem = error instanceof BadInput ? error.message : sqlite.storageErrorMessage(this.path, HISTORY, error);
      return [];
    }
  }

  save(records: readonly HistoryRecord[]): void {
    const { database } = this;
    if (!database) return;
    try {
      database.transact(() => {
        database.run('DELETE FROM records WHERE number < ?', records[0]?.number ?? 0);
        database.run('DELETE FROM shifts');
        records.forEach(({ number, time, shift, resumed, data, others = '' }, index) => {
          if (shift !== (records[index + 1]?.shift ?? 0))
            database.run('INSERT INTO shifts VALUES (?, ?)', number, shift);
          if (number > this.savedUpTo)
            database.run(
              'INSERT INTO records VALUES (?, ?, ?, ?, ?)',
              number,
              time - shift,
              Number(resumed),
              data,
              others,
            );
        });
      });
      this.savedUpTo = records.at(-1)?.number ?? 0;
      this.problem = undefined;
    } catch (error) {
      this.problem = `${this.path} cannot be written: ${causeOf(error)}. It is tried again at each interval.`;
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
}

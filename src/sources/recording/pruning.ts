import * as v from 'valibot';
import { blob, type SqliteDatabase } from '../../files/database.ts';
import { Lines, logRangeIn } from './format.ts';

export interface Retention {
  readonly ageMs: number;
  readonly bytes: number;
}

/** The newest samples are kept even if they exceed the size limit. */
export const MIN_SAMPLES_KEPT = 24;

/** The largest share of the size for log entries from before the oldest sample. */
const SHARE_FOR_OLD_ENTRIES = 0.25;

/** Removes the samples before this key sample, and whatever only they needed. */
function dropBefore(database: SqliteDatabase, position: number): void {
  database.run('DELETE FROM samples WHERE position < ?', position);
  const oldest = database.one(
    v.object({ run: v.number(), data: blob }),
    'SELECT run, data FROM samples WHERE position = ?',
    position,
  );
  if (!oldest) return;
  database.run('DELETE FROM runs WHERE id < ?', oldest.run);
  database.run('DELETE FROM entries WHERE run < ?', oldest.run);
  database.run('DELETE FROM gaps WHERE resumed <= ?', position);
  database.run('DELETE FROM episodes WHERE position < ?1 AND (run < ?2 OR cleared <= ?1)', position, oldest.run);
  const lines = new Lines(oldest.data);
  for (let log = 0; log < lines.count; log++) {
    const line = lines.at(log);
    if (!line.startsWith('{')) continue;
    database.run('DELETE FROM entries WHERE run = ? AND log = ? AND last <= ?', oldest.run, log, logRangeIn(line).from);
  }
}

/** Returns whether it removed any. */
function thinOldEntries(database: SqliteDatabase, mostBytes: number): boolean {
  const before = 'position < (SELECT min(position) FROM samples)';
  if (database.number(`SELECT sum(length(data)) FROM entries WHERE ${before}`) <= mostBytes) return false;
  database.run(
    `DELETE FROM entries WHERE rowid IN (SELECT rowid FROM entries WHERE ${before} ORDER BY position LIMIT 32)`,
  );
  return true;
}

/** Keeps the file within its limits. A key sample is dropped with its deltas. */
export function prune(database: SqliteDatabase, newest: number, { ageMs, bytes }: Retention): void {
  const cut = database.number(
    'SELECT base FROM samples WHERE position <= ? ORDER BY position DESC LIMIT 1',
    newest - ageMs,
  );
  if (cut > database.number('SELECT min(position) FROM samples')) dropBefore(database, cut);
  while (database.usedBytes() > bytes) {
    if (thinOldEntries(database, bytes * SHARE_FOR_OLD_ENTRIES)) continue;
    const second = database.number(
      'SELECT position FROM samples WHERE position = base ORDER BY position LIMIT 1 OFFSET 1',
    );
    const left = 'SELECT count(*) FROM (SELECT 1 FROM samples WHERE position >= ? LIMIT ?)';
    if (second === 0 || database.number(left, second, MIN_SAMPLES_KEPT) < MIN_SAMPLES_KEPT) return;
    dropBefore(database, second);
  }
}

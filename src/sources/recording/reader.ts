import * as v from 'valibot';
import { Unavailable } from '../../base/errors.ts';
import { LruCache } from '../../base/lru-cache.ts';
import { expand } from '../../files/compression.ts';
import { blob, isStorageError, openDatabase, type SqliteDatabase, storageErrorMessage } from '../../files/database.ts';
import { DamagedData, decodeRows, parseStored } from '../../files/row-codec.ts';
import type { Row } from '../../model/field.ts';
import type { Table } from '../../model/table.ts';
import { Lines, logRangeIn, RECORDING, type Run, runIn, type Sample, SELECT_SAMPLE, sampleHead } from './format.ts';

const CACHED_SAMPLE_BYTES = 16 * 1024 * 1024;
const CACHED_ROWS = 20_000;
const stored = v.object({ data: blob });

/** A time without samples: the positions of the last before it and the first after. */
export const gap = v.object({ stopped: v.number(), resumed: v.number() });
export type Gap = v.InferOutput<typeof gap>;

/** Reads a recording, which may be growing at one end and shrinking at the other. */
export class RecordingReader {
  readonly database: SqliteDatabase;
  private readonly runs = new Map<number, Run>();
  private readonly lines = new LruCache<number, Lines>(CACHED_SAMPLE_BYTES, ({ size }) => size);
  private readonly decoded = new LruCache<string, readonly Row[]>(CACHED_ROWS, ({ length }) => length + 1);

  constructor(readonly path: string) {
    this.database = openDatabase(path, RECORDING);
    this.database.script('PRAGMA query_only = 1');
  }

  /** Runs a read, and reports a damaged file as an error of this kind. */
  guarded<Result>(Failure: new (message: string) => Error, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw isStorageError(error) ? new Failure(storageErrorMessage(this.path, RECORDING, error)) : error;
    }
  }

  /** Oldest first. */
  allRuns(): Run[] {
    const ids = this.database.all(v.object({ id: v.number() }), 'SELECT id FROM runs ORDER BY id');
    return ids.map(({ id }) => this.runOf({ run: id }));
  }

  runOf({ run: id }: Pick<Sample, 'run'>): Run {
    const run = this.runs.get(id) ?? runIn(this.dataOf('SELECT about AS data FROM runs WHERE id = ?', id));
    this.runs.set(id, run);
    return run;
  }

  /** The nth sample before this position, where 0 is the one at it or just before. */
  atOrBefore(position: number, skip = 0): Sample | undefined {
    const sql = `${SELECT_SAMPLE} WHERE position <= ? ORDER BY position DESC LIMIT 1 OFFSET ?`;
    return this.database.one(sampleHead, sql, position, skip);
  }

  after(position: number, skip = 0): Sample | undefined {
    const sql = `${SELECT_SAMPLE} WHERE position > ? ORDER BY position LIMIT 1 OFFSET ?`;
    return this.database.one(sampleHead, sql, position, skip);
  }

  first(): Sample | undefined {
    return this.after(Number.MIN_SAFE_INTEGER);
  }

  last(): Sample | undefined {
    return this.atOrBefore(Number.MAX_SAFE_INTEGER);
  }

  /** The gaps that end after one position and begin before another. */
  gaps(from: number, to: number): Gap[] {
    const sql = 'SELECT stopped, resumed FROM gaps WHERE resumed > ? AND stopped < ? ORDER BY resumed';
    return this.database.all(gap, sql, from, to);
  }

  /** Throws `Unavailable` with the reason that the engine had then. `only` limits the fields decoded. */
  rows(sample: Sample, name: string, only?: readonly string[]): readonly Row[] {
    const { tables } = this.runOf(sample);
    const index = tables.findIndex((table) => table.name === name);
    const table = tables[index];
    if (!table) throw new Unavailable(`This part of the recording has no ${name} data.`);
    const line = this.linesAt(sample.position).at(index);
    if (line.startsWith('"')) throw new Unavailable(String(parseStored(line)));
    if (table.log) return this.entries(sample, index, table, line);
    const keyRows = this.decoded.get(`${sample.base} ${name} ${only}`, () => {
      const keyLine = this.linesAt(sample.base).at(index);
      return keyLine.startsWith('"') ? [] : decodeRows(table, keyLine, [], only);
    });
    return sample.base === sample.position ? keyRows : decodeRows(table, line, keyRows, only);
  }

  close(): void {
    this.database.close();
  }

  private dataOf(sql: string, ...parameters: number[]): Uint8Array {
    const row = this.database.one(stored, sql, ...parameters);
    if (!row) throw new DamagedData('a part of it is missing');
    return row.data;
  }

  private linesAt(position: number): Lines {
    return this.lines.get(
      position,
      () => new Lines(this.dataOf('SELECT data FROM samples WHERE position = ?', position)),
    );
  }

  private entries({ run }: Sample, log: number, table: Table, line: string): Row[] {
    const { from, to } = logRangeIn(line);
    const sql = 'SELECT last FROM entries WHERE run = ? AND log = ? AND last > ? AND last <= ? ORDER BY last';
    return this.database.all(v.object({ last: v.number() }), sql, run, log, from, to).flatMap(({ last }) => {
      const rows = this.decoded.get(`${run}/${log}/${last}`, () => {
        const data = this.dataOf('SELECT data FROM entries WHERE run = ? AND log = ? AND last = ?', run, log, last);
        return decodeRows(table, expand(data).toString());
      });
      return rows.slice(Math.max(0, rows.length - (last - from)));
    });
  }
}

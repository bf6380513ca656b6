// infoline's SQLite files. This loads libsql, so it is reached only by import().
import { closeSync, existsSync, linkSync, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Libsql from 'libsql';
import * as v from 'valibot';
import { BadInput, codeOf, messageOf } from '../base/errors.ts';
import { draftPathFor } from './atomic-write.ts';
import { DamagedData } from './row-codec.ts';
import { causeOf } from './text-file.ts';

export interface DatabaseFormat {
  /** As in "is not an infoline recording". */
  readonly what: string;
  readonly applicationId: number;
  readonly version: number;
  readonly schema: string;
}

type SqlParameter = string | number | null | Buffer;

const BUSY_TIMEOUT_MS = 2000;

export const blob = v.pipe(
  v.union([v.instance(ArrayBuffer), v.instance(Uint8Array)]),
  v.transform((bytes) => (bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes))),
);

/** Whether SQLite itself reported this, or our check of what it returned. */
export function isStorageError(error: unknown): boolean {
  return error instanceof DamagedData || (codeOf(error)?.startsWith('SQLITE') ?? false);
}

export class SqliteDatabase {
  private readonly connection: Libsql.Database;
  private readonly statements = new Map<string, Libsql.Statement<unknown[]>>();

  constructor(readonly path: string) {
    // An absolute path cannot be mistaken for a URL or ":memory:".
    this.connection = new Libsql(resolve(path));
    this.connection.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }

  script(sql: string): void {
    this.connection.exec(sql);
  }

  run(sql: string, ...parameters: SqlParameter[]): void {
    this.statement(sql).run(parameters);
  }

  /** The only row, if any. The query must return no more: an unfinished statement holds its lock. */
  one<Result>(
    schema: v.GenericSchema<unknown, Result>,
    sql: string,
    ...parameters: SqlParameter[]
  ): Result | undefined {
    return this.all(schema, sql, ...parameters)[0];
  }

  all<Result>(schema: v.GenericSchema<unknown, Result>, sql: string, ...parameters: SqlParameter[]): Result[] {
    return this.statement(sql)
      .all(parameters)
      .map((row) => {
        const result = v.safeParse(schema, row);
        if (!result.success) throw new DamagedData(`${v.getDotPath(result.issues[0])} has the wrong form`);
        return result.output;
      });
  }

  /** The number in the first column of the first row, or 0. */
  number(sql: string, ...parameters: SqlParameter[]): number {
    const row = this.one(v.record(v.string(), v.nullable(v.number())), sql, ...parameters);
    return Object.values(row ?? {})[0] ?? 0;
  }

  usedBytes(): number {
    return (this.number('PRAGMA page_count') - this.number('PRAGMA freelist_count')) * this.number('PRAGMA page_size');
  }

  transact(work: () => void): void {
    this.script('BEGIN IMMEDIATE');
    try {
      work();
      this.script('COMMIT');
    } finally {
      if (this.connection.inTransaction) this.script('ROLLBACK');
    }
  }

  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private statement(sql: string): Libsql.Statement<unknown[]> {
    const statement = this.statements.get(sql) ?? this.connection.prepare<unknown[]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

/** Atomically creates an empty, owner-only file. It overwrites only with `replace`. */
export function createDatabase(path: string, format: DatabaseFormat, replace = false): void {
  const draft = draftPathFor(path);
  let made = false;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    closeSync(openSync(draft, 'wx', 0o600));
    made = true;
    const database = new SqliteDatabase(draft);
    database.script(
      `BEGIN; PRAGMA application_id = ${format.applicationId}; PRAGMA user_version = ${format.version}; ${format.schema} COMMIT;`,
    );
    database.close();
    // SQLite would apply a leftover WAL to the new file.
    if (replace || !existsSync(path)) for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    if (replace) renameSync(draft, path);
    else publish(draft, path);
  } catch (error) {
    throw new BadInput(`${path} cannot be made: ${causeOf(error)}.`);
  } finally {
    if (made) rmSync(draft, { force: true });
  }
}

function publish(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    // Some file systems have no links.
    if (codeOf(error) === 'EEXIST' || existsSync(path)) throw error;
    renameSync(draft, path);
  }
}

/** The message for a file that SQLite or our checks rejected. */
export function storageErrorMessage(path: string, { what }: DatabaseFormat, error: unknown): string {
  const code = codeOf(error) ?? '';
  if (code === 'SQLITE_BUSY') return `${path} is in use by another program.`;
  if (code === 'SQLITE_NOTADB') return `${path} is not an infoline ${what}.`;
  if (error instanceof DamagedData || code.startsWith('SQLITE_CORRUPT') || code === 'SQLITE_ERROR')
    return `${path} is cut short or damaged (${messageOf(error)}). If it is a copy, copy it again, with any -wal file beside it.`;
  return `${path} cannot be read: ${causeOf(error)}.`;
}

function check(database: SqliteDatabase, format: DatabaseFormat, size: number): void {
  const { path } = database;
  if (database.number('PRAGMA application_id') !== format.applicationId)
    throw new BadInput(`${path} is not an infoline ${format.what}.`);
  const version = database.number('PRAGMA user_version');
  if (version > format.version) {
    throw new BadInput(
      `${path} is a ${format.what} of version ${version}, and this release reads up to version ${format.version}. Upgrade infoline.`,
    );
  }
  if (database.number("SELECT count(*) FROM sqlite_schema WHERE type IN ('view', 'trigger')") > 0)
    throw new BadInput(`${path} is not an infoline ${format.what}: it has views or triggers.`);
  if (size % database.number('PRAGMA page_size') !== 0 && !existsSync(`${path}-wal`))
    throw new DamagedData('its last page is not whole');
}

export function openDatabase(path: string, format: DatabaseFormat): SqliteDatabase {
  let database: SqliteDatabase | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new BadInput(`${path} is not a file.`);
    if (stats.size === 0) throw new BadInput(`${path} is empty, not an infoline ${format.what}.`);
    database = new SqliteDatabase(path);
    check(database, format, stats.size);
    return database;
  } catch (error) {
    database?.close();
    throw error instanceof BadInput ? error : new BadInput(storageErrorMessage(path, format, error));
  }
}

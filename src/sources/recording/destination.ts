import { existsSync, lstatSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { BadInput } from '../../base/errors.ts';
import { blob, createDatabase, openDatabase, type SqliteDatabase } from '../../files/database.ts';
import { isStillWriting } from '../../files/writer-identity.ts';
import type { System } from '../../model/source.ts';
import { RECORDING, runIn } from './format.ts';

/** What to do if the file is there. `resume` appends only to a file that a rolling recorder began. */
type IfExists = 'refuse' | 'resume' | 'append' | 'overwrite';

export interface RecordingDestination {
  readonly path: string;
  readonly ifExists: IfExists;
  /** The hint to show when an existing file is refused. */
  readonly advice: string;
}

/** The files that this process is writing. */
export const beingWritten = new Set<string>();

function namesOf(systems: readonly System[]): string {
  return systems.map(({ id }) => id).join(' and ');
}

const lastRun = v.object({ about: blob, writer: v.nullable(v.string()) });

function lastRunOf(database: SqliteDatabase): v.InferOutput<typeof lastRun> | undefined {
  const last = database.one(lastRun, 'SELECT about, writer FROM runs ORDER BY id DESC LIMIT 1');
  if (last?.writer && isStillWriting(last.writer, database.path))
    throw new FileInUse(`${database.path} is being written by process ${last.writer.split('@')[0]}.`);
  return last;
}

class FileInUse extends BadInput {}

function refuseIfOccupied(path: string): void {
  let database: SqliteDatabase | undefined;
  try {
    database = openDatabase(path, RECORDING);
    lastRunOf(database);
  } catch (error) {
    // Whatever else is wrong with it, the user has asked to replace it.
    if (error instanceof FileInUse) throw error;
  } finally {
    database?.close();
  }
}

/** Opens the file to record in, making it if need be. */
export function openDestination(
  { path, ifExists, advice }: RecordingDestination,
  systems: readonly System[],
): SqliteDatabase {
  const exists = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  const refusal = new BadInput(`${path} exists. ${advice}`);
  if (beingWritten.has(path)) throw new BadInput(`${path} is being written.`);
  if (existsSync(path) && !(ifExists === 'overwrite' ? lstatSync : statSync)(path).isFile())
    throw new BadInput(`${path} is not a file.`);
  if (exists && ifExists === 'refuse') throw refusal;
  if (exists && ifExists === 'overwrite') refuseIfOccupied(path);
  if (!exists || ifExists === 'overwrite') createDatabase(path, RECORDING, exists);
  const database = openDatabase(path, RECORDING);
  try {
    const last = lastRunOf(database);
    const run = last && runIn(last.about);
    if (run && !run.rolling && ifExists === 'resume') throw refusal;
    if (run && namesOf(run.systems) !== namesOf(systems))
      throw new BadInput(`${path} is a recording of ${namesOf(run.systems)}, not of ${namesOf(systems)}.`);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

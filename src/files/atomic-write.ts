import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../base/errors.ts';
import { causeOf } from './text-file.ts';

/** A hidden temporary name beside the file. A PID alone could collide with a killed process's leftover. */
export function draftPathFor(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.${Math.random().toString(36).slice(2)}`);
}

/** Writes a whole file or none of it: a reader, or a crash, finds either the old content or the new. */
export function writeAtomically(path: string, content: string, mode = 0o644): void {
  const draft = draftPathFor(path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content, { mode, flag: 'wx', flush: true });
    renameSync(draft, path);
  } catch (error) {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The cleanup may fail too; report the first error.
    }
    throw new Refusal(`${path} was not written: ${causeOf(error)}.`);
  }
}

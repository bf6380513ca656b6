import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../base/errors.ts';
import { causeOf } from './text-file.ts';

/** A hidden name beside the file. A PID alone could be that of a process that was killed and left its draft. */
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
      // The folder that refused the draft may refuse this too; the first cause is the one to report.
    }
    throw new Refusal(`${path} was not written: ${causeOf(error)}.`);
  }
}

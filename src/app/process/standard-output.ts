import { fstatSync, writeFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf } from '../../base/errors.ts';
import { causeOf } from '../../files/text-file.ts';

const failures = new WeakSet<Error>();
let hasFailed = false;

/** Node ignores a short write to a file, so a full disk would truncate the output without an error. */
function writeWhole(chunk: Buffer, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    done(error instanceof Error ? error : new Error(String(error)));
    return;
  }
  done();
}

/** EPIPE from a reader such as head is not a failure. */
export function isClosedPipe(error: unknown): boolean {
  return codeOf(error) === 'EPIPE';
}

/** Reports the first failed write to standard output, in one line, whichever subcommand made it. */
export function watchStandardOutput(): void {
  const { stdout, stderr } = process;
  if (fstatSync(stdout.fd).isFile()) stdout._write = writeWhole;
  stderr.on('error', () => {});
  stdout.on('error', (error: Error) => {
    failures.add(error);
    // A closed terminal is a hang-up, which has a status of its own.
    if (hasFailed || stdout.isTTY || isClosedPipe(error)) return;
    hasFailed = true;
    console.error(`infoline: Cannot write to standard output: ${causeOf(error)}.`);
  });
}

/** Whether this is the error of a failed write, which needs no second report. */
export function isOutputFailure(error: unknown): boolean {
  return error instanceof Error && failures.has(error);
}

/** Waits for the writes so far, and resolves to whether they all succeeded. */
export async function outputIsWhole(): Promise<boolean> {
  if (process.stdout.writableLength > 0) await new Promise((resolve) => process.stdout.write('', resolve));
  // A stream reports an error after the call that met it has returned.
  await nextTurn();
  return !hasFailed;
}

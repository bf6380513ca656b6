import { CommanderError } from 'commander';
import { EXIT } from '../app/process/exit-status.ts';
import { honourNohup } from '../app/process/interruption.ts';
import { isClosedPipe, isOutputFailure, outputIsWhole, watchStandardOutput } from '../app/process/standard-output.ts';
import { BadInput, Refusal, SourceFailure } from '../base/errors.ts';
import { plainText } from '../base/plain-text.ts';
import { foldersFrom } from '../files/folders.ts';
import { releaseTerminalAtExit } from '../terminal/job-control.ts';
import { programFor } from './program.ts';

function statusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (isOutputFailure(error)) return isClosedPipe(error) ? EXIT.done : EXIT.failed;
  if (error instanceof BadInput || error instanceof SourceFailure || error instanceof Refusal) {
    for (const line of error.message.split('\n')) console.error(`infoline: ${plainText(line)}`);
  } else console.error('infoline: an internal error:', error);
  return error instanceof BadInput ? EXIT.badInput : EXIT.failed;
}

/** Any other message about such an argument would repeat it, with its password. */
function refuseStrayUrl(words: readonly string[]): void {
  const isStray = (word: string, index: number): boolean =>
    /^(?!--postgres=)(--[\w-]+=)?postgres(ql)?:\/\//i.test(word) && words[index - 1] !== '--postgres';
  if (words.some(isStray)) throw new BadInput('To monitor PostgreSQL, put --postgres before the URL.');
}

async function main(): Promise<number> {
  refuseStrayUrl(process.argv);
  let status: number = EXIT.done;
  await programFor(foldersFrom(process.env), (result) => {
    status = result;
  }).parseAsync();
  return status;
}

honourNohup();
releaseTerminalAtExit();
watchStandardOutput();
main()
  .catch(statusAfter)
  .then(async (status) => process.exit((await outputIsWhole()) ? status : EXIT.failed));

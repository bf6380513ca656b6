import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createDatabase } from '../../../src/files/database.ts';
import { processStatus } from '../../../src/files/processes.ts';
import { isStillWriting } from '../../../src/files/writer-identity.ts';
import { RECORDING } from '../../../src/sources/recording/format.ts';
import { scratch } from '../../support/folders.ts';

const withProc = test.runIf(existsSync('/proc/self/stat'));

/** A file, and a process that has it open or not. */
async function otherProcess(holdsFile: boolean) {
  const path = join(scratch({ 'night.ilr': '' }), 'night.ilr');
  const file = openSync(path, 'r');
  const child = spawn('sleep', ['600'], { stdio: [holdsFile ? file : 'ignore'] });
  closeSync(file);
  onTestFinished(() => void child.kill());
  await once(child, 'spawn');
  return { path, child, name: `${child.pid}@${hostname()}`, started: processStatus(child.pid ?? 0)?.started };
}

withProc('a writer is known by its PID and its start, and only while it lives', async () => {
  const { path, child, name, started } = await otherProcess(true);
  expect(isStillWriting(`${name}@${started}`, path)).toBe(true);
  expect(isStillWriting(`${name}@${processStatus('self')?.started}`, path)).toBe(false);
  expect(isStillWriting(`${name}@${started?.replace(/.*\//, 'earlier-boot/')}`, path)).toBe(false);
  child.kill();
  await once(child, 'exit');
  expect(isStillWriting(`${name}@${started}`, path)).toBe(false);
});

withProc.each([true, false])('a bare PID is a writer if it has the file open: %s', async (holdsFile) => {
  const { path, name } = await otherProcess(holdsFile);
  expect(isStillWriting(name, path)).toBe(holdsFile);
});

test('the draft of a killed process with the same PID does not block a new file', () => {
  const path = join(scratch({ [`.night.ilr.${process.pid}`]: '' }), 'night.ilr');
  createDatabase(path, RECORDING);
  expect(existsSync(path)).toBe(true);
});

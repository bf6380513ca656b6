import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { BadInput, SourceFailure } from '../../base/errors.ts';
import type { Folders } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import type { Connection } from '../../model/service.ts';
import type { EngineOptions } from '../options.ts';
import type { PasswordRequest } from '../process/password-prompt.ts';

export interface EngineStartRequest {
  readonly options: EngineOptions;
  readonly folders: Folders;
  readonly socketPath: string;
}

/** Sent after the start request. The engine starts its source on 'greeted'. */
export type EngineSignal = 'greeted' | 'close';

type Stage = 'listening' | 'ready';

export type EngineReport =
  PasswordRequest | { readonly reached: Stage } | { readonly failure: string; readonly badInput: boolean };

/** Leaves room for our folder and socket within the longest path that a socket may have. */
const MAX_TMPDIR_BYTES = 70;
const CLOSE_TIMEOUT_MS = 3000;
/** The greeting waits for the source to open, which has time limits of its own. */
const GREETING_MS = 24 * 3_600_000;

/** A folder that no other user can enter. */
function privateFolder(): string {
  const parent = Buffer.byteLength(tmpdir()) <= MAX_TMPDIR_BYTES ? tmpdir() : '/tmp';
  try {
    return mkdtempSync(join(parent, 'infoline-'));
  } catch (error) {
    throw new BadInput(
      `Cannot make the engine's socket in ${parent}: ${causeOf(error)}. Set TMPDIR to a folder of yours.`,
    );
  }
}

/** The thread that bin/infoline.js has started ahead of time, or else a new one. */
function engineThread({ shipped }: Folders): Worker {
  const spare: unknown = Reflect.get(globalThis, 'spareEngineThread');
  if (!(spare instanceof Worker)) return new Worker(join(shipped, 'dist', 'engine.cjs'));
  Reflect.deleteProperty(globalThis, 'spareEngineThread');
  spare.ref();
  return spare;
}

/** Rejects if the engine fails before that stage. */
function reaching(stage: Stage, worker: Worker): Promise<void> {
  return new Promise((resolve, reject) => {
    worker.once('error', reject).on('message', (report: EngineReport) => {
      if ('failure' in report) return reject(new (report.badInput ? BadInput : SourceFailure)(report.failure));
      if (!('reached' in report) || report.reached !== stage) return;
      // An error after the start is a crash of the whole program.
      worker.off('error', reject);
      resolve();
    });
  });
}

/**
 * Starts an engine on a thread of this process, so that it cannot outlive it, and connects to it. Its source may
 * still be warming up, and requests then wait for it. Without `onCrash`, an error on that thread ends the process.
 */
export async function connectToPrivateEngine(
  options: EngineOptions,
  folders: Folders,
  onCrash?: (error: unknown) => void,
): Promise<Connection> {
  const folder = privateFolder();
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', removeFolder);
  const request: EngineStartRequest = { options, folders, socketPath: join(folder, 'engine') };
  const worker = engineThread(folders);
  if (onCrash) worker.on('error', onCrash);
  const exited = new Promise((resolve) => worker.once('exit', resolve));
  worker.on('message', async (report: EngineReport) => {
    if ('prompt' in report) await (await import('../process/password-prompt.ts')).answerPasswordRequest(report);
  });
  worker.postMessage(request);

  const signal = (next: EngineSignal): void => worker.postMessage(next);
  const stop = async (timeoutMs: number): Promise<void> => {
    signal('close');
    const overdue = setTimeout(() => worker.terminate(), timeoutMs);
    await exited;
    clearTimeout(overdue);
  };
  let isReady = false;
  const ready = reaching('ready', worker).then(() => {
    isReady = true;
  });
  const linked = Promise.all([import('../../link/client.ts'), reaching('listening', worker)]).then(([{ connectTo }]) =>
    connectTo(request.socketPath, { greetingMs: GREETING_MS }),
  );
  try {
    const link = await Promise.race([linked, ready.then(() => linked)]);
    signal('greeted');
    return {
      description: link.description,
      ready,
      execute: (steps) => ready.then(() => link.execute(steps)),
      async close() {
        // An engine that is still warming up would not answer a close request.
        if (!isReady) return stop(0);
        await link.close();
        await stop(CLOSE_TIMEOUT_MS);
      },
    };
  } catch (error) {
    // Node aborts the whole process if a thread is stopped while it parses HTTP, as it does in a greeting.
    await stop(CLOSE_TIMEOUT_MS);
    throw error;
  } finally {
    // Once we are connected nobody else needs the socket's name, and then even a kill leaves nothing behind.
    removeFolder();
    process.off('exit', removeFolder);
  }
}

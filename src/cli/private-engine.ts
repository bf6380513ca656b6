import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Folders } from '../files/folders.ts';
import { causeOf } from '../files/text-file.ts';
import { BadInput, SourceFailure } from '../model/errors.ts';
import type { Connection, Description } from '../model/service.ts';
import type { SourceOptions } from './sources/index.ts';

export interface EngineOrder {
  readonly options: SourceOptions;
  readonly folders: Folders;
  readonly socketPath: string;
}

/** The engine is listening, unless it says otherwise. After `warmingUp` comes another report. */
export interface EngineReport {
  readonly warmingUp?: Description;
  readonly failure?: string;
  readonly badInput?: boolean;
}

/** Leaves room for our folder and socket within the longest path that a socket may have. */
const LONGEST_TEMPORARY_FOLDER = 70;
const CLOSE_TIMEOUT_MS = 3000;

/** A folder that no other user can enter. */
function privateFolder(): string {
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_TEMPORARY_FOLDER ? tmpdir() : '/tmp';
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

/** Resolves once the engine is listening. */
function listening(worker: Worker, onWarmingUp: (description: Description) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    worker.once('error', reject).on('message', ({ warmingUp, failure, badInput }: EngineReport) => {
      if (warmingUp) return onWarmingUp(warmingUp);
      if (failure !== undefined) return reject(badInput ? new BadInput(failure) : new SourceFailure(failure));
      // An error after the start is a crash of the whole program.
      worker.off('error', reject);
      resolve();
    });
  });
}

/**
 * Starts an engine on a thread of this process, so that it cannot outlive it, and connects to it. Its source may
 * still be warming up, and requests then wait for it.
 */
export async function connectToPrivateEngine(options: SourceOptions, folders: Folders): Promise<Connection> {
  const folder = privateFolder();
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', removeFolder);
  const order: EngineOrder = { options, folders, socketPath: join(folder, 'engine') };
  const worker = engineThread(folders);
  const exited = new Promise((resolve) => worker.once('exit', resolve));
  worker.postMessage(order);

  let describe: (description: Description) => void = () => {};
  const described = new Promise<Description>((resolve) => {
    describe = resolve;
  });
  let greeting: Promise<Connection> | undefined;
  const connect = async (): Promise<Connection> => {
    try {
      const [{ connectTo }] = await Promise.all([import('../link/client.ts'), listening(worker, describe)]);
      greeting = connectTo(order.socketPath);
      return await greeting;
    } catch (error) {
      await worker.terminate();
      throw error;
    } finally {
      // Once we are connected nobody else needs the socket's name, and then even a kill leaves nothing behind.
      removeFolder();
    }
  };
  const linked = connect();
  const ready = linked.then(({ description }) => describe(description));

  return {
    description: await Promise.race([described, ready.then(() => described)]),
    ready,
    execute: async (steps) => (await linked).execute(steps),
    async close() {
      // Node aborts the whole process if a thread is stopped while it parses HTTP, as it does in a greeting.
      const link = await greeting?.catch(() => undefined);
      await link?.close();
      worker.postMessage('close');
      const overdue = setTimeout(() => worker.terminate(), link ? CLOSE_TIMEOUT_MS : 0);
      await exited;
      clearTimeout(overdue);
      removeFolder();
    },
  };
}

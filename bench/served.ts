// A shared engine in a process of its own, on loopback with a token.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Tokens } from '../src/engine/access/tokens.ts';
import { type Folders, foldersFrom } from '../src/files/folders.ts';
import { connectTo, type EngineLink } from '../src/link/client.ts';

const REPORT_MEMORY = 'data:text/javascript,process.on("message",()=>{gc();gc();process.send(process.memoryUsage())})';

export interface Served {
  readonly folders: Folders;
  /** Of the user `bench`. */
  readonly token: string;
  /** Where emulators connect, if the arguments asked for that. */
  readonly emulatorAddress: Promise<string>;
  connect(): Promise<EngineLink>;
  /** What is still in use after a collection. */
  liveBytes(): Promise<number>;
}

export async function withEngine<Result>(
  args: (folder: string) => string[],
  use: (served: Served) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'infoline-bench-'));
  const env = { ...process.env, INFOLINE_HOME: folder, INFOLINE_SITE: folder };
  const token = new Tokens(folder).add('bench', 1);
  const child = fork('bin/infoline.js', ['serve', '--listen', '127.0.0.1:0', ...args(folder)], {
    env,
    execArgv: ['--expose-gc', '--import', REPORT_MEMORY],
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  try {
    const lines = child.stdout && createInterface(child.stdout);
    const announced = (pattern: RegExp): Promise<string> =>
      new Promise((resolve) =>
        lines?.on('line', (line) => line.replace(pattern, (all, address) => resolve(address) ?? all)),
      );
    const emulatorAddress = announced(/c3270 (\S+)/);
    const url = await Promise.race([announced(/--connect (\S+)/), exited.then(() => undefined)]);
    if (url === undefined) throw new Error('The engine did not start.');
    return await use({
      folders: foldersFrom(env),
      token,
      emulatorAddress,
      connect: () => connectTo(url, { token, heartbeatMs: 3000 }),
      async liveBytes() {
        child.send('memory');
        const [{ heapUsed, external }] = await once(child, 'message');
        return heapUsed + external;
      },
    });
  } finally {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true });
  }
}

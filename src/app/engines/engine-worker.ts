// The private engine's thread.
import { parentPort } from 'node:worker_threads';
import { BadInput, messageOf } from '../../base/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { listenOnSocket } from '../../link/server.ts';
import { startEngine } from './engine.ts';
import { owner } from './owner.ts';
import type { EngineReport, EngineSignal, EngineStartRequest } from './private-engine.ts';

const report = (message: EngineReport): void => parentPort?.postMessage(message);

function received(wanted: EngineSignal): Promise<void> {
  return new Promise((resolve) => parentPort?.on('message', (given) => given === wanted && resolve()));
}

/** The link is made while the source opens, and the logon goes on while it starts. Resolves to what closes it all. */
async function serve({ options, folders, socketPath }: EngineStartRequest): Promise<() => Promise<void>> {
  const greeted = received('greeted');
  let offer: (engine: Engine) => void = () => {};
  const offered = new Promise<Engine>((resolve) => {
    offer = resolve;
  });
  const listener = await listenOnSocket(socketPath, offered, owner());
  report({ reached: 'listening' });
  const engine = await startEngine(options, folders, undefined, (opened) => {
    offer(opened);
    return greeted;
  });
  report({ reached: 'ready' });
  return async () => {
    await listener.close();
    await engine.close();
  };
}

parentPort?.once('message', async (request: EngineStartRequest) => {
  const closing = received('close');
  const close = await serve(request).catch((error) =>
    report({ failure: messageOf(error), badInput: error instanceof BadInput }),
  );
  await closing;
  await close?.();
  process.exit();
});

// Emulators on loopback, each of which presses Enter on the thread list once a second.
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../test/tn3270/client.ts';
import { type Figure, median, millisecondsOf, quantile } from '../figure.ts';
import { type Served, withEngine } from '../served.ts';

const EMULATORS = 99;
const CROWD_SECONDS = 15;

async function watching({ emulatorAddress, token }: Served): Promise<Client> {
  const client = await Client.connect(await emulatorAddress);
  await client.logOn('bench', token);
  if (!(await client.enter('T')).includes('Planname')) throw new Error(`No thread list:\n${client.screen()}`);
  return client;
}

async function paced(client: Client, firstMs: number, everyMs: number, count: number): Promise<number[]> {
  const began = performance.now();
  const times: number[] = [];
  while (times.length < count) {
    await sleep(Math.max(0, began + firstMs + times.length * everyMs - performance.now()));
    times.push(await millisecondsOf(() => client.send('enter')));
    if (client.isLocked) throw new Error('An emulator was disconnected.');
  }
  return times;
}

async function crowd(served: Served): Promise<Figure[]> {
  const lone = await watching(served);
  await paced(lone, 0, 10, 500);
  const loneMs = median(await paced(lone, 0, 1000, 15));
  const bytesBefore = await served.liveBytes();
  const clients = [lone];
  while (clients.length < EMULATORS) clients.push(await watching(served));
  // Users do not keep time with each other: each has a fixed, uneven place in the second.
  const round = (seconds: number): Promise<number[][]> =>
    Promise.all(clients.map((client, index) => paced(client, (index * index * 7919) % 1009, 1000, seconds)));
  await round(5);
  const times = (await round(CROWD_SECONDS)).flat();
  const bytes = (await served.liveBytes()) - bytesBefore;
  const p99 = quantile(times, 0.99);
  return [
    {
      name: `p99 refresh with ${EMULATORS} emulators / median alone`,
      value: p99 / loneMs,
      unit: 'x',
      atMost: 3,
      detail: `alone ${loneMs.toFixed(1)} ms; ${times.length} together: median ${median(times).toFixed(1)} ms, p99 ${p99.toFixed(1)} ms`,
    },
    { name: "the server's live memory for each emulator", value: bytes / (EMULATORS - 1) / 1e6, unit: 'MB', atMost: 3 },
  ];
}

export async function* measure(): AsyncGenerator<Figure> {
  yield* await withEngine(() => ['--tn3270', '127.0.0.1:0'], crowd);
}

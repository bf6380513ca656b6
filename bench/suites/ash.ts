// A day of session history at 50 active sessions, kept by a shared engine on a server of our own.
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { logOn } from '../../src/app/logon.ts';
import { Station } from '../../src/classic/input/station.ts';
import { SampleFile } from '../../src/engine/collectors/ash/file.ts';
import { DAY_SECONDS, SampleStore } from '../../src/engine/collectors/ash/store.ts';
import { connectTo } from '../../src/link/client.ts';
import { listenOnSocket } from '../../src/link/server.ts';
import type { ActiveSession } from '../../src/model/common/ash.ts';
import { scratch, scratchFolders } from '../../test/support/folders.ts';
import { PostgresServer } from '../../test/support/postgres.ts';
import { OWNER, startSite } from '../../test/support/site.ts';
import { type Figure, medianOf, millisecondsOf } from '../figure.ts';

const SESSIONS = 50;
const STATEMENTS = 300;
const CLIENTS = 8;
const WAITS = ['CPU', 'IO:DataFileRead', 'LWLock:WALWrite', 'Lock:transactionid', 'IO:WalSync', 'Client:ClientRead'];
const SAVE_EVERY_SECONDS = 10;
/** Longer than the time for which a reading is shared, so that every live cycle asks the server. */
const BETWEEN_CYCLES_MS = 260;
const CYCLES = 9;
const QUESTIONS = ['ASH FROM=24h', 'ASH BY=statement CLASS=Lock FROM=24h', 'ASHC FROM=24h'];

/** Every session is drawn anew each second, which compresses worse than real ones, whose waits last. */
function sessionSource(): () => ActiveSession {
  let state = 1;
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const below = (count: number): number => Math.floor(random() * count);
  const skewed = (count: number): number => Math.floor((count + 1) ** random()) - 1;
  const word = (): string => below(36 ** 6).toString(36);
  const statements = Array.from(
    { length: STATEMENTS },
    () => `select ${Array.from({ length: 20 }, word).join(', ')} from ${word()} where id = ?`,
  );
  return () => {
    const [wait = '', statement] = [WAITS[skewed(WAITS.length)], skewed(STATEMENTS)];
    const blocker = wait.startsWith('Lock') ? skewed(5) : undefined;
    return {
      wait,
      class: wait.split(':')[0],
      statement: statements[statement],
      application: `service${statement % 6}`,
      user: `role${statement % 3}`,
      database: 'shop',
      client: `10.0.0.${below(CLIENTS)}`,
      ...(blocker !== undefined && { blocker: `${4000 + blocker} (batch)`, blockerStatement: statements[blocker] }),
    };
  };
}

function writeDay(path: string): void {
  rmSync(path);
  const [file, store, session] = [new SampleFile(path), new SampleStore(30), sessionSource()];
  file.load('postgres', store);
  const end = Math.floor(Date.now() / 1000);
  for (let second = end - DAY_SECONDS; second < end; second++) {
    store.add(second, Array.from({ length: SESSIONS }, session));
    if (second % SAVE_EVERY_SECONDS === 0) file.save('postgres', store);
  }
  file.close();
  if (file.problem) throw new Error(file.problem);
}

export async function* measure(): AsyncGenerator<Figure> {
  const server = await PostgresServer.create();
  try {
    const options = { postgres: server.url(), shared: true, folders: scratchFolders() };
    await (await startSite(options)).close();
    const folder = join(options.folders.user, 'history');
    const path = join(folder, readdirSync(folder).find((name) => name.endsWith('.ila')) ?? '');
    writeDay(path);
    yield {
      name: 'Storage for a day at 50 active sessions',
      value: statSync(path).size / 2 ** 20,
      unit: 'MiB',
      atMost: 30,
    };

    for (let count = 0; count < SESSIONS; count++) await server.waiting('sleeper', 'select pg_sleep(1000)');
    const site = await startSite(options);
    const socket = join(scratch(), 's');
    await listenOnSocket(socket, site.engine, OWNER);
    const station = new Station(await logOn(await connectTo(socket), {}, site.folders, true));
    station.resize(80, 24);
    await station.settled();
    const enter = async (infoLine = ''): Promise<number> => {
      await sleep(BETWEEN_CYCLES_MS);
      station.press('home');
      station.type(infoLine);
      const ms = await millisecondsOf(() => {
        station.press('enter');
        return station.settled();
      });
      const { failure, problems, reports } = station.editor.seen;
      if (failure || problems.length > 0 || !reports[0]?.rows.length)
        throw failure ?? new Error(`It failed: ${problems}`);
      return ms;
    };
    await enter('THDA');
    const liveMs = await medianOf(CYCLES, () => enter());
    for (const question of QUESTIONS) {
      const [firstMs, ms] = [await enter(question), await medianOf(CYCLES, () => enter())];
      const detail = `${ms.toFixed(1)} ms, and ${firstMs.toFixed(0)} ms the first time; THDA takes ${liveMs.toFixed(1)} ms`;
      yield { name: question, value: ms / liveMs, unit: 'x a live cycle', atMost: 10, detail };
    }
    await site.close();
  } finally {
    await server.destroy();
  }
}

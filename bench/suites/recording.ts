import { execFileSync } from 'node:child_process';
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { logOn } from '../../src/app/logon.ts';
import { connectTo } from '../../src/link/client.ts';
import { listenOnSocket } from '../../src/link/server.ts';
import { environment, scratch } from '../../test/support/folders.ts';
import { OWNER, startSite } from '../../test/support/site.ts';
import { type Figure, median, millisecondsOf } from '../figure.ts';

const INTERVAL_MS = 5000;
const ROUNDS = 150;
const SCREEN = 'T.A';

/** Ten hours made of ten copies of one, each a run of its own. To simulate them would take minutes. */
function tenTimes(hour: string, path: string): void {
  copyFileSync(hour, path);
  const database = new Libsql(path);
  const extent = database.prepare('SELECT max(position) - min(position), count(*) FROM samples').raw().get();
  const [spanMs = 0, samples = 0] = extent as number[];
  for (let copy = 1; copy < 10; copy++) {
    const by = copy * (spanMs + INTERVAL_MS);
    database.exec(`
      INSERT INTO runs SELECT id + ${copy}, about, NULL, NULL FROM runs WHERE id = 1;
      INSERT INTO samples SELECT position + ${by}, number + ${copy * samples}, run + ${copy}, time + ${by}, zone, base + ${by}, data
        FROM samples WHERE run = 1;
      INSERT INTO entries SELECT run + ${copy}, log, last, position + ${by}, data FROM entries WHERE run = 1;
      INSERT INTO episodes SELECT position + ${by}, name, subject, run + ${copy}, time + ${by}, text, cleared + ${by}
        FROM episodes WHERE run = 1`);
  }
  database.close();
}

/** Returns a function that types on the INFO-line of a list of threads, and times the cycle. */
async function userAt(site: Awaited<ReturnType<typeof startSite>>): Promise<(infoLine: string) => Promise<number>> {
  const path = join(scratch(), 's');
  await listenOnSocket(path, site.engine, OWNER);
  const session = await logOn(await connectTo(path), {}, site.folders, false);
  await session.cycle({ key: 'enter', infoLine: SCREEN });
  return (infoLine) =>
    millisecondsOf(async () => {
      const { problems, messages } = await session.cycle({ key: 'enter', infoLine });
      if (problems.length > 0 || messages.some(({ isError }) => isError))
        throw new Error(JSON.stringify([problems, messages]));
    });
}

export async function* measure(): AsyncGenerator<Figure> {
  const [hour, tenHours] = [join(scratch(), 'hour.ilr'), join(scratch(), 'ten.ilr')];
  const recordingMs = await millisecondsOf(() =>
    execFileSync(process.execPath, ['bin/infoline.js', 'record', hour, '--for', '1h'], {
      env: { ...process.env, ...environment() },
      stdio: 'pipe',
    }),
  );
  yield { name: 'An hour of the default site at 5 seconds', value: statSync(hour).size / 1e6, unit: 'MB', atMost: 20 };
  yield { name: 'infoline record, for that hour', value: recordingMs / 1000, unit: 's' };

  tenTimes(hour, tenHours);
  const live = await startSite({ at: '10m' });
  const onLive = await userAt(live);
  const onHour = await userAt(await startSite({ replay: hour }));
  const onTen = await userAt(await startSite({ replay: tenHours }));
  const times: Record<'live' | 'hour' | 'ten', number[]> = { live: [], hour: [], ten: [] };
  for (let round = 0; round < ROUNDS; round++) {
    // Steps of the golden ratio spread the places over the whole file, and never repeat one.
    const share = (round * 0.618034) % 1;
    await live.advance('1s');
    times.live.push(await onLive(''));
    times.hour.push(await onHour(`/GOTO ${Math.floor(share * 3600)}s`));
    times.ten.push(await onTen(`/GOTO ${Math.floor(share * 36_000)}s`));
  }
  const [liveMs, hourMs, tenMs] = [median(times.live), median(times.hour), median(times.ten)];
  const detail = `with the cycle of ${SCREEN}: ${tenMs.toFixed(2)} ms in 10 copies of the hour, ${hourMs.toFixed(2)} ms in 1; live ${liveMs.toFixed(2)} ms`;
  yield { name: 'A seek in 10 hours, against one in 1 hour', value: tenMs / hourMs, unit: 'x', atMost: 2 };
  yield { name: 'A seek in 10 hours, against a live cycle', value: tenMs / liveMs, unit: 'x', atMost: 3, detail };
}

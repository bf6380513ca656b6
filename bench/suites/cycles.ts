import { join } from 'node:path';
import { logOn } from '../../src/app/logon.ts';
import { Station } from '../../src/classic/input/station.ts';
import { connectTo } from '../../src/link/client.ts';
import { listenOnSocket } from '../../src/link/server.ts';
import { completedThreads } from '../../src/model/db2/completed.ts';
import { scratch } from '../../test/support/folders.ts';
import { OWNER, startSite } from '../../test/support/site.ts';
import type { Figure } from '../figure.ts';
import { liveMegabytes } from '../memory.ts';

const WARM_UP_CYCLES = 5000;
const CYCLES = 100_000;
const CYCLES_A_SCREEN = 20;
/** What the user types on the INFO-line, in turn. */
const SCREENS = ['T.A', 'L', 'ZMENU', 'S', 'E'];

export async function* measure(): AsyncGenerator<Figure> {
  // The engine is in this process too, so its own stores must not be filling.
  const site = await startSite({ scenario: 'bench/small-site.yaml', at: '3h' });
  await site.act('history.stop');
  const path = join(scratch(), 's');
  await listenOnSocket(path, site.engine, OWNER);
  const session = await logOn(await connectTo(path), {}, site.folders, true);
  const station = new Station(session);
  station.resize(80, 24);
  await station.settled();
  const enter = async (infoLine = ''): Promise<void> => {
    station.press('home');
    station.type(infoLine);
    station.press('enter');
    await station.settled();
    const { failure, problems, messages } = station.editor.seen;
    if (failure || problems.length > 0 || messages.some(({ isError }) => isError))
      throw failure ?? new Error(`The screen failed: ${JSON.stringify([problems, messages])}`);
  };
  const megabytesAfter = async (cycles: number): Promise<number> => {
    for (let visit = 0; visit < cycles / CYCLES_A_SCREEN; visit++) {
      await site.advance('1s');
      await enter(SCREENS[visit % SCREENS.length]);
      station.frame();
      for (let cycle = 1; cycle < CYCLES_A_SCREEN; cycle++) await enter();
    }
    // Until they are read, the engine's last ended threads are kept in a larger form.
    await site.rows(completedThreads.name);
    return liveMegabytes();
  };
  const [early, late] = [await megabytesAfter(WARM_UP_CYCLES), await megabytesAfter(CYCLES)];
  yield {
    name: 'Growth of memory over 100,000 cycles',
    value: late - early,
    unit: 'MB',
    atMost: 1,
    detail: `${early.toFixed(1)} MB before and ${late.toFixed(1)} MB after, going round ${SCREENS.join(', ')}`,
  };
}

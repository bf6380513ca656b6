// The README's picture: a real frame of the monitor.

import { startEngine } from '../../src/app/engines/engine.ts';
import { logOn } from '../../src/app/logon.ts';
import { Station } from '../../src/classic/input/station.ts';
import { foldersFrom } from '../../src/files/folders.ts';
import type { Step } from '../../src/model/service.ts';
import { svgOf } from '../frame-svg.ts';

const [COLUMNS, ROWS] = [100, 30];

export async function files(): Promise<Record<string, string>> {
  const folders = foldersFrom({ INFOLINE_HOME: '/nonexistent', INFOLINE_SITE: '/nonexistent' });
  const engine = await startEngine({ speed: 0, at: 140 }, folders);
  const execute = (steps: readonly Step[]) => engine.execute(steps, { user: 'picture', level: 3 });
  const session = await logOn(
    { description: engine.describe(), execute, close: () => engine.close() },
    {},
    folders,
    true,
  );
  session.unicode = true;
  session.navigation.replace(session.navigation.named('KDPSTART'));
  const station = new Station(session);
  station.resize(COLUMNS, ROWS);
  await station.settled();
  await engine.close();
  return { 'docs/screen.svg': svgOf(station.frame(), COLUMNS, session.settings, 'dark') };
}

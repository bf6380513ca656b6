import { startEngine } from '../../src/app/engines/engine.ts';
import { foldersFrom } from '../../src/files/folders.ts';
import { advanceClock } from '../../src/model/common/advance-clock.ts';
import { historyStatus } from '../../src/model/common/history.ts';
import { bareNodeMs, type Figure, median, millisecondsOf } from '../figure.ts';

export async function* measure(): AsyncGenerator<Figure> {
  const engine = await startEngine(
    { speed: 0, at: 0 },
    foldersFrom({ INFOLINE_HOME: '/nonexistent', INFOLINE_SITE: '/nonexistent' }),
  );
  await engine.execute([{ act: 'dexan.start', args: { begin: true } }], { user: 'bench', level: 3 });
  const tenMinutes = { act: advanceClock.name, args: { seconds: 600 } };
  // They take turns, so that both meet the same machine.
  const unitTimes: number[] = [];
  let hourMs = 0;
  for (let turn = 0; turn < 6; turn++) {
    unitTimes.push(await bareNodeMs());
    hourMs += await millisecondsOf(() => engine.execute([tenMinutes], { user: 'bench', level: 3 }));
  }
  const unitMs = median(unitTimes);
  const [history] = engine.snapshot().rows(historyStatus.name);
  await engine.close();
  yield {
    name: 'One simulated hour of the default site, all collectors on',
    value: hourMs / unitMs,
    unit: 'x node -e 0',
    atMost: 200,
    detail: `${hourMs.toFixed(0)} ms against ${unitMs.toFixed(0)} ms`,
  };
  yield { name: 'Near-term history of that hour', value: Number(history?.size) / 1e6, unit: 'MB' };
}

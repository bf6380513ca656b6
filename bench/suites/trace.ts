import { startEngine } from '../../src/app/engines/engine.ts';
import type { Engine } from '../../src/engine/engine.ts';
import { foldersFrom } from '../../src/files/folders.ts';
import type { Arguments } from '../../src/model/action.ts';
import { advanceClock } from '../../src/model/common/advance-clock.ts';
import { startApplicationTrace, stopApplicationTrace } from '../../src/model/db2/application-trace.ts';
import { stopObjectCollector } from '../../src/model/db2/object-analysis.ts';
import { type Figure, median } from '../figure.ts';
import { cpuSecondsOf } from '../processor.ts';

const ROUNDS = 201;
const ROUND_SECONDS = 5;

async function act(engine: Engine, { name }: { name: string }, args: Arguments = {}): Promise<void> {
  const [outcome] = (await engine.execute([{ act: name, args }], { user: 'bench', level: 3 })).outcomes;
  if (!outcome || !('messages' in outcome)) throw new Error(`${name}: ${JSON.stringify(outcome)}`);
}

/** The engines have one seed and so do the same work in each round, and take turns to go first. */
export async function* measure(): AsyncGenerator<Figure> {
  const folders = foldersFrom({ INFOLINE_HOME: '/nonexistent', INFOLINE_SITE: '/nonexistent' });
  const start = (): Promise<Engine> => startEngine({ speed: 0, at: 60 }, folders);
  const [plain, traced, bare] = [await start(), await start(), await start()];
  await act(traced, startApplicationTrace, { plans: ['ALL'], megabytes: 4 });
  await act(bare, stopObjectCollector);
  for (const engine of [plain, traced, bare]) await act(engine, advanceClock, { seconds: 2 });
  await act(traced, stopApplicationTrace);
  const times = new Map<Engine, number[]>([plain, traced, bare].map((engine) => [engine, []]));
  for (let round = 0; round < ROUNDS; round++) {
    const turns = [...times];
    for (const [engine, seconds] of [...turns.slice(round % 3), ...turns.slice(0, round % 3)])
      seconds.push(await cpuSecondsOf(() => act(engine, advanceClock, { seconds: ROUND_SECONDS })));
  }
  const ratio = (of: Engine, to: Engine): number =>
    median((times.get(of) ?? []).map((seconds, round) => seconds / (times.get(to)?.[round] ?? Number.NaN)));
  const detail = `median of ${ROUNDS} paired rounds of ${ROUND_SECONDS} simulated seconds`;
  for (const engine of times.keys()) await engine.close();
  yield {
    name: 'CPU with a trace that is off again, against never traced',
    value: ratio(traced, plain),
    unit: 'x',
    atMost: 1.05,
    detail,
  };
  yield {
    name: 'CPU with the object collector on, against off',
    value: ratio(plain, bare),
    unit: 'x',
    atMost: 1.1,
    detail,
  };
}

import { startEngine } from '../src/app/engines/engine.ts';
import { textOf } from '../src/classic/display/styled.ts';
import { Session } from '../src/classic/runtime/session.ts';
import { why } from '../src/commands/analysis/why/index.ts';
import type { Folders } from '../src/files/folders.ts';
import { advanceClock } from '../src/model/common/advance-clock.ts';
import type { Row } from '../src/model/field.ts';
import type { Step } from '../src/model/service.ts';

/** What WHY says after the scenario's warm-up, and again after each of these further seconds. */
export async function askWhy(
  scenario: string,
  seed: number,
  folders: Folders,
  later: readonly number[] = [],
): Promise<{ rows: readonly Row[]; text: string }[]> {
  const engine = await startEngine({ scenario, seed, speed: 0 }, folders);
  const execute = (steps: readonly Step[]) => engine.execute(steps, { user: 'bench', level: 3 });
  const connection = { description: engine.describe(), execute, close: () => engine.close() };
  const session = await Session.start({ connection, features: [why], folders, version: '0.0.0', interactive: false });
  session.navigation.replace({ name: 'WHY', header: {}, lines: ['WHY'] });
  const answers = [];
  for (const seconds of [0, ...later]) {
    await execute([{ act: advanceClock.name, args: { seconds } }]);
    const { reports, lines } = await session.cycle({ key: 'update' });
    answers.push({ rows: reports[0]?.rows ?? [], text: lines.map(textOf).join('\n') });
  }
  await connection.close();
  return answers;
}

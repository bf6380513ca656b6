import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEngine } from '../../src/app/engines/engine.ts';
import { logOn } from '../../src/app/logon.ts';
import type { Cycle } from '../../src/classic/runtime/attention.ts';
import { foldersFrom } from '../../src/files/folders.ts';
import { advanceClock } from '../../src/model/common/advance-clock.ts';
import type { Step } from '../../src/model/service.ts';
import type { Observed } from '../../src/sources/simulator/generator/responses.ts';

export interface Console extends Observed {
  /** One cycle of a screen with these lines. */
  enter(...lines: string[]): Promise<Cycle>;
  close(): Promise<void>;
}

/** An engine at the end of a scenario's warm-up, and a session with every feature on one of its systems. */
export async function openConsole(document: object, seed: number, kind?: string): Promise<Console> {
  const home = mkdtempSync(join(tmpdir(), 'infoline-why-'));
  const scenario = join(home, 'site.yaml');
  writeFileSync(scenario, JSON.stringify(document));
  const folders = foldersFrom({ INFOLINE_HOME: home, INFOLINE_SITE: home });
  const engine = await startEngine({ scenario, seed, speed: 0 }, folders);
  const execute = (steps: readonly Step[]) => engine.execute(steps, { user: 'bench', level: 3 });
  const description = engine.describe();
  const system = description.systems.find((each) => each.kind === kind)?.id;
  const session = await logOn({ description, execute, close: () => engine.close() }, { system }, folders, false);
  const perform = async (step: Step) => {
    const [outcome] = (await execute([step])).outcomes;
    if (outcome.refused ?? outcome.unavailable) throw new Error(outcome.refused ?? outcome.unavailable);
    return outcome;
  };
  return {
    rows: async ({ name }) => (await perform({ read: { table: name } })).rows,
    advance: (seconds) => perform({ act: advanceClock.name, args: { seconds } }),
    enter(...lines) {
      session.navigation.replace({ name: 'BENCH', header: {}, lines });
      return session.cycle({ key: 'update' });
    },
    async close() {
      await engine.close();
      rmSync(home, { recursive: true });
    },
  };
}

import { randomInt } from 'node:crypto';
import { BadInput } from '../../base/errors.ts';
import { wrap } from '../../classic/display/cells.ts';
import { Drill } from '../../commands/analysis/drill/drill.ts';
import { type Folders, yamlLibrary } from '../../files/folders.ts';
import { loadScenario } from '../../sources/simulator/scenario/load.ts';
import type { LogonOptions } from '../options.ts';
import { EXIT } from '../process/exit-status.ts';
import { monitor } from './monitor.ts';

export const SEEDS = 100_000;
const WIDTH = 79;

export function incidentNames(folders: Folders): string[] {
  return [...yamlLibrary(folders, 'scenarios/incidents').keys()].sort();
}

export function drillOf(name: string, seed: number, folders: Folders): Drill {
  const { incident, start } = loadScenario(name, folders, seed);
  if (!incident)
    throw new BadInput(
      `${name} has no incident section, so it is not a drill. infoline drill --list lists the drills.`,
    );
  const culprits = [...incident.causes.map(({ subject }) => subject), ...(incident.culprits ?? [])].map((culprit) =>
    culprit.toUpperCase(),
  );
  return new Drill({ ...incident, name, seed, culprits, sinceMs: start + incident.since / 1000 });
}

export function listDrills(folders: Folders): number {
  const names = incidentNames(folders);
  const width = Math.max(...names.map(({ length }) => length)) + 2;
  for (const name of names) {
    const lines = wrap(loadScenario(name, folders).description ?? '', WIDTH - width);
    console.log(name.padEnd(width) + lines.join(`\n${' '.repeat(width)}`));
  }
  return EXIT.done;
}

/** The monitor on an incident, by default one at random. The debrief is printed when the trainee leaves. */
export async function drill(given: string | undefined, options: LogonOptions, folders: Folders): Promise<number> {
  const names = incidentNames(folders);
  const seed = options.seed ?? randomInt(SEEDS);
  const name = given ?? names[seed % names.length] ?? '';
  const attempt = drillOf(name, seed, folders);
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new BadInput('A drill needs a terminal. Without one, try: infoline run W --scenario NAME');
  }
  const status = await monitor(undefined, { ...options, scenario: name, seed }, folders, attempt);
  console.log(
    attempt
      .debrief()
      .map((paragraph) => wrap(paragraph, WIDTH).join('\n'))
      .join('\n\n'),
  );
  return status;
}

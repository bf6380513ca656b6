import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { foldersFrom, yamlLibrary } from '../../src/files/folders.ts';
import { generateHealthy, generateIncident } from '../../src/sources/simulator/generator/generate.ts';
import { loadScenario } from '../../src/sources/simulator/scenario/load.ts';
import { askWhy } from '../diagnosis.ts';
import type { Figure } from '../figure.ts';
import { FIRST_BENCHMARK_SEED } from '../why/cases.ts';
import { costOfCycle } from '../why/cost.ts';
import { HELD_OUT } from '../why/held-out.ts';
import { byKind, type Score, score, tally } from '../why/score.ts';

const INCIDENTS = 500;
const HEALTHY_SITES = 200;
const PROCESSES = 2;
const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
const LATER_SECONDS: number[] = Array(20).fill(17);
const folders = foldersFrom({ INFOLINE_HOME: '/nonexistent', INFOLINE_SITE: '/nonexistent' });

async function* shippedIncidents(): AsyncGenerator<Figure> {
  const incidents = [...yamlLibrary(folders, 'scenarios/incidents').keys()];
  const misses: string[] = [];
  for (const name of incidents) {
    for (const seed of SEEDS) {
      const causes = loadScenario(name, folders, seed).incident?.causes ?? [];
      const [answer] = await askWhy(name, seed, folders);
      // Where there are two faults, they must be the first two.
      const leading = answer?.rows.slice(0, causes.length) ?? [];
      if (!causes.every(({ cause, subject }) => leading.some((row) => row.cause === cause && row.subject === subject)))
        misses.push(`${name} ${seed}`);
    }
  }
  const runs = incidents.length * SEEDS.length;
  const detail = `${incidents.length} incidents, ${SEEDS.length} seeds each; missed: ${misses.join(', ') || 'none'}`;
  yield {
    name: 'Shipped incidents: right cause and subject first',
    value: 100 * (1 - misses.length / runs),
    unit: '%',
    atLeast: 95,
    detail,
  };

  const answers = [];
  for (const seed of SEEDS) answers.push(...(await askWhy('quiet-bank', seed, folders, LATER_SECONDS)));
  const blamed = answers.filter(({ rows }) => rows.length > 0);
  yield {
    name: 'False alarms on quiet-bank',
    value: (100 * blamed.length) / answers.length,
    unit: '%',
    atMost: 0,
    detail: `${blamed.length} of ${answers.length} looks, over ${LATER_SECONDS.reduce((a, b) => a + b)} s with each of ${SEEDS.length} seeds`,
  };
}

/** One process's share of the incidents and of the healthy sites. */
async function scoreShare(share: number): Promise<Score[]> {
  const scores: Score[] = [];
  for (let index = share; index < INCIDENTS + HEALTHY_SITES; index += PROCESSES) {
    const generate = index < INCIDENTS ? generateIncident : generateHealthy;
    scores.push(await score(await generate(FIRST_BENCHMARK_SEED + index), 'why'));
  }
  return scores;
}

async function scoreInChild(share: number): Promise<Score[]> {
  const child = fork(fileURLToPath(import.meta.url), { env: { ...process.env, INFOLINE_BENCH_SHARE: String(share) } });
  let scores: Score[] | undefined;
  child.on('message', (message: Score[]) => {
    scores = message;
  });
  const [status] = await once(child, 'close');
  if (!scores) throw new Error(`A scoring process ended with status ${status}.`);
  return scores;
}

function figureOf(
  name: string,
  scores: readonly Score[],
  key: 'right' | 'both' | 'cured',
  atLeast: number,
  lines: readonly string[] = [],
): Figure {
  const { percent, text } = tally(scores.map((each) => each[key]));
  return { name, value: percent, unit: '%', atLeast, detail: [text, ...lines].join('\n      ') };
}

async function* generatedIncidents(): AsyncGenerator<Figure> {
  const scores = (await Promise.all(Array.from({ length: PROCESSES }, (_, share) => scoreInChild(share)))).flat();
  const incidents = scores.filter(({ kinds }) => kinds.length > 0);
  const heldOut = incidents.filter(({ kinds }) => kinds.every((kind) => HELD_OUT.includes(kind)));
  const others = incidents.filter((each) => !heldOut.includes(each));
  yield figureOf('Generated incidents: right cause and culprit first', incidents, 'right', 95, byKind(others));
  yield figureOf('Of those, the held-out kinds', heldOut, 'right', 85, byKind(heldOut));
  yield figureOf('Double faults: both among the first three', incidents, 'both', 90);
  yield figureOf("The first cure brings response within 1.5x the twin's", incidents, 'cured', 90);
  const { percent, text } = tally(scores.filter(({ kinds }) => kinds.length === 0).map(({ right }) => !right));
  yield { name: 'False alarms on generated healthy sites', value: percent, unit: '%', atMost: 2, detail: text };
}

export async function* measure(): AsyncGenerator<Figure> {
  const share = process.env.INFOLINE_BENCH_SHARE;
  if (share !== undefined) {
    const scores = await scoreShare(Number(share));
    await new Promise((sent) => process.send?.(scores, sent));
    return;
  }
  yield* generatedIncidents();
  for (const threads of [100, 10_000]) yield await costOfCycle(threads);
  yield* shippedIncidents();
}

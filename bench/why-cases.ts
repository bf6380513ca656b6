// Scores WHY on generated cases, for tuning. It skips the seeds that have a held-out kind of fault.
import { KINDS } from '../src/sources/simulator/generator/kinds/index.ts';
import { cachedCase, FIRST_BENCHMARK_SEED, tuningSeeds } from './why/cases.ts';
import { HELD_OUT } from './why/held-out.ts';
import { byKind, type Score, score, tally } from './why/score.ts';

const USAGE = `Usage: node scripts/run-ts.js bench/why-cases.ts FROM COUNT [healthy] [cures | declared] [all] [kind=NAME]
  healthy    sites without a fault, on which any row is a false alarm
  cures      also enter the cure of WHY's first row
  declared   also enter the cure that the kind declares, to check the generator
  all        print every case, and not only the misses`;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const [from = Number.NaN, count = Number.NaN] = process.argv.slice(2, 4).map(Number);
const words = process.argv.slice(4);
const kind = words.find((word) => word.startsWith('kind='))?.slice('kind='.length);
const healthy = words.includes('healthy');
const cure = words.includes('declared') ? 'declared' : words.includes('cures') ? 'why' : undefined;
if (![from, count].every((number) => Number.isInteger(number) && number >= 0)) refuse(USAGE);
if (!words.every((word) => /^(healthy|cures|declared|all|kind=.+)$/.test(word)) || (healthy && (kind || cure)))
  refuse(USAGE);
if (kind && (HELD_OUT.includes(kind) || !KINDS.some(({ name }) => name === kind)))
  refuse(`${kind} is not a kind of fault that is open to tuning.`);

const seeds = healthy ? Array.from({ length: count }, (_, index) => from + index) : tuningSeeds(from, count, kind);
if (seeds.some((seed) => seed >= FIRST_BENCHMARK_SEED))
  refuse(`Seeds from ${FIRST_BENCHMARK_SEED} are the benchmark's.`);

const scores: Score[] = [];
for (const seed of seeds) {
  const result = await score(await cachedCase(seed, healthy), cure);
  const miss = !result.right ? 'MISS' : result.both === false ? 'HALF' : result.cured === false ? 'CURE' : undefined;
  if (miss ?? words.includes('all')) console.log(`${miss ?? 'ok  '} ${result.account}`);
  scores.push(result);
}
const total = (key: 'right' | 'both' | 'cured'): string => tally(scores.map((each) => each[key])).text;
for (const line of byKind(scores)) console.log(line);
console.log(
  healthy
    ? `No false alarm ${total('right')}`
    : `First ${total('right')}, both ${total('both')}, cured ${total('cured')}`,
);

import { expect, test } from 'vitest';
import { tuningSeeds } from '../../../../bench/why/cases.ts';
import { score } from '../../../../bench/why/score.ts';
import { generateHealthy, generateIncident } from '../../../../src/sources/simulator/generator/generate.ts';

// A small sample of `npm run bench -- why`. Each bound is that benchmark's target, rounded to whole cases.

function failures(scores, key) {
  return scores.filter((each) => each[key] === false).map(({ account }) => account);
}

function expectAtMost(most, missed) {
  expect(missed.length, missed.join('\n')).toBeLessThanOrEqual(most);
}

test('WHY names the cause of generated incidents, and its cures work', async () => {
  const scores = [];
  for (const seed of tuningSeeds(1, 30)) scores.push(await score(await generateIncident(seed), 'why'));
  expectAtMost(2, failures(scores, 'right'));
  expectAtMost(1, failures(scores, 'both'));
  expectAtMost(2, failures(scores, 'cured'));
}, 300_000);

test('WHY blames nothing on generated healthy sites', async () => {
  const scores = [];
  for (let seed = 1; seed <= 15; seed++) scores.push(await score(await generateHealthy(seed)));
  expectAtMost(0, failures(scores, 'right'));
}, 300_000);

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startSite } from '../../support/site.ts';

const END_MS = 30_000;

/** Every table at the end, after stopping and reading at each of these times. */
async function tablesAfter(stopsMs, seed) {
  const site = await startSite({ at: 0, seed });
  let nowMs = 0;
  for (const stopMs of [...stopsMs.toSorted((a, b) => a - b), END_MS]) {
    await site.advance((stopMs - nowMs) / 1000);
    await site.rows('threads');
    nowMs = stopMs;
  }
  const snapshot = site.engine.snapshot();
  const tables = JSON.stringify(
    [...site.engine.providers.values()]
      .filter(({ table }) => !table.unrecorded)
      .map(({ table: { name: table } }) => {
        try {
          return snapshot.rows(table);
        } catch (error) {
          return error.message;
        }
      }),
  );
  await site.close();
  return tables;
}

test('the same seed gives the same bytes however the clock is stepped', async () => {
  const inOneStep = await tablesAfter([], 7);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(END_MS), { minLength: 1, maxLength: 40 }),
      async (stops) => (await tablesAfter(stops, 7)) === inOneStep,
    ),
    { seed: 1, numRuns: 5 },
  );
  expect(await tablesAfter([], 8)).not.toBe(inOneStep);
});

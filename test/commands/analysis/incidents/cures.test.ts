import { expect, test } from 'vitest';
import { yamlLibrary } from '../../../../src/files/folders.ts';
import { loadScenario } from '../../../../src/sources/simulator/scenario/load.ts';
import { scratchFolders } from '../../../support/folders.ts';
import { logOn } from '../../../support/user.ts';

const folders = scratchFolders();
const names = [...yamlLibrary(folders, 'scenarios/incidents').keys()];

/** The mean response time of the messages that end in the next 20 seconds; endless if none does. */
async function responseTime({ site }, code) {
  const [before] = await site.rows('imsTransactions', { code });
  await site.advance('20s');
  const [after] = await site.rows('imsTransactions', { code });
  return after.completed > before.completed
    ? (after.responseTime - before.responseTime) / (after.completed - before.completed)
    : Number.POSITIVE_INFINITY;
}

test('there are at least twelve incidents, and names vary by seed', () => {
  const subjects = new Set(
    [1, 2, 3, 4, 5, 6].map((seed) => loadScenario('uncommitted-update', folders, seed).incident.causes[0].subject),
  );
  expect(names.length).toBeGreaterThanOrEqual(12);
  expect(subjects.size).toBeGreaterThan(1);
});

test.each(names.map((name, index) => [name, index + 1]))(
  '%s (seed %i): WHY finds it, waiting does not cure it, and the cure does',
  async (scenario, seed) => {
    const { victim, cure, causes } = loadScenario(scenario, folders, seed).incident;
    const user = await logOn({ scenario, seed, at: '45s' });
    const usual = await responseTime(user, victim);
    await user.site.advance('115s');
    await user.run('WHY');
    expect(user.rows('WHY').slice(0, causes.length)).toEqual(
      expect.arrayContaining(causes.map((cause) => expect.objectContaining(cause))),
    );

    await user.site.advance('70s');
    expect(await responseTime(user, victim)).toBeGreaterThan(5 * usual);

    await user.run(...cure);
    expect(user.cycle.problems).toEqual([]);
    await user.press('enter');
    await user.site.advance('100s');
    expect(await responseTime(user, victim)).toBeLessThan(2 * usual);
    await user.run('WHY');
    expect(user.rows('WHY')).toEqual([]);
    expect(user.cycle.warnings).toEqual([]);
  },
);

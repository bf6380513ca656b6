import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/sources/simulator/scenario/load.ts';
import { scratch, scratchFolders } from '../../support/folders.ts';
import { logOn } from '../../support/user.ts';

const BASE = `cpus: 2
db2:
  irlm: { timeout: 30s }
  jobs:
    - { plan: ONE, perSecond: 1, steps: [commit] }
    - { plan: TWO, perSecond: 2, steps: [{ think: 1s }, commit] }
`;

function load(site, { seed, base = BASE } = {}) {
  return loadScenario(join(scratch({ 'site.yaml': site, 'base.yaml': base }), 'site.yaml'), scratchFolders(), seed);
}

test.each([
  [BASE.replace('perSecond: 2', 'perSecond: fast'), /site.yaml:6: perSecond must be a number above 0.*, not "fast"/],
  [BASE.replace('timeout', 'timeuot'), /site.yaml:3: timeuot is not a key here. Did you mean timeout/],
  [BASE.replace('1s', 'soon'), /site.yaml:6: .*duration/],
  [`${BASE}  log: { volume: NONE }\n`, /site.yaml:7: NONE is not among the volumes/],
  ['db2: [\n', /site.yaml:\d: /],
  ['', /site.yaml:1: /],
  [`version: 2\n${BASE}`, /site.yaml:1: version must be 1/],
  ['cpus: 1\nextends: site.yaml\n', /site.yaml:2: site.yaml leads back to this file/],
  ['extends: bnak\n', /site.yaml:1: There is no scenario named bnak. Did you mean bank/],
  ['extends: base.yaml\ndb2:\n  jobs:\n    - { plan: SIX, remove: true }\n', /site.yaml:4: there is no SIX to remove/],
])('a bad scenario is refused with its file, line and cause: %#', (text, message) => {
  expect(() => load(text)).toThrow(message);
});

test('a scenario changes, adds and removes the named items of the one that it extends', () => {
  const { cpus, db2 } = load(`extends: base.yaml
db2:
  jobs:
    - { plan: one, remove: true }
    - { plan: TWO, perSecond: 9 }
    - { plan: NEW, steps: [commit] }
`);
  expect(cpus).toBe(2);
  expect(db2.jobs.map(({ plan, perSecond, steps }) => [plan, perSecond, steps.length])).toEqual([
    ['TWO', 9, 2],
    ['NEW', undefined, 1],
  ]);
});

test('a fault is placed in the file that has it', () => {
  const site = 'extends: base.yaml\ndb2:\n  jobs:\n    - plan: TWO\n      perSecond: ';
  expect(() => load(`${site}-1`)).toThrow('site.yaml:5: perSecond');
  expect(() => load(`${site}1`, { base: BASE.replace('1s', 'soon') })).toThrow('base.yaml:6:');
});

test('vary makes choices by seed, and keeps a set together', () => {
  const text = `vary:
  victim: [{ PLAN: PAY, USER: TELLER }, { PLAN: CARD, USER: CLERK }]
  WHEN: { from: 1m, to: 2m }
db2:
  jobs: [{ plan: $PLAN, authid: $USER, at: $WHEN, steps: [{ select: { object: A.B, text: SELECT $1 FROM $PLAN } }] }]
`;
  const jobs = Array.from({ length: 20 }, (_, seed) => load(text, { seed }).db2.jobs[0]);
  expect(new Set(jobs.map(({ plan, authid, steps }) => `${plan} ${authid} ${steps[0].operand.text}`))).toEqual(
    new Set(['PAY TELLER SELECT $1 FROM PAY', 'CARD CLERK SELECT $1 FROM CARD']),
  );
  expect(jobs.every(({ at }) => at >= 60e6 && at <= 120e6)).toBe(true);
  expect(new Set(jobs.map(({ at }) => at)).size).toBeGreaterThan(5);
  expect(load(text, { seed: 3 })).toEqual(load(text, { seed: 3 }));
});

test('a scenario of version 1 opens and runs', async () => {
  const user = await logOn({ scenario: join(import.meta.dirname, '../../fixtures/v1/scenario.yaml'), at: '20s' });
  await user.run('WHY');
  expect(user.rows('WHY')).toMatchObject([
    { cause: 'stopped', subject: 'PARTS' },
    { cause: 'lock', subject: 'HOLDER' },
  ]);
});

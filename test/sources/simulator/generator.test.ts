import { expect, test } from 'vitest';
import { imsTransactions } from '../../../src/model/ims/resources.ts';
import { candidateOf, kindsOf, scenarioOf } from '../../../src/sources/simulator/generator/candidate.ts';
import { generateIncident } from '../../../src/sources/simulator/generator/generate.ts';
import { KINDS } from '../../../src/sources/simulator/generator/kinds/index.ts';
import { measure } from '../../../src/sources/simulator/generator/responses.ts';
import { openSite } from '../../support/site.ts';

test('every kind of fault gives a valid scenario that differs from its twin, and names a culprit', () => {
  expect(new Set(KINDS.map(({ name }) => name)).size).toBe(KINDS.length);
  for (const kind of KINDS) {
    for (const seed of [1, 2, 3]) {
      const candidate = candidateOf(seed, 0, [kind]);
      expect(scenarioOf(candidate), kind.name).not.toEqual(scenarioOf(candidateOf(seed, 0, [kind], [])));
      expect(candidate.faults[0].culprits, kind.name).not.toHaveLength(0);
    }
  }
});

test('about one fault in six is there from the start', () => {
  const faults = Array.from({ length: 1000 }, (_, seed) => candidateOf(seed, 0, kindsOf(seed)).faults).flat();
  expect(faults.filter(({ atSeconds }) => atSeconds === 0).length / faults.length).toBeCloseTo(1 / 6, 1);
});

test('a seed always gives the same incident, and --scenario generated runs it', async () => {
  const seed = Array.from({ length: 50 }, (_, index) => index).find((each) => {
    const kinds = kindsOf(each);
    return kinds.length === 1 && kinds[0].system === 'ims';
  });
  const incident = await generateIncident(seed);
  expect(await generateIncident(seed)).toEqual(incident);
  expect(incident.victim.times).toBeGreaterThanOrEqual(2);
  const site = await openSite({ scenario: 'generated', seed });
  const codes = scenarioOf(incident).ims.transactions.map(({ code }) => code);
  expect((await site.rows(imsTransactions)).map(({ code }) => code).sort()).toEqual(codes.sort());
}, 60_000);

test('response time counts the wait for a CICS thread, as in an M/D/1 queue', async () => {
  const job = { plan: 'PAY', connection: 'cics', perSecond: 5, steps: [{ think: '100ms' }] };
  const site = await openSite({ scenario: { db2: { cics: [{ name: 'CICS1', poolThreads: 1 }], jobs: [job] } } });
  const { PAY } = await measure(site, [{ name: 'PAY', attachment: 'cics', entry: 'CICS1.POOL' }], 2000);
  // At 50% busy, the mean wait is half the service time.
  expect(PAY.seconds).toBeGreaterThan(0.135);
  expect(PAY.seconds).toBeLessThan(0.165);
}, 60_000);

test('response time counts messages that are still queued', async () => {
  const transactions = [{ code: 'PAY', perSecond: 20, stopped: true, steps: [{ cpu: '1ms' }] }];
  const site = await openSite({ scenario: { ims: { regions: [{ classes: [1] }], transactions } } });
  const { PAY } = await measure(site, [{ name: 'PAY', attachment: 'ims' }], 40);
  expect(PAY.seconds).toBeCloseTo(20, 0);
});

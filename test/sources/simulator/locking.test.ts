import { expect, test } from 'vitest';
import { openSite } from '../../support/site.ts';

const page = (number, level = 'X') => ({ lock: { object: 'PAYDB.ACCOUNTS', page: number, level } });
const holder = { plan: 'HOLDER', at: '0s', steps: [page(7), { think: '1h' }, 'commit'] };

async function siteWith(db2) {
  return openSite({ scenario: { db2 } });
}

const totals = async (site) => (await site.rows('subsystem'))[0];
const plans = async (site) => (await site.rows('threads')).map(({ plan }) => plan).sort();

test.each([
  ['batch', 30],
  ['bmp', 4 * 30],
  ['dli', 6 * 30],
])('a %s job times out after %i seconds', async (connection, seconds) => {
  const site = await siteWith({
    irlm: { timeout: '30s' },
    jobs: [holder, { plan: 'WAITER', connection, at: '1s', steps: [page(7), 'commit'] }],
  });
  await site.advance(seconds + 0.9);
  expect(await totals(site)).toMatchObject({ lockSuspensions: 1, lockTimeouts: 0 });
  await site.advance(0.2);
  expect(await totals(site)).toMatchObject({ lockSuspensions: 0, lockTimeouts: 1 });
  expect(await plans(site)).toEqual(['HOLDER']);
});

test('a deadlock is found at the next detection cycle, and one job goes on', async () => {
  const job = (plan, first, second) => ({
    plan,
    at: '0s',
    steps: [page(first), { think: '1s' }, page(second), { think: '1m' }, 'commit'],
  });
  const site = await siteWith({ irlm: { deadlockTime: '5s' }, jobs: [job('A', 1, 2), job('B', 2, 1)] });
  await site.advance(4.9);
  expect(await totals(site)).toMatchObject({ lockSuspensions: 2, deadlocks: 0 });
  await site.advance(0.2);
  expect(await totals(site)).toMatchObject({ lockSuspensions: 0, deadlocks: 1, threads: 1 });
});

test('a page lock takes the intent lock first, which keeps a share lock on the table space waiting', async () => {
  const site = await siteWith({
    jobs: [holder, { plan: 'READER', at: '1s', steps: [{ lock: { object: 'PAYDB.ACCOUNTS', level: 'S' } }] }],
  });
  await site.advance(2);
  expect(await site.rows('lockConflicts')).toMatchObject([
    { stat: 'OWN', plan: 'HOLDER', type: 'PSET', level: 'IX' },
    { stat: 'WAIT', plan: 'READER', type: 'PSET', level: 'S' },
  ]);
});

test('past NUMLKTS the page locks become one on the table space', async () => {
  const site = await siteWith({
    limits: { numlkts: 3 },
    jobs: [{ plan: 'BIG', at: '0s', steps: [1, 2, 3, 4].map((n) => page(n)).concat({ think: '1m' }) }],
  });
  await site.advance(1);
  expect(await totals(site)).toMatchObject({ escalations: 1 });
  expect(await site.rows('ownedLocks')).toMatchObject([{ type: 'PSET', level: 'X' }, { type: 'CLAM' }]);
});

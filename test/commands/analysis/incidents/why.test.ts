import { expect, test } from 'vitest';
import { newFile } from '../../../sources/recording/support.ts';
import { exponential, repeat } from '../../../support/scenario-steps.ts';
import { startSite } from '../../../support/site.ts';
import { logOn } from '../../../support/user.ts';

const page7 = { lock: { object: 'PAYDB.ACCOUNTS', page: 7, level: 'X' } };

/** A textbook site: one transaction, some regions, some processors. */
function site({ cpus = 8, regions = 2, perSecond, steps, plan, db2 }) {
  return {
    cpus,
    db2,
    ims: {
      regions: [{ type: 'MPP', classes: [1], count: regions }],
      transactions: [{ code: 'PAY1', class: 1, perSecond, plan, steps }],
    },
  };
}

const io = (time) => ({ io: { database: 'PARTS', time } });
const holder = { plan: 'HOLDER', at: '30s', steps: [page7, { think: '1h' }] };

async function why(scenario, seed, ...lines) {
  const user = await logOn({ scenario, seed, at: '2m' });
  await user.run(...lines);
  await user.wait('30s');
  await user.run('WHY');
  return user.rows('WHY');
}

test.each([
  ['regions', 'CLASS 1', site({ perSecond: 22, steps: [{ cpu: exponential('80ms') }, io('20ms')] })],
  ['regions', 'CLASS 1', site({ regions: 1, perSecond: 11, steps: [io('100ms')] })],
  ['cpu', 'PAY1', site({ cpus: 1, regions: 10, perSecond: 14, steps: [{ cpu: exponential('80ms') }] })],
  ['io', 'PARTS', site({ regions: 4, perSecond: 10, steps: [{ cpu: '5ms' }, io('500ms')] })],
  ['io', 'PARTS', site({ regions: 40, perSecond: 10, steps: [{ cpu: '5ms' }, io('1s')] })],
  ['lock', 'HOLDER', site({ perSecond: 5, plan: 'PAYPLAN', steps: [page7, { cpu: '5ms' }], db2: { jobs: [holder] } })],
  [
    'lock',
    'HOLDER',
    site({
      perSecond: 5,
      plan: 'PAYPLAN',
      steps: [page7, { cpu: '5ms' }],
      db2: { irlm: { timeout: '5s' }, jobs: [holder] },
    }),
  ],
  [
    'cpu',
    'HOG',
    site({
      cpus: 1,
      regions: 4,
      perSecond: 5,
      steps: [{ cpu: '20ms' }],
      db2: { jobs: [{ plan: 'HOG', at: '30s', steps: [{ cpu: '1h' }] }] },
    }),
  ],
  [
    'cpu',
    'BIGJOB',
    {
      cpus: 1,
      db2: {
        jobs: [
          { plan: 'ORDER', connection: 'cics', perSecond: 10, steps: [{ cpu: '5ms' }, 'commit'] },
          ...['60s', '61s', '62s'].map((at) => ({
            plan: 'BIGJOB',
            at,
            steps: [repeat(9999, { cpu: '200ms' }, 'commit')],
          })),
        ],
      },
    },
  ],
  [
    'lock',
    'HOLDER',
    {
      db2: {
        jobs: [
          holder,
          { plan: 'MIDDLE', at: '40s', steps: [{ lock: { object: 'A.B', level: 'X' } }, page7] },
          { plan: 'LAST', at: '50s', perSecond: 1, steps: [{ lock: { object: 'A.B', level: 'S' } }] },
        ],
      },
    },
  ],
])('%s, %s: case %#', async (cause, subject, scenario) => {
  for (const seed of [1, 2, 3]) expect((await why(scenario, seed))[0]).toMatchObject({ cause, subject });
});

test.each([
  ['TRAN PAY1', 'PAY1'],
  ['DATABASE PARTS', 'PARTS'],
  ['CLASS 1', 'CLASS 1'],
])('a stopped %s', async (what, subject) => {
  expect(await why(site({ perSecond: 5, steps: [io('20ms')] }), 1, `ICMD /STOP ${what}`)).toMatchObject([
    { cause: 'stopped', subject, share: 100 },
  ]);
});

test.each([
  site({ perSecond: 10, steps: [{ cpu: exponential('80ms') }, io('20ms')] }),
  site({ cpus: 2, regions: 6, perSecond: 12, steps: [{ cpu: exponential('80ms') }] }),
  site({ regions: 8, perSecond: 20, steps: [io('100ms')] }),
  site({
    perSecond: 5,
    plan: 'PAYPLAN',
    steps: [page7, { cpu: '5ms' }],
    db2: { jobs: [{ ...holder, steps: [{ lock: { object: 'A.B', level: 'X' } }, { think: '1h' }] }] },
  }),
])('a site that is half loaded is blamed for nothing: case %#', async (scenario) => {
  for (const seed of [1, 2, 3, 4, 5]) expect(await why(scenario, seed)).toEqual([]);
});

test('it needs no DEXAN to follow full regions to the lock', async () => {
  const scenario = site({ perSecond: 5, plan: 'PAYPLAN', steps: [page7], db2: { jobs: [holder] } });
  expect(await why(scenario, 1, 'IDEG', 'END')).toMatchObject([{ cause: 'lock', subject: 'HOLDER' }]);
});

test('in a replay it finds nothing before the incident, and the culprit after', async () => {
  const file = newFile();
  const scenario = site({ perSecond: 5, plan: 'PAYPLAN', steps: [page7, { cpu: '5ms' }], db2: { jobs: [holder] } });
  const live = await startSite({ scenario, record: file });
  await live.advance('90s');
  await live.close();
  const user = await logOn({ replay: file, at: '20s' });
  await user.enter('W');
  expect(user.rows('WHY')).toEqual([]);
  await user.enter('/GOTO 80s');
  expect(user.rows('WHY')).toMatchObject([{ cause: 'lock', subject: 'HOLDER' }]);
});

const locker = { perSecond: 10, plan: 'PAYPLAN', steps: [page7, { cpu: '20ms' }, 'commit'] };

async function firstCauses(scenario, at, looks, every) {
  const user = await logOn({ scenario, at });
  const causes = [];
  for (let look = 0; look < looks; look++) {
    await user.run('WHY');
    const [first] = user.rows('WHY');
    causes.push(first && `${first.cause} ${first.subject}`);
    await user.wait(every);
  }
  return causes;
}

test.each([
  [
    'lock HOLDER',
    'waiters that time out at once',
    site({ ...locker, db2: { irlm: { timeout: '1s' }, jobs: [holder] } }),
  ],
  [
    'lock BATCH',
    'a job that takes the lock again and again',
    site({ ...locker, regions: 4, db2: { jobs: [{ plan: 'BATCH', every: '5s', steps: [page7, { think: '3s' }] }] } }),
  ],
  [
    'lock PAYPLAN',
    'one hot page, with no db2 section',
    site({ ...locker, regions: 8, steps: [page7, { cpu: '95ms' }] }),
  ],
  [
    'regions CLASS 1',
    'regions 93% full, whose queue comes and goes',
    site({ perSecond: 93, steps: [{ cpu: exponential('20ms') }] }),
  ],
  [
    'regions CLASS 1',
    'a long program, which is no loop',
    site({ regions: 1, perSecond: 0.2, steps: [{ cpu: '15s' }] }),
  ],
])('it says %s at every look, for %s', async (cause, _what, scenario) => {
  expect(new Set(await firstCauses(scenario, '2m', 12, '3300ms'))).toEqual(new Set([cause]));
});

test('a backlog is charged to the lock that left it, and nothing is once it has drained', async () => {
  const scenario = site({ ...locker, db2: { jobs: [{ ...holder, steps: [page7, { think: '70s' }] }] } });
  expect(await firstCauses(scenario, '103s', 2, '30s')).toEqual(['lock HOLDER', undefined]);
});

test('it names the utility whose drain holds others behind a reader', async () => {
  const user = await logOn({ scenario: 'reorg-behind-reader' });
  expect(await user.run('WHY')).toMatch(/Utility REORGCUS waits to drain it/);
});

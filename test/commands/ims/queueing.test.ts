import { expect, test } from 'vitest';
import { exponential } from '../../support/scenario-steps.ts';
import { mean, model } from './support.ts';

test('two transactions of one class share two regions as an M/M/2 queue', () => {
  const transaction = (code) => ({ code, class: 1, perSecond: 7.5, steps: [{ cpu: exponential('80ms') }] });
  const { run, completions } = model({
    ims: { regions: [{ type: 'MPP', classes: [1], count: 2 }], transactions: [transaction('A'), transaction('B')] },
  });
  run(20_000);
  // Erlang C for two servers at 60%: Wq = S * rho^2 / (1 - rho^2).
  expect(mean(completions, 'inputQueueMicros') / ((0.08 * 0.36) / 0.64)).toBeCloseTo(1, 1);
  expect(mean(completions, 'processingMicros') / 0.08).toBeCloseTo(1, 1);
  expect(mean(completions, 'outputQueueMicros')).toBe(0);
});

const once = (code, more = {}) => ({ code, count: 1, steps: [{ cpu: '1s' }], ...more });
const order = ({ completions }) => completions.map(({ work }) => work.transaction).join('');

function ran(ims, seconds = 60, machine = {}) {
  const site = model({ ...machine, ims: { regions: [{}], ...ims } });
  site.run(seconds);
  return site;
}

test('a higher priority goes first, and a region tries its classes in order', () => {
  const later = (code, more) => once(code, { at: '100ms', ...more });
  const transactions = [once('A'), later('B', { priority: 2 }), later('C', { priority: 9 }), later('D', { class: 2 })];
  expect(order(ran({ transactions, regions: [{ classes: [2, 1] }] }))).toBe('ADCB');
});

test('a program takes PROCLIM messages before another transaction gets the region', () => {
  const transactions = [once('A', { count: 5, procLim: 3 }), once('B', { at: '100ms', priority: 9 })];
  expect(order(ran({ transactions }))).toBe('AAABAA');
});

test('the queue divides between GU and MPP by what is left of PROCLIM', () => {
  const site = ran({ regions: [{ count: 2 }], transactions: [once('A', { count: 12, procLim: 4 })] }, 0.5);
  expect(site.states()).toEqual({ 'Using CPU in APPL': 2, 'Wait for GU': 6, 'Wait for MPP': 4 });
});

test('PARLIM and MAXRGN bound the regions that one transaction gets', () => {
  const busy = (limits) =>
    ran({ regions: [{ count: 9 }], transactions: [once('A', { count: 9, ...limits })] }, 0.5).states()[
      'Using CPU in APPL'
    ];
  // A third region needs more than 2 x 4 messages queued, and there are 7.
  expect([busy({}), busy({ maxRgn: 3 }), busy({ parLim: 4 })]).toEqual([9, 3, 2]);
});

test('at priority 0 messages gather until the limit count, and then all run', () => {
  const site = ran(
    {
      transactions: [{ code: 'A', every: '1s', priority: 0, limitPriority: 5, limitCount: 4, steps: [{ cpu: '1ms' }] }],
    },
    2.5,
  );
  expect(site.states()).toEqual({ Unschedulable: 3 });
  site.run(2);
  expect([site.completions.length, site.states()]).toEqual([4, { Unschedulable: 1 }]);
});

test('a message that is put back counts towards the limit count', () => {
  const site = ran(
    { transactions: [{ code: 'A', priority: 0, limitPriority: 5, limitCount: 1, steps: [{ cpu: '1ms' }] }] },
    1,
  );
  const [transaction] = site.ims.transactions.values();
  site.ims.queues.putBack(transaction.routeFrom(undefined, false), 0);
  site.run(1);
  expect(site.completions).toHaveLength(1);
});

test('scheduling and program load count as input time, and a slow terminal as output time', () => {
  const ims = {
    costs: { schedule: '3ms' },
    dataSets: { pgmlib: 'V' },
    terminals: [{ name: 'L', sendTime: '7ms' }],
    transactions: [once('A')],
  };
  expect(ran(ims, 5, { volumes: [{ name: 'V', serviceTime: '10ms' }] }).completions).toMatchObject([
    { inputQueueMicros: 23_000, processingMicros: 1_000_000, outputQueueMicros: 7000, work: { lterm: 'L' } },
  ]);
});

test('a switched message is queued at the sync point, keeps its terminal, and is lost with an abend', () => {
  const chain = (...last) => ({
    transactions: [
      once('A', { steps: [{ switch: 'B' }, { cpu: '1s' }, ...last] }),
      { code: 'B', steps: [{ cpu: '2s' }] },
    ],
  });
  expect(ran(chain()).completions).toMatchObject([
    { switched: false },
    { switched: true, inputQueueMicros: 0, processingMicros: 2e6, work: { transaction: 'B', lterm: 'TERM001' } },
  ]);
  const { ims, completions } = ran(chain({ abend: 1 }));
  expect([completions, ims.transactions.get('A').failed, ims.transactions.get('B').enqueued]).toEqual([[], 1, 0]);
});

test("a deadlock's victim is backed out and runs again", () => {
  const cross = (code, ...blocks) =>
    once(code, { steps: blocks.flatMap((block) => [{ dli: { database: 'D', call: 'REPL', block } }, { cpu: '1s' }]) });
  const site = ran({ regions: [{ count: 2 }], transactions: [cross('A', 1, 2), cross('B', 2, 1)] });
  expect([site.ims.deadlocks, [...order(site)].sort()]).toEqual([1, ['A', 'B']]);
  expect(site.ims.database('D').locks.locks.size).toBe(0);
});

test('a pool that holds a share of the blocks finds that share of random calls', () => {
  const { ims } = ran({
    bufferPools: [{ name: 'P', buffers: 250 }],
    databases: [{ name: 'D', blocks: 1000, bufferPool: 'P' }],
    transactions: [{ code: 'A', perSecond: 500, steps: [{ dli: { database: 'D' } }] }],
  });
  const { hits, requests } = ims.bufferPools.get('P');
  expect(hits / requests).toBeCloseTo(0.25, 1);
});

test('page faults come at the rate of reference times the share that is missing, and stop with the shortage', () => {
  const storage = { megabytes: 100, pagesPerCpuSecond: 1000, volume: 'V' };
  const { machine, run } = ran({ transactions: [once('A', { steps: [{ cpu: '10s' }], every: '20s' })] }, 15, {
    storage,
    volumes: [{ name: 'V' }],
  });
  expect(machine.storage.pageIns).toBe(0);
  machine.storage.squeeze(0.4);
  run(20);
  const { pageIns } = machine.storage;
  expect(pageIns / 4000).toBeCloseTo(1, 1);
  machine.storage.squeeze(0);
  run(20);
  expect(machine.storage.pageIns).toBe(pageIns);
});

test('a program that waits for input keeps its place, and gives it up to other work', () => {
  const transactions = [once('A', { every: '2s', until: '9s' }), once('B', { at: '20s' })];
  const site = ran({ regions: [{ wfi: true }], transactions });
  expect([order(site), site.ims.regions[0].schedules]).toEqual(['AAAAAB', 2]);
});

test('arrival rates and volumes can be changed while it runs', () => {
  const transactions = [{ code: 'A', perSecond: 10, steps: [{ io: { database: 'D' } }] }];
  const ims = { regions: [{ count: 50 }], databases: [{ name: 'D', volume: 'V' }], transactions };
  const { disturbances, machine, completions, run } = ran(ims, 10, { volumes: [{ name: 'V', serviceTime: '10ms' }] });
  disturbances.scaleArrivalRate('*', 10);
  machine.slowVolume('V', 3);
  run(1);
  completions.length = 0;
  run(100);
  expect(completions.length / 10_000).toBeCloseTo(1, 1);
  expect(mean(completions, 'processingMicros')).toBeCloseTo(0.03, 6);
  expect(() => disturbances.loopProgram('NONE')).toThrow('There is no program NONE');
});

test('a BMP with a time drains its queue and ends, and one without a time stays for input', () => {
  const transactions = [{ code: 'A', every: '1s', steps: [{ cpu: '1ms' }] }];
  const withBmp = (timing) => ran({ regions: [{ type: 'BMP', transaction: 'A', ...timing }], transactions }, 12.5);
  const timed = withBmp({ at: '9500ms' });
  expect([timed.completions.length, timed.states()]).toEqual([10, { 'Wait for BMP': 3 }]);
  expect(withBmp({}).completions.length).toBe(13);
});

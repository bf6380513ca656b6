import { expect, test } from 'vitest';
import { Servers } from '../../../src/sources/simulator/kernel/servers.ts';
import { LEVELS } from '../../../src/sources/simulator/locks/levels.ts';
import { Lock } from '../../../src/sources/simulator/locks/lock.ts';
import { model } from '../../commands/ims/support.ts';

const scenario = {
  db2: { jobs: [{ plan: 'P', at: '0s', steps: [{ think: '1h' }] }] },
  ims: { regions: [{}], transactions: [{ code: 'A', perSecond: 1, steps: [{ cpu: '1ms' }] }] },
};

test.each([
  ['messages in = completed', ({ ims }) => ims.transactions.get('A').completed++],
  ['times add up', ({ db2 }) => db2.threads[0].bucketSince++],
  ['one place of CTHREAD', ({ db2 }) => db2.localSlots.take()],
  ['server', ({ machine }) => machine.cpu.servers.busy--],
])('a damaged model is caught within a minute: %s', (rule, damage) => {
  const site = model(scenario);
  site.run(61);
  damage(site);
  expect(() => site.run(60)).toThrow(rule);
});

test('a free server cannot be released, nor a conflicting lock granted', () => {
  expect(() => new Servers(1).release()).toThrow('only a busy server');
  const lock = new Lock(undefined, 0);
  lock.add({ lock, level: LEVELS.S });
  expect(() => lock.add({ lock, level: LEVELS.X })).toThrow('incompatible locks');
});

// A small system and its source, as docs/internals/extending.md describes them. Nothing in src/ knows of it.

import { tableCommand } from '../../src/commands/kit/layout/table.ts';
import { handle } from '../../src/model/action.ts';
import { advanceClock } from '../../src/model/common/advance-clock.ts';
import { lockWaits, sessions } from '../../src/model/common/sessions.ts';
import { exceptionsOf } from '../../src/model/exception.ts';
import { counter, gauge, perSecond } from '../../src/model/field.ts';
import { defineProfile } from '../../src/model/system-profile.ts';
import { defineTable, provide } from '../../src/model/table.ts';

const broker = defineTable({
  name: 'broker',
  help: 'The totals of the message broker.',
  key: [],
  fields: {
    published: counter('Published', 'Messages published since the start.'),
    publishRate: perSecond('published', 'Pub/s', 'Messages published per second, over the last 5 to 10 seconds.'),
    backlog: gauge('Backlog', 'Messages that no consumer has taken yet.'),
  },
});

const profile = defineProfile({
  kind: 'broker',
  title: 'Broker',
  productCode: 'MB',
  tables: [broker, sessions, lockWaits],
  exceptions: [
    exceptionsOf(
      'broker',
      'SY',
    )({
      name: 'BKLG',
      help: 'The backlog exceeds the threshold, in messages.',
      advice: 'Start more consumers.',
      see: ['BROK'],
      table: broker,
      limit: { field: 'backlog', trips: '>', threshold: 100 },
      message: (_row, figure) => `Backlog is ${figure}`,
    }),
  ],
});

const totals = tableCommand('system', {
  name: 'BROK',
  ours: true,
  help: 'The totals of the message broker.',
  from: broker,
  columns: ['published', 'publishRate', 'backlog'],
  empty: 'The broker has no totals.',
});

/** It publishes 40 messages a second, of which 2 stay in the backlog. One consumer blocks another. */
function openBroker() {
  const startMs = Date.UTC(2026, 0, 5, 9);
  const timers = new Set();
  let seconds = 0;
  const now = () => startMs + 1000 * seconds;
  const advance = handle(advanceClock, ({ seconds: more }) => {
    for (const end = seconds + more; seconds < end; ) {
      seconds++;
      for (const { intervalMs, tick } of [...timers]) if (now() % intervalMs === 0) tick();
    }
    return [];
  });
  const every = (intervalMs, tick) => {
    const timer = { intervalMs, tick };
    timers.add(timer);
    return () => timers.delete(timer);
  };
  const busy = { idle: false, inConflict: true, elapsed: 5 };
  const lock = { lock: 'q1', type: 'queue', mode: 'X', resource: 'orders' };
  return {
    kind: 'broker',
    capabilities: ['virtualClock'],
    systems: [{ id: 'MB01', kind: 'broker', description: 'A message broker' }],
    clock: { now, every },
    tables: [
      provide(broker, () => [{ published: 40 * seconds, backlog: 2 * seconds }]),
      provide(sessions, () => [
        { ...busy, id: '1', name: 'c1', application: 'billing', status: 'open', blockers: '' },
        { ...busy, id: '2', name: 'c2', application: 'mailer', status: 'WAIT-LOCK', blockers: '1', lockWait: 3 },
      ]),
      provide(lockWaits, () => [
        { ...lock, session: '1', name: 'c1', application: 'billing', stat: 'OWN' },
        { ...lock, session: '2', name: 'c2', application: 'mailer', stat: 'WAIT' },
      ]),
    ],
    actions: [advance],
    status: () => ({ timeMs: now(), zoneMinutes: 0, speed: 0, marks: [] }),
    start: async () => {},
    refresh: async () => {},
    close: async () => {},
  };
}

export const brokerSystem = {
  profile,
  feature: { commands: [totals] },
  source: { options: () => [], open: async (options) => (options.broker ? openBroker() : undefined) },
};

// What each state of a PostgreSQL backend waits for, for WHY.
import { plural } from '../../../base/plural.ts';
import { ownCpu, unexplained } from '../../analysis/why/own-time.ts';
import { type Resource, rootedAt, type WhyRules } from '../../analysis/why/rules.ts';
import { heavyweightLock, identifyBackend } from './locks.ts';
import { BACKENDS, observedWaits, QUERIES, SAMPLER, SAMPLES, STATES, tooFewSamples } from './waits.ts';

/** A wait event matters when so many backends are in it, and most of those at work. */
const HEAVY_WAIT = { backends: 2, share: 0.5 };

const waitEvent: Resource = {
  kind: 'device',
  abnormal: ({ recent, work }) => Number(recent >= Math.max(HEAVY_WAIT.backends, HEAVY_WAIT.share * work.recent)),
  trace: ({ state, recent, work }) =>
    rootedAt({
      cause: state.startsWith('IO:') ? 'io' : 'wait',
      subject: state,
      headline: `Most of the time goes to the wait event ${state}.`,
      evidence: [`${plural(recent, 'backend')} of the ${work.recent.toFixed(1)} at work are in it, on average.`],
      see: 'PDEX, THDA',
      cure: { advice: 'PF1 on the state in PDEX says what it waits for.' },
    }),
};

/** By the type of a wait event. A type that a later release adds is judged as any other wait event. */
const RESOURCES: Readonly<Record<string, Resource>> = {
  'Using CPU': ownCpu,
  'Idle in transaction': unexplained,
  Idle: unexplained,
  Client: unexplained,
  Timeout: unexplained,
  Lock: heavyweightLock,
};

export const postgresRules: WhyRules = {
  system: 'postgres',
  unit: 'backend',
  readings: [BACKENDS, QUERIES, SAMPLER],
  resourceOf: (state) => RESOURCES[state.split(':')[0] ?? ''] ?? waitEvent,
  observed: { readings: [STATES, SAMPLES], waits: observedWaits },
  identify: identifyBackend,
  unchecked: tooFewSamples,
};

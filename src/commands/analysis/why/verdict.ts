// What keeps WHY from calling a system healthy when it has found no cause.

import { plural } from '../../../base/plural.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { NotChecked } from '../../../model/query.ts';
import { trippedThisCycle } from '../exceptions/analysis.ts';
import { type Facts, gatherFacts } from './facts.ts';

/** On PostgreSQL most waits show only in the samples, which come one a second. */
const LEAST_SAMPLES = 2;
const LONGEST_WAIT_SECONDS = 4;
const POLL_SECONDS = 0.5;
/** Response time is up when it is this many times the usual. */
export const SLOWER = 2;

export function tooFewSamples({ isPostgres, sampler: [sampler] }: Facts): NotChecked[] {
  if (!isPostgres || !sampler) return [];
  const what = 'wait events';
  if (sampler.phase !== 'active') return [{ what, reason: 'DEXAN is not sampling. BEGN starts it.' }];
  const count = sampler.recentSamples ?? 0;
  return count < LEAST_SAMPLES ? [{ what, reason: `Too few samples yet: ${count} of ${LEAST_SAMPLES}.` }] : [];
}

/** Under `infoline run` there may be no next cycle, so the first waits for a live source's samples. */
export async function gatherEnough(call: Call): Promise<Facts> {
  const { session } = call;
  let facts = await gatherFacts(call);
  const mayWait = !session.options.interactive && session.status.speed > 0;
  for (let waited = 0; mayWait && waited < LONGEST_WAIT_SECONDS; waited += POLL_SECONDS) {
    if (
      facts.sampler[0]?.phase !== 'active' ||
      tooFewSamples(facts).length === 0 ||
      (facts.active.length === 0 && call.notChecked.length > 0)
    )
      break;
    await session.pass(POLL_SECONDS);
    call.notChecked.length = 0;
    facts = await gatherFacts(call);
  }
  return facts;
}

export function concernsIn({ session }: Call, { responses, tripped }: Facts): string[] {
  const slower = responses.some(({ count, r0, usualR0 }) => count && usualR0 && (r0 ?? 0) > SLOWER * usualR0);
  const names = new Set([
    ...tripped.flatMap(({ name }) => name ?? []),
    ...trippedThisCycle(session).map(({ exception }) => exception.name),
  ]);
  return [
    ...(slower ? ['Response time is up, and no cause was found. IRSP and PDEX show where the time goes.'] : []),
    ...(names.size > 0
      ? [`No delay was found, but ${plural(names.size, 'exception')} tripped: ${[...names].join(' ')}. See E.`]
      : []),
  ];
}

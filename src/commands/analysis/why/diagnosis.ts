import { sumOf } from '../../../base/totals.ts';
import { type Facts, workUnderWay } from './facts.ts';
import { type Finding, Findings } from './findings.ts';
import { chargeHotSpot } from './hot-spots.ts';
import { LockRoots } from './locks.ts';
import { Queues } from './queues.ts';
import { resourceTrouble } from './resources.ts';
import { chargeStopped, chargeWaitEvents } from './stopped.ts';

/** A cause that holds up less work than this is not worth an operator's time. */
const LEAST_DELAYED = 0.75;

/** What is holding work up, the most important first, each with its percentage of all the delay. */
export function diagnose(facts: Facts): (Finding & { share: number })[] {
  const findings = new Findings();
  const work = workUnderWay(facts);
  const trouble = resourceTrouble(facts, findings, work);
  const locks = new LockRoots(facts, findings, trouble);
  chargeStopped(facts, findings, locks);
  new Queues(facts, findings, trouble, locks, work).charge();
  if (facts.isPostgres) {
    chargeHotSpot(facts, findings, work, locks.passing);
    chargeWaitEvents(facts, findings, work);
  }
  const ranked = findings
    .ranked()
    .filter(({ delayed, isDoubtful, isDominant }) => !isDoubtful && (isDominant || delayed >= LEAST_DELAYED));
  const total = sumOf(ranked, ({ delayed }) => delayed);
  return ranked.map((finding) => ({ ...finding, share: (100 * finding.delayed) / total }));
}

import { plural } from '../../../base/plural.ts';
import { groupedBy, sumOf } from '../../../base/totals.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { type Facts, isRecent, RECENT_SECONDS, type SampledState } from './facts.ts';
import { type Findings, zoomToTransaction } from './findings.ts';
import type { LockRoots } from './locks.ts';

/** Work that cannot run at all, because what it needs is stopped. */
export function chargeStopped(facts: Facts, findings: Findings, locks: LockRoots): void {
  for (const { code, queued, oldest, obstacle, obstacleName, blocker } of facts.transactions) {
    if (!queued || !obstacle) continue;
    const name = obstacleName ?? '';
    const holder = facts.regions.find((region) => region.name === blocker);
    if (obstacle === 'INTENT' && (!holder || (oldest ?? 0) < 1)) continue;
    const common = { evidence: [], see: 'ICMD /DISPLAY STATUS, PDEX', zoom: zoomToTransaction(code) };
    const finding =
      obstacle === 'INTENT' && holder
        ? locks.heldBy(holder)
        : obstacle === 'REGION'
          ? findings.of({
              ...common,
              cause: 'regions',
              subject: `CLASS ${name}`,
              headline: `No region serves class ${name}.`,
              cure: `ICMD /START REGION CLASS ${name}`,
            })
          : obstacle.startsWith('PRIORITY')
            ? findings.of({
                ...common,
                cause: 'stopped',
                subject: code ?? '',
                headline: `${code} has priority 0, and so is never scheduled.`,
                cure: `ICMD /ASSIGN TRAN ${code} NPRI 1`,
              })
            : findings.of({
                ...common,
                cause: 'stopped',
                subject: obstacle === 'CLASS' ? `CLASS ${name}` : name,
                headline: `${obstacle} ${name} is stopped.`,
                cure: `ICMD /START ${obstacle} ${name}`,
              });
    finding.delayed += queued;
    finding.evidence.push(
      `${plural(queued, 'message')} of ${code} cannot run, the oldest for ${shortDuration(oldest ?? 0)}.`,
    );
  }
  const cutOff = facts.regions.filter(({ status, activity }) => status === 'WT-STOP' && activity === 'DB2');
  if (cutOff.length > 0) {
    const evidence = [`${plural(cutOff.length, 'region')} waiting for it.`];
    const finding = findings.of({
      cause: 'stopped',
      subject: 'SUBSYS',
      headline: 'The attachment of IMS to Db2 is stopped.',
      evidence,
      see: 'RGNA',
      cure: 'ICMD /START SUBSYS ALL',
    });
    finding.delayed += cutOff.length;
    locks.explain(cutOff, finding);
  }
  chargeUnavailable(facts, findings);
}

/** A request that fails counts as one piece of work held up, for as long as it is recent. */
function chargeUnavailable(facts: Facts, findings: Findings): void {
  const failed = facts.turnedAway.filter(({ endTime }) => isRecent(facts, endTime));
  const closed = facts.pageSets.filter(({ available }) => available === false);
  for (const { pageSet, status } of failed.length > 0 ? closed : []) {
    const [database, space] = pageSet?.split('.') ?? [];
    const plans = [...new Set(failed.map(({ plan }) => plan))].slice(0, 4).join(', ');
    findings.of({
      cause: 'stopped',
      subject: pageSet ?? '',
      headline: `Table space ${pageSet} is not available: its status is ${status}.`,
      evidence: [`${failed.length} or more requests (${plans}) failed in the last ${RECENT_SECONDS} seconds.`],
      see: 'DCMD DISPLAY DATABASE(*) RESTRICT',
      cure: /^(STOP|RO|UT)P?$/.test(status ?? '')
        ? `DCMD START DATABASE(${database}) SPACENAM(${space})`
        : 'Let its utility finish, or recover it.',
    }).delayed += failed.length / closed.length;
  }
  if (facts.log[0]?.logsAvailable === 0) {
    const evidence = [facts.log[0].awaitingMount ? 'Archiving waits for a tape.' : 'Archiving has not kept up.'];
    findings.of({
      cause: 'stopped',
      subject: 'LOG',
      headline: 'Every active log is full, so no update can go on.',
      evidence,
      see: 'DCMD DISPLAY LOG',
      cure: 'Get the archiving going.',
    }).delayed += facts.working.filter(({ status }) => status?.startsWith('WAIT-LOG')).length;
  }
}

/** On PostgreSQL, a wait event matters when so many backends are in it, and most of those at work. */
const HEAVY_WAIT = { backends: 2, share: 0.5 };

/** Without pg_locks the wait events still show that backends wait for locks, though not for whom. */
function chargeUntracedLockWaits(findings: Findings, work: readonly SampledState[]): void {
  for (const [state, sightings] of groupedBy(work, (sighting) => sighting.state)) {
    if (!state.startsWith('Lock:')) continue;
    const amount = sumOf(sightings, (sighting) => sighting.amount);
    findings.of({
      cause: 'lock',
      subject: state,
      headline: 'Backends are waiting for locks. The blocker is not known, because pg_locks cannot be read.',
      evidence: [`${plural(amount, 'backend')} in the wait event ${state}, on average.`],
      see: 'THDA, PDEX',
      cure: 'Look in THDA for an old transaction, or let this role read pg_locks.',
    }).delayed += amount;
  }
}

/** The wait events that take most of a server's time. Waits for locks have been traced to their holders. */
export function chargeWaitEvents({ states, active }: Facts, findings: Findings, work: readonly SampledState[]): void {
  if (active.some(({ inConflict }) => inConflict === null)) chargeUntracedLockWaits(findings, work);
  const total = sumOf(work, ({ amount }) => amount);
  for (const { state, group } of states) {
    const amount = sumOf(work, (sighting) => (sighting.state === state ? sighting.amount : 0));
    if (
      !state ||
      /^(Lock|Client|Timeout|Using CPU|Idle)/.test(group ?? '') ||
      amount < Math.max(HEAVY_WAIT.backends, HEAVY_WAIT.share * total)
    )
      continue;
    findings.of({
      cause: /^I\/?O/i.test(group ?? '') ? 'io' : 'wait',
      subject: state,
      headline: `Most of the time goes to the wait event ${state}.`,
      evidence: [`${plural(amount, 'backend')} of the ${total.toFixed(1)} at work are in it, on average.`],
      see: 'PDEX, THDA',
      cure: 'PF1 on the state in PDEX says what it waits for.',
    }).delayed += amount;
  }
}

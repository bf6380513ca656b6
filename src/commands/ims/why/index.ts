// What each execution state of IMS waits for, for WHY.
import { EXECUTION_STATES, STATE_GROUPS, STATES } from '../../../model/ims/execution-states.ts';
import { IMS_WAITS } from '../../../model/ims/wait-states.ts';
import type { ExecutionState } from '../../../model/work.ts';
import { lock } from '../../analysis/why/locks.ts';
import { linkOf, ownCpu, unexplained } from '../../analysis/why/own-time.ts';
import { byState, type Resource, rootedAt, type WhyRules } from '../../analysis/why/rules.ts';
import { stopped } from '../../analysis/why/stopped.ts';
import { MACHINE, processors } from '../../zos/why/processors.ts';
import { VOLUMES } from '../../zos/why/volumes.ts';
import { observedWaits } from './observed.ts';
import { identifyTransaction, loopingRegions, REGIONS, regionsOf, TRANSACTIONS, zoomToTransaction } from './regions.ts';
import {
  fullQueue,
  POOLS,
  poolSpace,
  queueRisks,
  REGION_QUEUE_STATES,
  regionQueue,
  stoppedAttachment,
  stoppedTerminal,
  unschedulable,
} from './scheduling.ts';
import { BUFFER_POOLS, DATABASES, databaseIo, dataSetIo, paging } from './storage.ts';

const imsLock = lock({
  panel: 'CONF',
  deadlock: IMS_WAITS.deadlock,
  subjectOf: (holder, { holderId, longest }) => (longest >= 1 && holderId) || holder.name,
});

const abend = stopped(({ work, subject }) => ({
  cause: 'stopped',
  subject: work.name,
  headline: `${work.name} keeps ending with abend ${subject}.`,
  see: 'CONS',
  cure: { advice: 'Mend the program.' },
  zoom: zoomToTransaction(work.name),
}));

/** A latch is held during an I/O, which leads to its volume, or else while its holder waits for a processor or a page. */
const latch: Resource = {
  kind: 'device',
  abnormal: dataSetIo.abnormal,
  trace(wait, graph) {
    if (wait.subject) return dataSetIo.trace(wait, graph);
    const holders = graph.waits.filter(
      (each) => each.work.system === 'ims' && [processors, paging].includes(graph.resourceOf(each)),
    );
    const paths = graph.follow(
      holders.map((each) => [each, each.recent * graph.excessShare(each)]),
      linkOf(wait, graph),
    );
    return paths.length > 0 ? paths : unexplained.trace(wait, graph);
  },
};

const terminal: Resource = {
  kind: 'device',
  abnormal: ({ subject, longest }) => Number(subject !== '' && longest >= 5),
  trace(wait, graph) {
    const { subject, work } = wait;
    if (!subject) return unexplained.trace(wait, graph);
    const cause = {
      cause: 'wait',
      subject,
      culprits: [work.name],
      headline: `Terminal ${subject} takes its replies more slowly than they come.`,
    };
    return rootedAt(
      { ...cause, see: 'ICMD /DISPLAY LTERM ALL', cure: { advice: 'Have its line or device looked at.' } },
      linkOf(wait, graph),
    );
  },
};

function names(...states: readonly ExecutionState[]): string[] {
  return states.map(({ name }) => name);
}

function matching(test: (state: ExecutionState) => boolean): string[] {
  return names(...EXECUTION_STATES.filter(test));
}

// A later entry replaces an earlier one. A region in a call to Db2 is sampled in the state of its thread.
const resourceOf = byState(
  [
    latch,
    ...matching(({ name }) => /Latch$|^ISWITCH/.test(name)),
    ...names(STATES.dedbAreaLock, STATES.fastPathSyncLock, STATES.blockMover),
  ],
  [
    latch,
    ...names(
      STATES.otherDliWait,
      STATES.blockLoader,
      STATES.pseudoAbend,
      STATES.otherAbend,
      STATES.fastPathPseudoAbend,
      STATES.fastPathOtherAbend,
    ),
  ],
  [
    unexplained,
    ...matching(({ group }) => group === STATE_GROUPS.external),
    ...names(STATES.otherWait, STATES.dispatcherWait, STATES.hsspPool),
  ],
  [
    ownCpu,
    ...names(
      STATES.cpuInApplication,
      STATES.cpuInIms,
      STATES.fastPathSyncPoint,
      STATES.termination,
      STATES.fastPathTermination,
    ),
  ],
  [processors, ...names(STATES.cpuWaitControl, STATES.cpuWaitDependent)],
  [paging, ...matching(({ name }) => / Page\b/.test(name)), STATES.swappingIn.name],
  [
    dataSetIo,
    ...matching(({ name }) => name.endsWith(' I/O')),
    ...names(STATES.mfsLoad, STATES.syncPoint, STATES.indexIo),
  ],
  [databaseIo, ...names(STATES.databaseIo, STATES.osamBuffer, STATES.vsamBufferHandler)],
  [
    imsLock,
    IMS_WAITS.deadlock,
    ...names(STATES.piWait, STATES.irlmConflict, STATES.dedbSegment, STATES.msdbSegment, STATES.intentConflict),
  ],
  [regionQueue, ...names(...REGION_QUEUE_STATES)],
  [poolSpace('PSB'), STATES.psbPool.name],
  [poolSpace('DMB'), STATES.dmbPool.name],
  [poolSpace('PSBW'), STATES.psbwPool.name],
  [poolSpace('FPBUF'), ...names(STATES.fastPathBuffer, STATES.fastPathOverflowAllocation, STATES.fastPathOverflowLock)],
  [unschedulable, STATES.unschedulable.name],
  [stoppedAttachment, STATES.notOperating.name],
  [terminal, ...names(STATES.output, STATES.fastPathOutput)],
  [stoppedTerminal, IMS_WAITS.terminalStopped],
  [abend, IMS_WAITS.abend],
  [fullQueue, IMS_WAITS.queueFull],
);

export const imsRules: WhyRules = {
  system: 'ims',
  unit: 'message',
  readings: [MACHINE, VOLUMES, REGIONS, TRANSACTIONS, DATABASES, POOLS, BUFFER_POOLS],
  resourceOf,
  observed: { readings: [], waits: observedWaits },
  identify: identifyTransaction,
  // A batch program may compute for as long as it likes.
  looping: (work, facts) =>
    loopingRegions(work, facts).filter(({ type }) => type !== 'BMP').length / (regionsOf(work, facts).length || 1),
  risks: queueRisks,
};

import { NOT_IN_DBCTL, STATE_GROUPS, STATES } from '../../../model/ims/execution-states.ts';
import type { SampleVisitor, WorkFeed } from '../../../model/work.ts';
import type { Transaction } from './scheduling/transaction.ts';
import type { Ims } from './system.ts';

/** The messages that running programs will take are shared out among the origins in proportion, in whole messages. */
function sampleInput(transaction: Transaction, visit: SampleVisitor): void {
  const { queueState, queue } = transaction;
  const promised = queueState === STATES.unschedulable ? 0 : transaction.promised;
  let seen = 0;
  let given = 0;
  for (const { work, inputQueued } of transaction.routes) {
    if (inputQueued === 0) continue;
    seen += inputQueued;
    const share = Math.round((promised * seen) / queue.length) - given;
    given += share;
    if (share > 0) visit(work, STATES.waitForGu, share);
    if (inputQueued > share) visit(work, queueState, inputQueued - share);
  }
}

function sampleOutput({ routes, runsIn }: Transaction, visit: SampleVisitor): void {
  const state = runsIn === 'IFP' ? STATES.fastPathOutput : STATES.output;
  for (const { work, outputQueued } of routes) if (outputQueued > 0) visit(work, state, outputQueued);
}

/** What the collectors see of an IMS system. */
export function feedOf(ims: Ims): WorkFeed {
  const { queues, dbctl } = ims;
  return {
    dbctl,
    sample(visit) {
      for (const { route, state, subject } of ims.regions) {
        if (route === undefined || (dbctl && NOT_IN_DBCTL.has(state.group))) continue;
        visit(route.work, state, 1, state.group === STATE_GROUPS.databaseIo ? subject : undefined);
      }
      if (dbctl) return;
      for (const transaction of ims.work) {
        if (transaction.queue.length > 0) sampleInput(transaction, visit);
        if (queues.outputQueued > 0) sampleOutput(transaction, visit);
      }
    },
    onCompletion(listener) {
      queues.listeners = [...queues.listeners, listener];
      return () => {
        queues.listeners = queues.listeners.filter((other) => other !== listener);
      };
    },
    onFailure(listener) {
      queues.failureListeners.add(listener);
      return () => void queues.failureListeners.delete(listener);
    },
  };
}

import { ThreadAbort } from '../../db2/threads/thread.ts';

/** Thrown into a region to end its program. */
export class Abend extends Error {
  constructor(
    readonly code: string,
    readonly reason: string,
    /**
     * `retry` runs the message again, `discard` answers it with an error, and `stop` also stops the program. After an
     * `sql error` the program itself rolls back and answers with an error, so no abend is reported.
     */
    readonly outcome: 'retry' | 'discard' | 'stop' | 'sql error',
  ) {
    super(reason);
  }
}

/** The abend for a region's interruption. Any other error is a bug, and is rethrown. */
export function abendOf(interruption: unknown): Abend {
  if (interruption instanceof Abend) return interruption;
  if (!(interruption instanceof ThreadAbort)) throw interruption;
  const { reason } = interruption;
  const cause = `DB2 ${reason.toUpperCase()}`;
  if (reason === 'unavailable' || reason === 'lock limit' || reason === 'resource limit')
    return new Abend('', cause, 'sql error');
  return reason === 'deadlock' || reason === 'timeout'
    ? new Abend('U0777', cause, 'retry')
    : new Abend('S04E', cause, 'discard');
}

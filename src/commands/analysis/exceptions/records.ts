import type { Attention } from '../../../classic/runtime/attention.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import { Slot } from '../../../classic/runtime/slot.ts';
import type { UncheckedException } from '../../../model/common/unchecked-exceptions.ts';
import type { Exception, Trip } from '../../../model/exception.ts';

export interface Occurrence {
  readonly value: number | null;
  readonly timeMs: number;
}

/** What one session has seen of one exception. A trip is a cycle on which it tripped. */
export class TripRecord {
  /** The latest check, and the cycle that it was made in, so that a screen with two lists counts a trip once. */
  latest: Promise<readonly Trip[]> = Promise.resolve([]);
  checkedIn: Attention | undefined;
  /** Why the latest check was not complete. */
  unchecked: UncheckedException[] = [];
  cyclesToSkip = 0;
  /** For a message exception: the newest message that it has dealt with. */
  lastMessage: number | undefined;
  last: Occurrence | undefined;
  worst: Occurrence | undefined;
  total = 0;
  sinceReset = 0;
  sinceStopSet = 0;
  /** Cycles in a row on which it has tripped. */
  running = 0;
  /** How often XLF and ASF have acted since LIMIT was set. */
  acted = 0;
}

const records = new Slot(() => new Map<string, TripRecord>());

export function recordOf(session: SessionContext, { system, name }: Exception): TripRecord {
  const record = records.of(session).get(`${system}.${name}`) ?? new TripRecord();
  records.of(session).set(`${system}.${name}`, record);
  return record;
}

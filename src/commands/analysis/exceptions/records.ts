import type { Attention } from '../../../classic/runtime/attention.ts';
import type { SessionContext } from '../../../classic/runtime/context.ts';
import type { Page } from '../../../classic/runtime/page.ts';
import type { UncheckedException } from '../../../model/common/unchecked-exceptions.ts';
import type { Exception, Trip } from '../../../model/exception.ts';
import type { State } from './options.ts';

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
  /** For a message exception: the last message processed. */
  lastMessage: number | undefined;
  last: Occurrence | undefined;
  worst: Occurrence | undefined;
  total = 0;
  sinceReset = 0;
  sinceStopSet = 0;
  running = 0;
  /** How often XLF and ASF have acted since LIMIT was set. */
  acted = 0;
  /** The value of `running` when they last acted. */
  actedAt = 0;
}

export interface TrippedException {
  readonly exception: Exception;
  readonly state: State;
  /** Under TEST there is always one, a sample if need be. */
  readonly trips: readonly Trip[];
}

/** The screens that ASF or TSF has started, and what to come back to. */
export interface Sequence {
  readonly facility: 'ASF' | 'TSF';
  readonly caller: Page;
  readonly interval: string;
}

/** All that exception analysis keeps for one session. */
export class ExceptionState {
  readonly records = new Map<string, TripRecord>();
  /** The exceptions that tripped, TEST aside, and in which cycle. */
  tripped: { cycle?: Attention; findings: TrippedException[] } = { findings: [] };
  /** Whether the latest background check could not read all that it needed. */
  wasInconclusive = false;
  checkedByScreen = false;
  /** Set once ICNS has turned on the exceptions for IMS messages. */
  imsConsoleOn = false;
  sequence: Sequence | undefined;
  /** The cycle in which the last sequence returned. */
  returnedIn: Attention | undefined;
  /** For each timed screen, the local time up to which it has been checked. */
  readonly checkedUpTo = new Map<number, number>();
}

export function recordOf(session: SessionContext, { system, name }: Exception): TripRecord {
  const { records } = session.state(ExceptionState);
  const record = records.get(`${system}.${name}`) ?? new TripRecord();
  records.set(`${system}.${name}`, record);
  return record;
}

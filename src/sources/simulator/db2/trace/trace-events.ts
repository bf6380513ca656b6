import type { EndReason } from '../../../../model/db2/completed.ts';
import type { LockOutcome } from '../../locks/lock.ts';
import type { SqlStatement, Thread } from '../threads/thread.ts';

/** A lock or a claim, as the panels name it. */
export interface LockName {
  readonly type: string;
  readonly level: string;
  readonly object: string;
  readonly resource: string;
}

/** What a traced thread reports. Each event is one step of the counter that its comment names. */
export type TraceEvent =
  | { readonly kind: 'thread start' }
  | { readonly kind: 'thread end'; readonly reason: EndReason }
  /** The end of a unit of work: commits or aborts. */
  | { readonly kind: 'commit' | 'rollback' }
  | { readonly kind: 'program'; readonly collection: string; readonly package: string }
  | { readonly kind: 'sql start'; readonly statement: SqlStatement }
  | { readonly kind: 'sql end'; readonly statement: SqlStatement; readonly rows: number; readonly failed: boolean }
  /** indexScans or spaceScans. `rows` are those that it will look at. */
  | { readonly kind: 'scan'; readonly object: string; readonly access: 'INDX' | 'SEQD'; readonly rows: number }
  /** lockRequests, changeRequests, claimRequests or drainRequests. */
  | { readonly kind: 'lock' | 'lock change' | 'claim' | 'drain'; readonly lock: LockName }
  /** lockSuspends, drainLockWaits or claimerWaits, when the wait is over. */
  | { readonly kind: 'lock wait'; readonly lock: LockName; readonly outcome: LockOutcome; readonly micros: number }
  /** unlockRequests. */
  | { readonly kind: 'unlock'; readonly locks: number }
  /** syncReads, prefetchRequests or immediateWrites. A prefetch has no time, as the thread does not wait for it. */
  | {
      readonly kind: 'sync read' | 'prefetch' | 'sync write';
      readonly object: string;
      readonly page: number;
      readonly pages: number;
      readonly micros: number;
    }
  /** sorts. */
  | { readonly kind: 'sort'; readonly rows: number; readonly micros: number };

/** It is called at the instant of the event, and must not change the model. */
export type Tracer = (event: TraceEvent, thread: Thread) => void;

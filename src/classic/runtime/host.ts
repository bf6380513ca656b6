/**
 * What a server supplies to a session whose user has no account there. The session shares the server's thread and
 * disk with other users' sessions, and must not change the site's files.
 */
export interface SessionHost {
  /** Resolves when a cycle may begin. */
  beginCycle(): Promise<void>;
  /** Whether the session has kept the thread for long enough that it should wait for its next turn. */
  readonly isOverdue: boolean;
  /** Resolves when the session may go on. Its waiters are served in order. */
  turn(): Promise<void>;
  /** As `turn`, but only when nothing else of the session is waiting for one. */
  lastTurn(): Promise<void>;
  /** Throws `Refusal` once the cycle has used all the time that one may. */
  checkTime(): void;
  /** Throws `Refusal` if the user's folder has no room for this much more. */
  checkRoom(bytes: number, newFiles: number): void;
}

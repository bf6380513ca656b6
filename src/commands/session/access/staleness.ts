import type { Cycle } from '../../../classic/runtime/attention.ts';
import type { SessionControl } from '../../../classic/runtime/control.ts';
import { Slot } from '../../../classic/runtime/slot.ts';

interface Freshness {
  /** When the engine last answered a cycle. */
  readonly answeredMs: number;
  readonly failed: boolean;
  /** Whether the level was a password's. */
  readonly raised: boolean;
}

const freshness = new Slot<Freshness>(() => ({ answeredMs: Date.now(), failed: false, raised: false }));

function isRaised({ connection }: SessionControl): boolean {
  const { clearance } = connection.description;
  return clearance !== undefined && clearance.level > clearance.logonLevel;
}

function ageOf(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  if (seconds < 120) return `${seconds}s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)}m` : `${Math.floor(seconds / 3600)}h`;
}

export function noteFreshness(session: SessionControl, { failure }: Cycle): void {
  const before = freshness.of(session);
  if (failure) {
    freshness.set(session, { ...before, failed: true });
    return;
  }
  const raised = isRaised(session);
  if (before.failed && before.raised && !raised)
    session.say('Connected again, at the level of your token. /PWD raises it again.');
  freshness.set(session, { answeredMs: Date.now(), failed: false, raised });
}

export function linkMarks(session: SessionControl): string[] {
  const { answeredMs, failed } = freshness.of(session);
  if (failed || session.connection.isSilent?.()) return [`STALE ${ageOf(Date.now() - answeredMs)}`];
  if (session.prompt?.hidden) return ['<=== Password'];
  return isRaised(session) ? [`PWD${session.connection.description.clearance?.level}`] : [];
}

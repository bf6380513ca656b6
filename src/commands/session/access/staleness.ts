import type { Cycle } from '../../../classic/runtime/attention.ts';
import type { SessionControl } from '../../../classic/runtime/control.ts';

class Freshness {
  /** When the engine last answered a cycle. */
  answeredMs = Date.now();
  failed = false;
  /** Whether the level came from a password. */
  raised = false;
}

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
  const state = session.state(Freshness);
  if (failure) {
    state.failed = true;
    return;
  }
  const raised = isRaised(session);
  if (state.failed && state.raised && !raised)
    session.say('Connected again, at the level of your token. /PWD raises it again.');
  state.answeredMs = Date.now();
  state.failed = false;
  state.raised = raised;
}

export function linkMarks(session: SessionControl): string[] {
  const { answeredMs, failed } = session.state(Freshness);
  if (failed || session.connection.isSilent?.()) return [`STALE ${ageOf(Date.now() - answeredMs)}`];
  if (session.prompt?.hidden) return ['<=== Password'];
  return isRaised(session) ? [`PWD${session.connection.description.clearance?.level}`] : [];
}

import { SourceFailure } from '../../base/errors.ts';
import { type Connection, MAX_STEPS, type Outcome, type Step } from '../../model/service.ts';
import type { SourceStatus } from '../../model/source.ts';
import type { SessionHost } from './host.ts';

/** A request is answered in one turn, so a session that shares its thread keeps them short. */
const MAX_HOSTED_STEPS = 100;

interface Pending {
  readonly steps: Step[];
  /** The index of each read since the last action, so that duplicates are sent once. */
  readonly reads: Map<string, number>;
  readonly outcomes: Promise<readonly Outcome[]>;
}

/** Collects the reads and actions that commands ask for before they wait, and sends them in order as one request. */
export class Batch {
  /** As of the last answer. */
  status: SourceStatus = { timeMs: 0, zoneMinutes: 0, speed: 0, marks: [] };
  private pending: Pending | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly host?: SessionHost,
  ) {}

  async send(step: Step): Promise<Outcome> {
    const { steps, reads, outcomes } = this.open();
    const key = 'read' in step ? JSON.stringify(step) : undefined;
    const index = (key === undefined ? undefined : reads.get(key)) ?? steps.push(step) - 1;
    if (key === undefined) reads.clear();
    else reads.set(key, index);
    const outcome = (await outcomes)[index];
    if (outcome === undefined) throw new SourceFailure('The engine left part of a request unanswered.');
    if (this.host) await this.host.turn();
    if ('read' in step) this.host?.checkTime();
    return outcome;
  }

  /** Forces a round trip, for the time on the INFO-line, even if no command reads anything. */
  async touch(): Promise<void> {
    await this.open().outcomes;
    if (this.host) await this.host.turn();
  }

  private open(): Pending {
    if (this.pending && this.pending.steps.length < (this.host ? MAX_HOSTED_STEPS : MAX_STEPS)) return this.pending;
    const steps: Step[] = [];
    const outcomes = new Promise<void>((resolve) => setImmediate(resolve)).then(async () => {
      // Commands that are waiting for their turn may add to this request.
      if (this.host) await this.host.lastTurn();
      if (this.pending?.steps === steps) this.pending = undefined;
      if (steps.length >= MAX_HOSTED_STEPS) this.host?.checkTime();
      const answer = await this.connection.execute(steps);
      this.status = answer.status;
      return answer.outcomes;
    });
    this.pending = { steps, reads: new Map(), outcomes };
    return this.pending;
  }
}

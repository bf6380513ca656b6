import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.ts';
import { ServerSession } from './session.ts';
import type { Target } from './target.ts';

const RETRY_MS = 1000;
/** A role may be locked out for a run of wrong passwords. */
const RETRY_AFTER_REFUSAL_MS = 30_000;
/** How long a screen waits for a new connection before it says that there is none. */
const PATIENCE_MS = 300;

/** The one connection to the server, which is opened again whenever it is lost, for as long as that takes. */
export class ServerConnection {
  private opening: Promise<void> | undefined;
  private nextTryMs = 0;
  private failure: string | undefined;
  private closed = false;

  constructor(
    readonly target: Target,
    public session: ServerSession,
  ) {}

  /** Why the server cannot be seen, if it cannot. */
  get trouble(): string | undefined {
    const { lost, address } = this.session;
    if (lost === undefined) return undefined;
    return `${this.failure ?? `Lost the connection to PostgreSQL at ${address.name}: ${lost}.`} Trying again.`;
  }

  async restore(): Promise<void> {
    if (this.session.lost === undefined || this.closed || this.opening || performance.now() < this.nextTryMs) return;
    this.opening = this.open().finally(() => {
      this.opening = undefined;
    });
    await Promise.race([this.opening, sleep(PATIENCE_MS)]);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.session.close();
  }

  private async open(): Promise<void> {
    try {
      this.session = await ServerSession.open(this.target);
      this.failure = undefined;
      if (this.closed) await this.session.close();
    } catch (error) {
      this.failure = messageOf(error);
    }
    const refused = this.failure?.includes('authentication failed');
    this.nextTryMs = performance.now() + (refused ? RETRY_AFTER_REFUSAL_MS : RETRY_MS);
  }
}

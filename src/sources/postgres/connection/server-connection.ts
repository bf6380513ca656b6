import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.ts';
import { ServerSession } from './session.ts';
import type { Target } from './target.ts';

const RETRY_MS = 1000;
/** A role may be locked out after repeated wrong passwords. */
const RETRY_AFTER_REFUSAL_MS = 30_000;
/** How long a screen waits for a new connection before it says that there is none. */
const CONNECT_WAIT_MS = 300;

/** The one connection to the server, reopened whenever it is lost. */
export class ServerConnection {
  private opening: Promise<void> | undefined;
  private nextTryMs = 0;
  private failure: string | undefined;
  private closed = false;

  constructor(
    readonly target: Target,
    public session: ServerSession,
  ) {}

  /** Why the server is unreachable, if it is. */
  get outage(): string | undefined {
    const { lost, address } = this.session;
    if (lost === undefined) return undefined;
    return `${this.failure ?? `Lost the connection to PostgreSQL at ${address.name}: ${lost}.`} Trying again.`;
  }

  async restore(): Promise<void> {
    if (this.session.lost === undefined || this.closed || this.opening || performance.now() < this.nextTryMs) return;
    this.opening = this.open().finally(() => {
      this.opening = undefined;
    });
    await Promise.race([this.opening, sleep(CONNECT_WAIT_MS)]);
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

import { messageOf, SourceFailure } from '../base/errors.ts';
import type { Answer, Connection, Description, Step } from '../model/service.ts';
import type { EngineLink } from './client.ts';

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 5000;
/** A link that ends sooner does not reset the back-off. */
const STABLE_LINK_MS = 10_000;

/** Exponential back-off with jitter, so that clients do not all reconnect at once. */
export function backOffMs(attempt: number, jitter = Math.random()): number {
  return Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** attempt) * (0.5 + jitter / 2);
}

/** Reconnects indefinitely whenever its link is lost. It never sends a request twice. */
export class ReconnectingConnection implements Connection {
  private failure: string | undefined;
  private attempts = 0;
  private closed = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: (() => void)[] = [];

  private constructor(
    private link: EngineLink,
    private readonly dial: () => Promise<EngineLink>,
  ) {
    this.follow(link);
  }

  /** The first attempt must succeed: the user must correct a wrong address or token. */
  static async open(dial: () => Promise<EngineLink>): Promise<ReconnectingConnection> {
    return new ReconnectingConnection(await dial(), dial);
  }

  get description(): Description {
    return this.link.description;
  }

  execute(steps: readonly Step[]): Promise<Answer> {
    return this.failure === undefined ? this.link.execute(steps) : Promise.reject(new SourceFailure(this.failure));
  }

  isSilent(): boolean {
    return this.link.isSilent();
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.link.close();
  }

  private follow(link: EngineLink): void {
    const since = performance.now();
    this.link = link;
    link.lost.then((failure) => {
      if (performance.now() - since > STABLE_LINK_MS) this.attempts = 0;
      this.retry(failure);
    });
  }

  private setFailure(failure: string | undefined): void {
    if (failure === this.failure) return;
    this.failure = failure;
    for (const listener of this.listeners) listener();
  }

  private retry(cause: unknown): void {
    if (this.closed) return;
    this.timer = setTimeout(
      async () => {
        const link = await this.dial().catch((error: unknown) => this.retry(error));
        if (!link || this.closed) return link?.close();
        this.follow(link);
        this.setFailure(undefined);
      },
      backOffMs(this.attempts++),
    );
    this.setFailure(`${messageOf(cause)} Trying again.`);
  }
}

import type { Duplex } from 'node:stream';
import { setImmediate as giveWay, setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { codeOf, messageOf } from '../base/errors.ts';
import { type Authenticator, type ClientSession, ConnectionRefusal } from '../model/service.ts';
import { clientMessage, MAX_REQUEST_BYTES, PROTOCOL_VERSION, parseMessage, versionMismatch } from './messages.ts';

export interface Limits {
  readonly heartbeatMs: number;
  /** The time from opening a connection to the end of `hello`, or of an HTTP request. */
  readonly greetingMs: number;
  /** How long the refusal of a token takes. */
  readonly denialMs: number;
  readonly requestsPerSecond: number;
}

export const LIMITS: Limits = { heartbeatMs: 5000, greetingMs: 10_000, denialMs: 500, requestsPerSecond: 100 };

/** Heartbeats that a client may miss, or leave a message unfinished or unread. */
const MAX_MISSED_HEARTBEATS = 3;
const MAX_WAITING_REQUESTS = 32;
const MAX_WAITING_BYTES = 2 * MAX_REQUEST_BYTES;
const MAX_CONTROL_FRAMES_PER_BEAT = 100;
const MAX_HELLO_BYTES = 4096;
/** A client's requests may take this share of the engine's time, after a first `BURST_MS` at full speed. */
const TIME_SHARE = 0.25;
const BURST_MS = 2000;
const CONTROL_HEADER_BYTES = 6;
const CLOSE_CODES = { shutdown: 1001, policy: 1008 };

export interface Client {
  readonly peer: string;
  readonly isOwner: boolean;
}

/** One client's WebSocket. It answers one request at a time, in order. Without limits it waits for ever. */
export class ClientConnection {
  /** Called once the client is authenticated. */
  onAdmitted: () => void = () => {};
  private session: ClientSession | undefined;
  private ended = false;
  private working: Promise<void> | undefined;
  private readonly waiting: string[] = [];
  private waitingBytes = 0;
  /** When the client's time budget is no longer overdrawn. */
  private budgetClearMs = 0;
  private readonly beats = { silent: 0, unfinished: 0, unread: 0 };
  private unfinishedBytes = 0;
  private controlFrames = 0;
  private readonly heartbeat: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: WebSocket,
    stream: Duplex,
    private readonly client: Client,
    private readonly authenticator: Authenticator,
    private readonly limits: Limits | undefined,
  ) {
    this.heartbeat = limits && setInterval(() => this.beat(), limits.heartbeatMs);
    stream.prependListener('data', (chunk: Buffer) => {
      this.unfinishedBytes += chunk.length;
    });
    socket.on('message', (frame) => this.receive(frame.toString()));
    socket.on('ping', (data) => this.control(data)).on('pong', (data) => this.control(data));
    // The library has closed the socket already, with the status that names the fault.
    socket.on('error', (error) => {
      const oversized = codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
      this.end(oversized ? 'A message was larger than 1 MiB.' : messageOf(error));
    });
    socket.on('close', (code) => this.end(code === 1006 ? 'The connection was lost.' : 'Logged off.'));
  }

  drop({ code, message }: ConnectionRefusal): void {
    if (this.ended) return;
    this.end(message);
    this.socket.send(JSON.stringify({ type: 'error', code, message }));
    this.socket.close(code === 'shutdown' ? CLOSE_CODES.shutdown : CLOSE_CODES.policy, code);
  }

  /** Answers the current request, and starts no other. */
  async finish(): Promise<void> {
    this.waiting.length = 0;
    this.socket.removeAllListeners('message');
    await this.working;
  }

  private end(reason: string): void {
    if (this.ended) return;
    this.ended = true;
    this.waiting.length = 0;
    clearInterval(this.heartbeat);
    if (this.session) this.session.end(reason);
    else this.authenticator.refused(this.client.peer, reason);
  }

  private control(data: Buffer): void {
    this.beats.silent = 0;
    this.unfinishedBytes -= data.length + CONTROL_HEADER_BYTES;
    if (!this.limits || ++this.controlFrames <= MAX_CONTROL_FRAMES_PER_BEAT) return;
    this.drop(new ConnectionRefusal('rate', 'Too many pings.'));
  }

  private beat(): void {
    const { beats, socket } = this;
    this.controlFrames = 0;
    beats.silent++;
    beats.unfinished = this.unfinishedBytes > 0 ? beats.unfinished + 1 : 0;
    beats.unread = socket.bufferedAmount > 0 ? beats.unread + 1 : 0;
    if (beats.unread > MAX_MISSED_HEARTBEATS)
      this.drop(new ConnectionRefusal('timeout', 'The client stopped reading its answers.'));
    else if (beats.unfinished > MAX_MISSED_HEARTBEATS)
      this.drop(new ConnectionRefusal('timeout', 'A message was never finished.'));
    else if (beats.silent > MAX_MISSED_HEARTBEATS + 1)
      this.drop(new ConnectionRefusal('timeout', 'The client stopped answering heartbeats.'));
    else socket.ping();
  }

  private receive(frame: string): void {
    if (this.ended) return;
    this.unfinishedBytes = 0;
    this.beats.unfinished = 0;
    this.waiting.push(frame);
    this.waitingBytes += frame.length;
    if (this.limits && (this.waiting.length > MAX_WAITING_REQUESTS || this.waitingBytes > MAX_WAITING_BYTES)) {
      this.drop(
        new ConnectionRefusal(
          'rate',
          `Too many requests: at most ${MAX_WAITING_REQUESTS}, of 2 MiB in all, may wait for their answers.`,
        ),
      );
    } else this.working ??= this.work();
  }

  private async work(): Promise<void> {
    for (let frame = this.waiting.shift(); frame !== undefined; frame = this.waiting.shift()) {
      this.waitingBytes -= frame.length;
      try {
        await (this.session ? this.answer(this.session, frame) : this.greet(frame));
      } catch (error) {
        this.drop(error instanceof ConnectionRefusal ? error : new ConnectionRefusal('internal', messageOf(error)));
      }
      if (this.waiting.length > 0) await giveWay();
    }
    this.working = undefined;
  }

  private async greet(frame: string): Promise<void> {
    if (frame.length > MAX_HELLO_BYTES)
      throw new ConnectionRefusal('malformed', 'The first message must be hello, of at most 4 KiB.');
    const mismatch = versionMismatch(frame);
    if (mismatch) throw new ConnectionRefusal('protocol', mismatch);
    const message = parseMessage(clientMessage, frame);
    if (typeof message === 'string') throw new ConnectionRefusal('malformed', message);
    if (message.type !== 'hello') throw new ConnectionRefusal('malformed', 'The first message must be hello.');
    try {
      this.session = await this.authenticator.authenticate({
        ...this.client,
        token: message.token,
        disconnect: (denial) => this.drop(denial),
      });
    } catch (error) {
      const wasGuess = error instanceof ConnectionRefusal && error.code === 'token' && message.token !== undefined;
      if (wasGuess) await sleep(this.limits?.denialMs);
      throw error;
    }
    this.onAdmitted();
    await this.send({ type: 'welcome', protocol: PROTOCOL_VERSION, description: this.session.describe() });
  }

  private async answer(session: ClientSession, frame: string): Promise<void> {
    const owedMs = this.budgetClearMs - performance.now() - BURST_MS;
    if (owedMs > 0) await sleep(owedMs);
    if (this.ended) return;
    const began = performance.now();
    const before = performance.eventLoopUtilization();
    const message = parseMessage(clientMessage, frame);
    if (typeof message === 'string') throw new ConnectionRefusal('malformed', message);
    if (message.type !== 'request') throw new ConnectionRefusal('malformed', 'Hello may be sent only once.');
    const reply = await session.execute(message.steps).then(
      (answer) => ({ type: 'answer', id: message.id, ...answer }),
      (error: unknown) => ({
        type: 'error',
        id: message.id,
        code: error instanceof ConnectionRefusal ? error.code : 'internal',
        message: messageOf(error),
      }),
    );
    const sent = this.send(reply);
    if (this.limits) {
      // Time spent waiting for the source costs the others nothing.
      const busyMs = performance.eventLoopUtilization(before).active;
      this.budgetClearMs =
        Math.max(this.budgetClearMs, began) + Math.max(1000 / this.limits.requestsPerSecond, busyMs / TIME_SHARE);
    }
    await sent;
  }

  /** Settles once written out, so that at most one message is buffered per client. */
  private send(message: object): Promise<void> {
    return new Promise((resolve) =>
      this.socket.send(JSON.stringify(message), () => {
        this.beats.unread = 0;
        resolve();
      }),
    );
  }
}

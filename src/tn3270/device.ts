import type { Duplex } from 'node:stream';
import type { CodePageName } from '../files/ebcdic.ts';
import { type Capabilities, capabilitiesOf, takesQueries } from './protocol/capabilities.ts';
import { type Input, parseInbound } from './protocol/inbound.ts';
import { Negotiation } from './protocol/negotiation.ts';
import { QUERY, READ_MODIFIED } from './protocol/outbound.ts';
import { type Fault, framedRecord, type TelnetEvent, TelnetParser } from './protocol/telnet.ts';

export interface DeviceOptions {
  /** The time from connecting to the end of TLS and telnet negotiation. */
  readonly negotiationMs: number;
  /** The time to answer a read, or to finish a record. */
  readonly answerMs: number;
  /** The time without an attention key. */
  readonly idleMs: number;
  /** For a terminal that reports no code page that is known here. */
  readonly codePage: CodePageName;
}

const HEADER: readonly number[] = [0, 0, 0, 0, 0];
const DATA_3270 = 0;
const MAX_UNREAD_BYTES = 256 * 1024;
const MAX_BYTES_PER_SECOND = 1024 * 1024;
const MAX_WAITING_KEYS = 32;
/** How long a terminal is given to show that it answers queries, or reads, at all. */
const PROBE_MS = 3000;
const CLOSE_TIMEOUT_MS = 1000;
const ATTN: Input = { key: 'pa1', cursor: undefined, fields: new Map() };

interface PendingRead {
  readonly resolve: (input: Input | undefined) => void;
  timer: NodeJS.Timeout;
  /** Set once a key has come. The terminal then answers the read with that key again. */
  isOvertaken: boolean;
}

/** One terminal's connection: its negotiation, its records and their limits. */
export class Device {
  /** Resolves when the terminal can be written to, or to nothing if the connection ended first. */
  readonly ready: Promise<Capabilities | undefined>;
  /** Resolves to why the connection ended. */
  readonly ended: Promise<string>;
  isClosed = false;
  /** Called when the idle time has passed. */
  onIdle: () => void = () => this.close('No key was pressed within the idle limit.');
  /** Set once the terminal can be written to. */
  capabilities: Capabilities | undefined;
  private readonly parser = new TelnetParser();
  private readonly negotiation: Negotiation;
  private readonly keys: Input[] = [];
  private wake: () => void = () => {};
  private announceReady: (capabilities: Capabilities | undefined) => void = () => {};
  private announceEnd: (reason: string) => void = () => {};
  /** A terminal answers each read once, in order. */
  private readonly reads: PendingRead[] = [];
  private answersReads: boolean | undefined;
  /** The limit on negotiation, then on the query, and then on idle time. */
  private timer: NodeJS.Timeout;
  private unfinished: NodeJS.Timeout | undefined;
  private readonly second = { beganMs: 0, bytes: 0 };

  constructor(
    private readonly socket: Duplex,
    name: string,
    private readonly options: DeviceOptions,
  ) {
    this.ready = new Promise((resolve) => {
      this.announceReady = resolve;
    });
    this.ended = new Promise((resolve) => {
      this.announceEnd = resolve;
    });
    this.timer = setTimeout(() => this.close('The client did not negotiate in time.'), options.negotiationMs);
    socket.on('error', (error) => this.close(`The connection failed: ${error.message.split('\n')[0]}`));
    socket.on('close', () => this.close('The connection was closed.'));
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    this.negotiation = new Negotiation((bytes) => this.send(bytes), name);
  }

  /** Sends a command. */
  write(command: readonly number[]): void {
    this.send(framedRecord(this.negotiation.agreement?.hasHeaders ? HEADER.concat(command) : command));
  }

  /** The next attention key; or nothing if the connection has ended, or `interrupt` was called. */
  async nextKey(): Promise<Input | undefined> {
    if (this.keys.length === 0 && !this.isClosed)
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    return this.isClosed ? undefined : this.keys.shift();
  }

  interrupt(): void {
    this.wake();
  }

  get hasKey(): boolean {
    return this.keys.length > 0;
  }

  /**
   * The cursor and the pending input, with no key pressed; nothing if a key came first. `first` is a command to send
   * just before the read: a key that comes first was then pressed before that command arrived.
   */
  readModified(first?: readonly number[]): Promise<Input | undefined> {
    if (this.isClosed || this.hasKey || this.answersReads === false) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.close('The client stopped reading, or answering.'), this.options.answerMs);
      this.reads.push({ resolve, timer, isOvertaken: false });
      this.socket.cork();
      if (first) this.write(first);
      this.write(READ_MODIFIED);
      // Reads that are asked for together travel together.
      process.nextTick(() => this.socket.uncork());
    });
  }

  close(reason: string): void {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.timer);
    clearTimeout(this.unfinished);
    this.abandonReads();
    this.announceReady(undefined);
    this.announceEnd(reason);
    this.wake();
    this.socket.pause().end(() => this.socket.destroy());
    setTimeout(() => this.socket.destroy(), CLOSE_TIMEOUT_MS).unref();
  }

  private send(bytes: Buffer): void {
    if (this.isClosed) return;
    if (this.socket.writableLength > MAX_UNREAD_BYTES) this.close('The client stopped reading.');
    else this.socket.write(bytes);
  }

  private receive(chunk: Buffer): void {
    const { second, parser } = this;
    if (performance.now() - second.beganMs > 1000) Object.assign(second, { beganMs: performance.now(), bytes: 0 });
    second.bytes += chunk.length;
    if (second.bytes > MAX_BYTES_PER_SECOND) this.close('The client sent more than 1 MiB in a second.');
    if (this.isClosed) return;
    const events = parser.feed(chunk);
    if (parser.heldBytes === 0 || events.some((event) => 'record' in event)) {
      clearTimeout(this.unfinished);
      this.unfinished = undefined;
    }
    if (parser.heldBytes > 0)
      this.unfinished ??= setTimeout(() => this.close('A record was never finished.'), this.options.answerMs);
    this.socket.cork();
    for (const event of events) {
      const fault = this.isClosed ? undefined : this.take(event)?.fault;
      if (fault === undefined) continue;
      if (!this.negotiation.agreement) this.send(Buffer.from(`${fault}\r\n`));
      this.close(fault);
    }
    this.socket.uncork();
  }

  private take(event: TelnetEvent): Fault | undefined {
    const { negotiation } = this;
    const { agreement } = negotiation;
    if ('fault' in event) return event;
    if ('interrupt' in event) return this.capabilities && this.queue(ATTN);
    if ('record' in event) {
      if (!agreement) return { fault: 'A record came before the negotiation had ended.' };
      if (!agreement.hasHeaders) return this.takeRecord(event.record);
      if (event.record.length < HEADER.length) return { fault: 'A record had no TN3270E header.' };
      return event.record[0] === DATA_3270 ? this.takeRecord(event.record.subarray(HEADER.length)) : undefined;
    }
    const fault =
      'verb' in event ? negotiation.option(event.verb, event.option) : negotiation.subnegotiation(event.subnegotiation);
    if (!agreement && negotiation.agreement) this.query(negotiation.agreement.terminalType);
    return fault;
  }

  private query(terminalType: string): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.begin(undefined), PROBE_MS);
    if (takesQueries(terminalType)) this.write(QUERY);
    else this.begin(undefined);
  }

  private begin(queryReplies: Buffer | undefined): void {
    const { options, negotiation } = this;
    clearTimeout(this.timer);
    if (this.isClosed) return;
    this.timer = setTimeout(() => this.onIdle(), options.idleMs);
    this.capabilities = capabilitiesOf(negotiation.agreement?.terminalType ?? '', queryReplies, options.codePage);
    this.announceReady(this.capabilities);
  }

  private takeRecord(record: Buffer): Fault | undefined {
    const { capabilities } = this;
    const [read] = this.reads;
    const inbound = parseInbound(record, capabilities ? capabilities.rows * capabilities.columns : 0);
    if ('structuredFields' in inbound) {
      if (!capabilities) this.begin(inbound.structuredFields);
    } else if ('fault' in inbound) return inbound;
    else if (read && (read.isOvertaken || inbound.key === 'none')) {
      this.answersReads = true;
      this.endRead(read.isOvertaken ? undefined : inbound);
    } else if (inbound.key !== 'none') {
      for (const each of this.reads) this.overtake(each);
      return this.queue(inbound);
    }
    return undefined;
  }

  /** A terminal that has never answered a read may not know how. It then gets no automatic updates. */
  private overtake(read: PendingRead): void {
    read.isOvertaken = true;
    if (this.answersReads) return;
    clearTimeout(read.timer);
    read.timer = setTimeout(() => {
      this.answersReads = false;
      this.abandonReads();
    }, PROBE_MS);
  }

  private endRead(input: Input | undefined): void {
    const read = this.reads.shift();
    clearTimeout(read?.timer);
    read?.resolve(input);
  }

  private abandonReads(): void {
    while (this.reads.length > 0) this.endRead(undefined);
  }

  private queue(input: Input): Fault | undefined {
    if (this.keys.push(input) > MAX_WAITING_KEYS)
      return { fault: `More than ${MAX_WAITING_KEYS} keys were waiting for their answers.` };
    if (this.capabilities) this.timer.refresh();
    this.wake();
    return undefined;
  }
}

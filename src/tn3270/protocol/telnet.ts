// Telnet framing, by RFC 854 and RFC 885.

export const IAC = 255;
export const VERBS = { will: 251, wont: 252, do: 253, dont: 254 } as const;
export type Verb = keyof typeof VERBS;
const VERB_NAMES: readonly Verb[] = ['will', 'wont', 'do', 'dont'];
const SUBNEGOTIATION = 250;
const SUBNEGOTIATION_END = 240;
const END_OF_RECORD = 239;
const BREAK = 243;
const INTERRUPT_PROCESS = 244;

/** It holds the largest screen with every character escaped. */
export const MAX_RECORD_BYTES = 64 * 1024;
export const MAX_SUBNEGOTIATION_BYTES = 256;
const FIRST_CAPACITY = 256;

/** Why a client is dropped. It is returned, never thrown. */
export interface Fault {
  readonly fault: string;
}

export type TelnetEvent =
  | { readonly record: Buffer }
  | { readonly verb: Verb; readonly option: number }
  | { readonly subnegotiation: Buffer }
  /** The Attn key. */
  | { readonly interrupt: true }
  | Fault;

class BoundedBytes {
  private bytes = Buffer.alloc(FIRST_CAPACITY);
  length = 0;

  constructor(private readonly limit: number) {}

  /** Returns false if it is full. */
  add(byte: number): boolean {
    if (this.length === this.limit) return false;
    if (this.length === this.bytes.length) this.bytes = Buffer.concat([this.bytes], this.length * 2);
    this.bytes[this.length++] = byte;
    return true;
  }

  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }
}

/** Turns bytes, split anywhere, into records and commands. After a fault it reads nothing more. */
export class TelnetParser {
  private state: 'data' | 'command' | Verb | 'sub' | 'subCommand' | 'failed' = 'data';
  private readonly record = new BoundedBytes(MAX_RECORD_BYTES);
  private readonly parameters = new BoundedBytes(MAX_SUBNEGOTIATION_BYTES);

  /** The bytes of the record and the subnegotiation that are not yet complete. */
  get heldBytes(): number {
    return this.record.length + this.parameters.length;
  }

  feed(chunk: Uint8Array): TelnetEvent[] {
    const events: TelnetEvent[] = [];
    for (const byte of chunk) {
      const event = this.next(byte);
      if (event) events.push(event);
    }
    return events;
  }

  private next(byte: number): TelnetEvent | undefined {
    const { state } = this;
    if (state === 'failed') return undefined;
    if (state === 'command') return this.command(byte);
    if (state === 'data' || state === 'sub') {
      if (byte !== IAC) return this.keep(state, byte);
      this.state = state === 'data' ? 'command' : 'subCommand';
      return undefined;
    }
    this.state = 'data';
    if (state !== 'subCommand') return { verb: state, option: byte };
    if (byte === SUBNEGOTIATION_END) return { subnegotiation: this.parameters.take() };
    return byte === IAC ? this.keep('sub', byte) : this.fail('A telnet subnegotiation was not ended.');
  }

  private command(byte: number): TelnetEvent | undefined {
    if (byte === IAC) return this.keep('data', byte);
    if (byte < END_OF_RECORD) return this.fail(`${byte} is not a telnet command.`);
    this.state = byte === SUBNEGOTIATION ? 'sub' : (VERB_NAMES[byte - VERBS.will] ?? 'data');
    if (byte === END_OF_RECORD) return { record: this.record.take() };
    return byte === BREAK || byte === INTERRUPT_PROCESS ? { interrupt: true } : undefined;
  }

  private keep(state: 'data' | 'sub', byte: number): Fault | undefined {
    this.state = state;
    if (state === 'data')
      return this.record.add(byte) ? undefined : this.fail(`A record was larger than ${MAX_RECORD_BYTES / 1024} KiB.`);
    return this.parameters.add(byte)
      ? undefined
      : this.fail(`A telnet subnegotiation was larger than ${MAX_SUBNEGOTIATION_BYTES} bytes.`);
  }

  private fail(fault: string): Fault {
    this.state = 'failed';
    return { fault };
  }
}

function escaped(bytes: readonly number[]): readonly number[] {
  return bytes.includes(IAC) ? bytes.flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)) : bytes;
}

export function framedRecord(bytes: readonly number[]): Buffer {
  return Buffer.from(escaped(bytes).concat(IAC, END_OF_RECORD));
}

export function framedOption(verb: Verb, option: number): Buffer {
  return Buffer.of(IAC, VERBS[verb], option);
}

export function framedSubnegotiation(bytes: readonly number[]): Buffer {
  return Buffer.from([IAC, SUBNEGOTIATION, ...escaped(bytes), IAC, SUBNEGOTIATION_END]);
}

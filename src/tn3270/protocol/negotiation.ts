// The server's side of TN3270E (RFC 2355), and of plain TN3270 (RFC 1576) for a client that declines it.
import { type Fault, framedOption, framedRecord, framedSubnegotiation, type Verb } from './telnet.ts';

const OPTION = { binary: 0, terminalType: 24, endOfRecord: 25, tn3270e: 40 };
const TERMINAL_TYPE = { is: 0, send: 1 };
const WORD = {
  associate: 0,
  connect: 1,
  deviceType: 2,
  functions: 3,
  is: 4,
  reason: 5,
  reject: 6,
  request: 7,
  send: 8,
};
const INVALID_DEVICE_TYPE = 4;
/** Some clients never answer a proposal of no functions. No response is ever asked for. */
const RESPONSES = 2;
/** An emulator sends Attn only in a session that is bound. */
const BIND_IMAGE = 0;
/** A record that binds an LU 2 session. The 03 at its byte 24 leaves the screen's sizes to the emulator. */
const BIND = Buffer.from(
  '0300000000' + '31010303b1903080008787f88700028000000000000000000300' + '0008c9d5c6d6d3c9d5c500',
  'hex',
);
const DISPLAY = /^IBM-(327[89]-[2-5](-E)?|DYNAMIC)$/;
const PLAIN_AGREEMENTS = [OPTION.binary, OPTION.endOfRecord].flatMap((option) => [`will ${option}`, `do ${option}`]);
const MAX_TYPES_OFFERED = 8;
const NOT_A_3270 = 'This port is for 3270 emulators, of model 2 to 5 or IBM-DYNAMIC.';

export interface Agreement {
  readonly terminalType: string;
  /** Whether each record has a TN3270E header. */
  readonly hasHeaders: boolean;
}

export class Negotiation {
  /** Set once 3270 records may flow. */
  agreement: Agreement | undefined;
  private mode: 'offered' | 'extended' | 'plain' = 'offered';
  private terminalType: string | undefined;
  private typesRefused = 0;
  private readonly heard = new Set<string>();
  private readonly sent = new Set<string>();

  constructor(
    private readonly send: (bytes: Buffer) => void,
    private readonly deviceName: string,
  ) {
    this.sendOnce('do', OPTION.tn3270e);
  }

  option(verb: Verb, option: number): Fault | undefined {
    const isRepeat = this.heard.has(`${verb} ${option}`);
    const isNeeded = option === OPTION.binary || option === OPTION.endOfRecord;
    this.heard.add(`${verb} ${option}`);
    if (option === OPTION.tn3270e && (verb === 'will' || verb === 'wont')) return this.chooseMode(verb);
    if (verb === 'wont' || verb === 'dont') {
      const endsPlain = isNeeded || (option === OPTION.terminalType && verb === 'wont' && !this.terminalType);
      return this.mode === 'plain' && endsPlain ? { fault: NOT_A_3270 } : undefined;
    }
    if (isNeeded) this.sendOnce(verb === 'will' ? 'do' : 'will', option);
    else if (verb === 'do' || option !== OPTION.terminalType)
      this.send(framedOption(verb === 'will' ? 'dont' : 'wont', option));
    else if (this.mode === 'plain' && !isRepeat) this.askForType();
    this.completePlain();
    return undefined;
  }

  subnegotiation(bytes: Buffer): Fault | undefined {
    const [option, word, verb] = bytes;
    if (this.agreement) return undefined;
    if (this.mode === 'plain' && option === OPTION.terminalType && word === TERMINAL_TYPE.is)
      return this.takePlainType(bytes.subarray(2));
    if (this.mode !== 'extended' || option !== OPTION.tn3270e) return undefined;
    if (word === WORD.deviceType && verb === WORD.request) return this.takeDeviceType(bytes.subarray(3));
    if (word !== WORD.functions || this.terminalType === undefined || (verb !== WORD.request && verb !== WORD.is))
      return { fault: 'The TN3270E negotiation was out of order.' };
    const asked = [...bytes.subarray(3)];
    const accepted = asked.filter((code) => code === RESPONSES || code === BIND_IMAGE);
    const isAgreed = accepted.length === asked.length;
    if (verb === WORD.request || !isAgreed)
      this.sendExtended(WORD.functions, isAgreed ? WORD.is : WORD.request, ...accepted);
    if (isAgreed && accepted.includes(BIND_IMAGE)) this.send(framedRecord([...BIND]));
    if (isAgreed) this.agreement = { terminalType: this.terminalType, hasHeaders: true };
    return undefined;
  }

  private chooseMode(verb: 'will' | 'wont'): Fault | undefined {
    if (verb === 'will' && this.mode === 'offered') {
      this.mode = 'extended';
      this.sendExtended(WORD.send, WORD.deviceType);
    } else if (verb === 'wont' && this.mode !== 'plain') {
      if (this.agreement) return { fault: 'The client ended TN3270E.' };
      if (this.mode === 'extended') this.sendOnce('dont', OPTION.tn3270e);
      this.mode = 'plain';
      this.terminalType = undefined;
      this.sendOnce('do', OPTION.terminalType);
      if (this.heard.has(`will ${OPTION.terminalType}`)) this.askForType();
    }
    return undefined;
  }

  /** A device name that the client asks for is granted, since names mean nothing here. */
  private takeDeviceType(request: Buffer): Fault | undefined {
    const end = request.findIndex((byte) => byte === WORD.connect || byte === WORD.associate);
    const type = end < 0 ? request : request.subarray(0, end);
    if (!this.accept(type.toString('latin1'))) {
      this.sendExtended(WORD.deviceType, WORD.reject, WORD.reason, INVALID_DEVICE_TYPE);
      return this.typesRefused < MAX_TYPES_OFFERED ? undefined : { fault: NOT_A_3270 };
    }
    const name = end < 0 ? Buffer.from(this.deviceName) : request.subarray(end + 1);
    this.sendExtended(WORD.deviceType, WORD.is, ...type, WORD.connect, ...name);
    return undefined;
  }

  /** A client with several types names the next each time that it is asked. A device name may follow an `@`. */
  private takePlainType(name: Buffer): Fault | undefined {
    if (!this.accept(name.toString('latin1').replace(/@.*/s, ''))) {
      if (this.typesRefused >= MAX_TYPES_OFFERED) return { fault: NOT_A_3270 };
      this.askForType();
      return undefined;
    }
    for (const option of [OPTION.endOfRecord, OPTION.binary]) {
      this.sendOnce('do', option);
      this.sendOnce('will', option);
    }
    this.completePlain();
    return undefined;
  }

  private accept(type: string): boolean {
    const isDisplay = DISPLAY.test(type.toUpperCase());
    if (isDisplay) this.terminalType = type.toUpperCase();
    else this.typesRefused++;
    return isDisplay;
  }

  private completePlain(): void {
    const { terminalType } = this;
    if (this.mode === 'plain' && terminalType && PLAIN_AGREEMENTS.every((each) => this.heard.has(each)))
      this.agreement ??= { terminalType, hasHeaders: false };
  }

  private askForType(): void {
    this.send(framedSubnegotiation([OPTION.terminalType, TERMINAL_TYPE.send]));
  }

  private sendExtended(...bytes: number[]): void {
    this.send(framedSubnegotiation([OPTION.tn3270e, ...bytes]));
  }

  private sendOnce(verb: Verb, option: number): void {
    if (!this.sent.has(`${verb} ${option}`)) this.send(framedOption(verb, option));
    this.sent.add(`${verb} ${option}`);
  }
}

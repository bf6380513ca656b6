// A small plain TN3270 terminal of model 2, written from RFC 1576 and the 3270 data stream. It shares no code with the server.
import { once } from 'node:events';
import { connect } from 'node:net';

const [ROWS, COLUMNS] = [24, 80];
const SIZE = ROWS * COLUMNS;
const AIDS = { enter: 0x7d, pf3: 0xf3, pf5: 0xf5, pf11: 0x7b, clear: 0x6d, pa1: 0x6c };
const NO_AID = 0x60;
/** Code page 037: the first byte of each run of characters. */
const RUNS = {
  64: ' ',
  75: '.<(+|&',
  90: '!$*);',
  96: '-/',
  107: ',%_>?',
  121: '`:#@\'="',
  129: 'abcdefghi',
  145: 'jklmnopqr',
  161: '~stuvwxyz',
  176: '^',
  186: '[]',
  192: '{ABCDEFGHI',
  208: '}JKLMNOPQR',
  224: '\\',
  226: 'STUVWXYZ',
  240: '0123456789',
};
const CHARACTERS = new Map(
  Object.entries(RUNS).flatMap(([first, run]) => [...run].map((char, at) => [Number(first) + at, char])),
);
const BYTES = new Map([...CHARACTERS].map(([byte, char]) => [char, byte]));

export class Client {
  cells = new Array(SIZE).fill(0);
  attributes = new Map();
  cursor = 0;
  aid = NO_AID;
  isLocked = true;
  /** While it is set, the server's records are kept and not yet obeyed, as if they were still on their way. */
  delayed = undefined;
  /** Called with each record before it is obeyed. */
  onRecord = () => {};
  onUnlock = () => {};

  static async connect(address) {
    const client = new Client(connect({ host: '127.0.0.1', port: Number(address.split(':').at(-1)), noDelay: true }));
    await client.unlocked();
    return client;
  }

  constructor(socket) {
    this.socket = socket;
    this.closed = new Promise((resolve) => socket.on('close', resolve).on('error', () => {}));
    this.closed.then(() => this.onUnlock());
    let held = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      held = Buffer.concat([held, chunk]);
      for (let used = this.take(held); used > 0; used = this.take(held)) held = held.subarray(used);
    });
  }

  /** Obeys the first command or record, and returns its length; 0 if it is not yet whole. */
  take(bytes) {
    if (bytes[0] === 255 && bytes[1] === 250) {
      if (bytes.length < 6) return 0;
      this.socket.write(Buffer.from([255, 250, 24, 0, ...Buffer.from('IBM-3278-2'), 255, 240]));
      return 6;
    }
    if (bytes[0] === 255) {
      if (bytes.length < 3) return 0;
      this.socket.write(Buffer.of(255, bytes[1] === 251 ? 253 : bytes[2] === 40 ? 252 : 251, bytes[2]));
      return 3;
    }
    const end = bytes.indexOf(Buffer.of(255, 239));
    if (end < 0) return 0;
    const record = bytes.subarray(0, end);
    this.onRecord(record);
    if (this.delayed) this.delayed.push(record);
    else this.obey(record);
    return end + 2;
  }

  catchUp() {
    const { delayed } = this;
    this.delayed = undefined;
    for (const record of delayed) this.obey(record);
  }

  obey(record) {
    if (record[0] === 0xf6) return this.sendModified();
    if (record[0] !== 0xf1) {
      this.cells.fill(0);
      this.attributes.clear();
    }
    if (record[1] & 1) for (const [at, bits] of this.attributes) this.attributes.set(at, bits & ~1);
    let at = this.cursor;
    const put = (byte) => {
      this.attributes.delete(at);
      this.cells[at] = byte;
      at = (at + 1) % SIZE;
    };
    for (let index = 2; index < record.length; ) {
      const order = record[index++];
      const address = () => ((record[index++] & 63) << 6) | (record[index++] & 63);
      if (order === 0x11) at = address();
      else if (order === 0x13) this.cursor = at;
      else if (order === 0x1d) {
        put(0);
        this.attributes.set((at + SIZE - 1) % SIZE, record[index++] & 63);
      } else if (order === 0x3c) {
        const [stop, byte] = [address(), record[index++]];
        do put(byte);
        while (at !== stop);
      } else if (order >= 0x40) put(order);
      else throw new Error(`A terminal with no extended features was sent order ${order}.`);
    }
    if (!(record[1] & 2)) return;
    [this.isLocked, this.aid] = [false, NO_AID];
    this.onUnlock();
  }

  sendModified() {
    const address = (at) => [0x40 | (at >> 6), 0x40 | (at & 63)];
    const bytes = [this.aid];
    if (this.aid !== AIDS.clear && this.aid !== AIDS.pa1) {
      bytes.push(...address(this.cursor));
      for (const [start, bits] of this.attributes) {
        if (!(bits & 1)) continue;
        bytes.push(0x11, ...address((start + 1) % SIZE));
        for (let at = (start + 1) % SIZE; !this.attributes.has(at); at = (at + 1) % SIZE)
          if (this.cells[at]) bytes.push(this.cells[at]);
      }
    }
    this.socket.write(Buffer.from([...bytes, 255, 239]));
  }

  fieldOf(at) {
    for (let start = at; ; start = (start + SIZE - 1) % SIZE) if (this.attributes.has(start)) return start;
  }

  screen() {
    const text = this.cells.map((byte) => CHARACTERS.get(byte) ?? ' ').join('');
    return Array.from({ length: ROWS }, (_, row) => text.substr(row * COLUMNS, COLUMNS).trimEnd()).join('\n');
  }

  moveTo(row, column) {
    this.cursor = row * COLUMNS + column;
  }

  pointAt(text) {
    const lines = this.screen().split('\n');
    const row = lines.findIndex((line, index) => index > 0 && line.includes(text));
    if (row < 0) throw new Error(`${text} is not on the screen:\n${this.screen()}`);
    this.moveTo(row, lines[row].indexOf(text));
  }

  type(text) {
    for (const char of text) {
      const field = this.fieldOf(this.cursor);
      if (field === this.cursor || this.attributes.get(field) & 0x20) throw new Error('That cell is protected.');
      this.attributes.set(field, this.attributes.get(field) | 1);
      this.cells[this.cursor++] = BYTES.get(char);
    }
  }

  unlocked() {
    return new Promise((resolve) => {
      this.onUnlock = resolve;
      if (!this.isLocked || this.socket.destroyed) resolve();
    });
  }

  /** Resolves when the keyboard is unlocked again. */
  send(key) {
    [this.isLocked, this.aid] = [true, AIDS[key]];
    this.sendModified();
    return this.unlocked();
  }

  async press(key) {
    await this.send(key);
    return this.screen();
  }

  enter(text) {
    this.moveTo(0, 1);
    this.type(text);
    return this.press('enter');
  }

  /** Clears the screen, types these lines below the INFO-line, and presses Enter. */
  async run(...lines) {
    await this.press('clear');
    for (const [index, line] of lines.entries()) {
      this.moveTo(index + 1, 0);
      this.type(line);
    }
    return this.press('enter');
  }

  logOn(user, secret, key = 'enter') {
    const inputs = [...this.attributes].filter(([, bits]) => !(bits & 0x20)).map(([at]) => at + 1);
    this.type(user);
    this.cursor = inputs[1];
    this.type(secret);
    return this.press(key);
  }

  async close() {
    this.socket.destroy();
    if (!this.socket.closed) await once(this.socket, 'close');
  }
}

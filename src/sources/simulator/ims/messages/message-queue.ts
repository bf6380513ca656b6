import type { WorkClass } from '../../../../model/work.ts';
import type { Transaction } from '../scheduling/transaction.ts';
import type { LogicalTerminal } from './terminal.ts';

/** What the messages of one transaction and origin share, so that a message is stored as only a time. */
export interface MessageRoute {
  readonly transaction: Transaction;
  readonly terminal: LogicalTerminal | undefined;
  work: WorkClass;
  /** Whether a program sent them. */
  readonly switched: boolean;
  inputQueued: number;
  outputQueued: number;
}

/** Where a message is put when it is taken from a queue. */
export interface MessageHolder {
  route: MessageRoute | undefined;
  arrivedAt: number;
  /** Whether it found no queue buffer, and so went to disk. */
  spilled: boolean;
}

const FIRST_CAPACITY = 16;

/** A first-in, first-out ring of messages, which allocates only when it grows. */
export class MessageQueue {
  length = 0;
  private head = 0;
  private times = new Float64Array(FIRST_CAPACITY);
  private spills = new Uint8Array(FIRST_CAPACITY);
  private routes = new Array<MessageRoute | undefined>(FIRST_CAPACITY).fill(undefined);

  /** When the first message arrived. */
  get oldest(): number {
    return this.times[this.head] ?? 0;
  }

  push(route: MessageRoute, arrivedAt: number, spilled: boolean): void {
    if (this.length === this.times.length) this.resize(2 * this.length);
    this.put((this.head + this.length) & (this.times.length - 1), route, arrivedAt, spilled);
  }

  /** Puts a message back at the front. */
  unshift(route: MessageRoute, arrivedAt: number): void {
    if (this.length === this.times.length) this.resize(2 * this.length);
    this.head = (this.head - 1) & (this.times.length - 1);
    this.put(this.head, route, arrivedAt, false);
  }

  shiftInto(holder: MessageHolder): void {
    const { head } = this;
    const route = this.routes[head];
    if (route) route.inputQueued--;
    holder.route = route;
    holder.arrivedAt = this.oldest;
    holder.spilled = this.spills[head] === 1;
    this.head = (head + 1) & (this.times.length - 1);
    if (--this.length === 0 && this.times.length > 64 * FIRST_CAPACITY) this.resize(FIRST_CAPACITY);
  }

  private put(slot: number, route: MessageRoute, arrivedAt: number, spilled: boolean): void {
    this.times[slot] = arrivedAt;
    this.spills[slot] = spilled ? 1 : 0;
    this.routes[slot] = route;
    route.inputQueued++;
    this.length++;
  }

  private resize(capacity: number): void {
    const { times, spills, routes, head } = this;
    this.times = new Float64Array(capacity);
    this.spills = new Uint8Array(capacity);
    this.routes = new Array<MessageRoute | undefined>(capacity).fill(undefined);
    this.head = 0;
    for (let index = 0; index < this.length; index++) {
      const from = (head + index) & (times.length - 1);
      this.times[index] = times[from] ?? 0;
      this.spills[index] = spills[from] ?? 0;
      this.routes[index] = routes[from];
    }
  }
}

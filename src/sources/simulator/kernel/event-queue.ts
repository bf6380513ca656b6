export interface Event {
  /** Kept by the queue. It is -1 when the event is not scheduled. */
  slot: number;
  later: Event | undefined;
  time: number;
  order: number;
  fire(): void;
}

/** The slot of an event in the short list. */
const LISTED = 2 ** 30;
const MOST_LISTED = 12;

function before(a: Event, b: Event): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}

/** Events by time, and then by order. Most are due almost at once, so they bypass the heap in a short sorted list. */
export class EventQueue {
  first: Event | undefined = undefined;
  firstTime = Number.POSITIVE_INFINITY;
  private readonly heap: Event[] = [];
  private list: Event | undefined = undefined;
  private listed = 0;

  /** `soon` is a guess, and a wrong one costs only time. */
  add(event: Event, soon: boolean): void {
    if (soon && this.listed < MOST_LISTED) this.enlist(event);
    else this.siftUp(event, this.heap.length);
    if (event.time <= this.firstTime) this.findFirst();
  }

  remove(event: Event): void {
    const { slot } = event;
    if (slot < 0) return;
    event.slot = -1;
    if (slot === LISTED) this.unlist(event);
    else this.unheap(event, slot);
    if (event === this.first) this.findFirst();
  }

  private findFirst(): void {
    const { list, heap } = this;
    const top = heap.length > 0 ? heap[0] : undefined;
    const first = list !== undefined && (top === undefined || before(list, top)) ? list : top;
    this.first = first;
    this.firstTime = first === undefined ? Number.POSITIVE_INFINITY : first.time;
  }

  private enlist(event: Event): void {
    let earlier: Event | undefined;
    let later = this.list;
    for (; later !== undefined && before(later, event); later = later.later) earlier = later;
    if (earlier === undefined) this.list = event;
    else earlier.later = event;
    event.later = later;
    event.slot = LISTED;
    this.listed++;
  }

  private unlist(event: Event): void {
    let earlier: Event | undefined;
    for (let each = this.list; each !== undefined && each !== event; each = each.later) earlier = each;
    if (earlier === undefined) this.list = event.later;
    else earlier.later = event.later;
    event.later = undefined;
    this.listed--;
  }

  private unheap(event: Event, slot: number): void {
    const last = this.heap.pop();
    if (last === undefined || last === event) return;
    this.siftDown(last, slot);
    if (slot > 0 && last.slot === slot) this.siftUp(last, slot);
  }

  private siftUp(event: Event, from: number): void {
    const { heap } = this;
    let slot = from;
    while (slot > 0) {
      const parent = heap[(slot - 1) >> 1];
      if (parent === undefined || !before(event, parent)) break;
      heap[slot] = parent;
      parent.slot = slot;
      slot = (slot - 1) >> 1;
    }
    heap[slot] = event;
    event.slot = slot;
  }

  private siftDown(event: Event, from: number): void {
    const { heap } = this;
    let slot = from;
    for (let left = 2 * slot + 1; left < heap.length; left = 2 * slot + 1) {
      let child = heap[left];
      const right = left + 1 < heap.length ? heap[left + 1] : undefined;
      if (right !== undefined && child !== undefined && before(right, child)) child = right;
      if (child === undefined || !before(child, event)) break;
      const childSlot = child.slot;
      heap[slot] = child;
      child.slot = slot;
      slot = childSlot;
    }
    heap[slot] = event;
    event.slot = slot;
  }
}

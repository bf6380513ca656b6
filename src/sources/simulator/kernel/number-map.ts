const FIRST_BITS = 4;
const GOLDEN = 0x9e3779b1;

/**
 * A hash map with integer keys, for millions of insertions and deletions. A Map reallocates every few deletions; this
 * resizes only when it grows or empties.
 */
export class NumberMap<Value extends object> {
  size = 0;
  private bits = FIRST_BITS;
  private keys = new Float64Array(1 << FIRST_BITS);
  private items = new Array<Value | undefined>(1 << FIRST_BITS).fill(undefined);

  get(key: number): Value | undefined {
    return this.items[this.placeOf(key)];
  }

  has(key: number): boolean {
    return this.get(key) !== undefined;
  }

  set(key: number, value: Value): void {
    const place = this.placeOf(key);
    if (this.items[place] === undefined) this.size++;
    this.keys[place] = key;
    this.items[place] = value;
    if (2 * this.size > this.items.length) this.resize(this.bits + 1);
  }

  delete(key: number): void {
    const { keys, items } = this;
    const mask = items.length - 1;
    let gap = this.placeOf(key);
    if (items[gap] === undefined) return;
    // A search stops at a gap, so the later entries that were pushed past this one move back.
    for (let place = (gap + 1) & mask; items[place] !== undefined; place = (place + 1) & mask) {
      const later = keys[place] ?? 0;
      if (((place - this.homeSlot(later)) & mask) < ((place - gap) & mask)) continue;
      keys[gap] = later;
      items[gap] = items[place];
      gap = place;
    }
    items[gap] = undefined;
    if (--this.size === 0 && this.bits > 2 * FIRST_BITS) this.resize(FIRST_BITS);
  }

  /** In no particular order. */
  values(): Value[] {
    return this.items.filter((item) => item !== undefined);
  }

  private homeSlot(key: number): number {
    return Math.imul(key, GOLDEN) >>> (32 - this.bits);
  }

  /** Where the key is, or else where it would go. */
  private placeOf(key: number): number {
    const { keys, items } = this;
    let place = this.homeSlot(key);
    while (items[place] !== undefined && keys[place] !== key) place = (place + 1) & (items.length - 1);
    return place;
  }

  private resize(bits: number): void {
    const { keys, items } = this;
    this.bits = bits;
    this.size = 0;
    this.keys = new Float64Array(1 << bits);
    this.items = new Array<Value | undefined>(1 << bits).fill(undefined);
    items.forEach((item, place) => {
      if (item) this.set(keys[place] ?? 0, item);
    });
  }
}

/** An LRU cache, limited by total weight. */
export class LruCache<Key, Value> {
  private readonly entries = new Map<Key, { readonly value: Value; readonly weight: number }>();
  private total = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: Key, make: () => Value): Value {
    let entry = this.entries.get(key);
    if (entry) this.entries.delete(key);
    else {
      const value = make();
      entry = { value, weight: this.weigh(value) };
      this.total += entry.weight;
      for (const [oldest, { weight }] of this.entries) {
        if (this.total <= this.capacity) break;
        this.entries.delete(oldest);
        this.total -= weight;
      }
    }
    this.entries.set(key, entry);
    return entry.value;
  }
}

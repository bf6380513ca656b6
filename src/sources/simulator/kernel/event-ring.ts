/** The latest events of one kind, numbered from 1. An event's row is built when it is first read, and only once. */
export class EventRing<Row extends object> {
  count = 0;
  private readonly rows: (Row | undefined)[] = [];
  private readonly builders: (((sequence: number) => Row) | undefined)[] = [];

  constructor(private readonly capacity: number) {}

  add(build: (sequence: number) => Row): void {
    const slot = this.count++ % this.capacity;
    this.rows[slot] = undefined;
    this.builders[slot] = build;
  }

  /** Oldest first. */
  read(): Row[] {
    const rows: Row[] = [];
    for (let index = Math.max(0, this.count - this.capacity); index < this.count; index++) {
      const slot = index % this.capacity;
      const row = this.rows[slot] ?? this.builders[slot]?.(index + 1);
      this.rows[slot] = row;
      this.builders[slot] = undefined;
      if (row) rows.push(row);
    }
    return rows;
  }
}

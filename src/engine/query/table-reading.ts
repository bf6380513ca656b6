import type { Field, RateWindowChange, Row, Value } from '../../model/field.ts';
import type { MissingData } from '../../model/query.ts';
import { NO_CHANGE_KNOWN, type Table, withDerived } from '../../model/table.ts';

/** One table at one instant. A derived field is worked out only for the rows that it is asked of. */
export class TableReading {
  private whole: readonly Row[] | undefined;

  constructor(
    /** As the provider gave them. */
    readonly measured: readonly Row[],
    /** Absent where the rows have all their fields already. */
    private readonly table?: Table,
    private readonly recentOf: (row: Row) => RateWindowChange = () => NO_CHANGE_KNOWN,
    readonly missing: readonly MissingData[] = [],
  ) {}

  /** Whether the source declares a field. */
  readonly has = (id: string): boolean => !this.table || Object.hasOwn(this.table.fields, id);

  /** Every row, with its derived fields. */
  get rows(): readonly Row[] {
    this.whole ??= this.completed(this.measured);
    return this.whole;
  }

  /** Some of the measured rows, with their derived fields. */
  completed(rows: readonly Row[]): readonly Row[] {
    return this.table ? withDerived(this.table, rows, this.recentOf) : rows;
  }

  /** One field of a measured row, which is null if the row has none. */
  readonly valueIn = (row: Row, id: string): Value => {
    const value = Object.hasOwn(row, id) ? row[id] : undefined;
    if (value !== undefined) return value;
    const field: Field | undefined = this.table?.fields[id];
    return field?.derive?.(row, field.windowed ? this.recentOf(row) : NO_CHANGE_KNOWN) ?? null;
  };
}

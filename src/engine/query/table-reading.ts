import type { Field, RateWindowChange, Row, Value } from '../../model/field.ts';
import type { MissingData } from '../../model/query.ts';
import { NO_CHANGE_KNOWN, type Table, withDerived } from '../../model/table.ts';

/** One table at one instant. A derived field is computed only for the rows that need it. */
export class TableReading {
  private whole: readonly Row[] | undefined;

  constructor(
    /** As the provider gave them. */
    readonly measured: readonly Row[],
    /** Absent where the rows have all their fields already. */
    private readonly table?: Table,
    private readonly changeOf: (row: Row) => RateWindowChange = () => NO_CHANGE_KNOWN,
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
    return this.table ? withDerived(this.table, rows, this.changeOf) : rows;
  }

  /** One field of a measured row, which is null if the row has none. */
  readonly valueIn = (row: Row, id: string): Value => {
    const value = Object.hasOwn(row, id) ? row[id] : undefined;
    if (value !== undefined) return value;
    const field: Field | undefined = this.table?.fields[id];
    return field?.derive?.(row, field.windowed ? this.changeOf(row) : NO_CHANGE_KNOWN) ?? null;
  };
}

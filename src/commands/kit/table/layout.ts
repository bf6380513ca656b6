import type { Subject } from '../../../classic/display/styled.ts';
import type { FieldId, RowOf, Table } from '../../../model/table.ts';

export interface TableLayout<T extends Table> {
  readonly from: T;
  readonly columns: readonly FieldId<T>[];
  /** More columns, shown from the left for as long as the terminal has room. */
  readonly wide?: readonly FieldId<T>[];
  /** Fields that are read and reported, but have no column. */
  readonly also?: readonly FieldId<T>[];
  readonly headings?: Partial<Record<FieldId<T>, string>>;
  /** What a row zooms to: a kind of subject, and the fields with its identity and its name. */
  readonly zoom?: {
    readonly kind: string;
    readonly id: FieldId<T>;
    readonly name: FieldId<T>;
    readonly lastingId?: FieldId<T>;
  };
  /** In place of `zoom`, where that depends on the row. The fields that it needs go in `also`. */
  readonly zoomOf?: (row: RowOf<T>) => Subject | undefined;
  /** The columns that stay in view while the others scroll sideways. By default, those with a row's name or key. */
  readonly keys?: readonly FieldId<T>[];
  /** Leaves repetition off the screen while the rows are in their own order. The report has every row. */
  fold?(rows: readonly RowOf<T>[]): readonly RowOf<T>[];
  /** Set where the command reads `fieldsInUse`, so that a field that its rows lack now is still within reach. */
  readonly readsOnDemand?: boolean;
  /** The most rows to list, once they are filtered and sorted. */
  readonly most?: number;
  /** Set where the order of the rows is part of their meaning, so that no heading marks it. */
  readonly fixedOrder?: boolean;
  /** Set to leave the table out of the panel's report. */
  readonly unreported?: boolean;
  /** The message when there are no rows. */
  readonly empty: string;
}

export function fieldsOf<T extends Table>({ columns, wide = [], also = [], zoom }: TableLayout<T>): FieldId<T>[] {
  return [...new Set([...columns, ...wide, ...also, ...(zoom ? [zoom.id, zoom.name] : [])])];
}

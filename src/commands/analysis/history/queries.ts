import { formatDay, formatTime } from '../../../classic/display/times.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { conforms } from '../../../classic/runtime/read-options.ts';
import type { Field, Value } from '../../../model/field.ts';
import { type Condition, equals } from '../../../model/query.ts';
import type { RowOf, Table } from '../../../model/table.ts';

/** Query parameters. They are not fields of the result, so the compiler cannot check them. */
export function parameters(values: Readonly<Record<string, Value | undefined>>): Condition[] {
  return Object.entries(values).flatMap(([field, value]): Condition[] =>
    value === undefined ? [] : [equals(field, value)],
  );
}

/** The `from` and `to` in the `period` of an interval. */
export function periodIn(id: string): { from: number; to: number } {
  const [from = 0, to = 0] = id.split('/').map(Number);
  return { from, to };
}

/** `mm/dd hh:mm`, or with the seconds. */
export function stamp({ session }: Call, timeMs: number | null | undefined, seconds = false): string {
  if (typeof timeMs !== 'number') return 'N/A';
  const zone = session.status;
  return `${formatDay(timeMs, zone)} ${formatTime(timeMs, zone).slice(0, seconds ? 8 : 5)}`;
}

export function writePairs(
  call: Call,
  pairs: readonly (readonly [label: string, value: string, width: number])[],
): void {
  call.write(
    pairs.flatMap(([label, value, width]) => [
      { text: `${label} `, style: 'label' as const },
      { text: value.padEnd(width) },
    ]),
  );
}

export function narrow<V extends Value>(field: Field<V>, heading: string, width: number): Field<V> {
  return { ...field, heading, width };
}

export async function ask<T extends Table>(
  call: Call,
  answer: T,
  about: Table,
  where: readonly Condition[],
  limit?: number,
): Promise<RowOf<T>[]> {
  const { rows } = await call.read<Table>(answer, { where: [...parameters({ table: about.name }), ...where], limit });
  return rows.filter((row) => conforms(answer, row));
}

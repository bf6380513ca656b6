import { type Call, LineState } from '../../../classic/runtime/call.ts';
import { type Field, numberIn, type Row } from '../../../model/field.ts';
import { keyOf, type Table } from '../../../model/table.ts';
import { fieldOf } from './declaration.ts';

const SECONDS_IN: Readonly<Record<string, number>> = { '.R': 1, '.S': 1, '.M': 60, '.H': 3600 };
export const RATE_ARGUMENTS: readonly string[] = [...Object.keys(SECONDS_IN), '.D'];

interface CycleSample {
  readonly timeMs: number;
  readonly values: ReadonlyMap<string, number | null>;
}

/** A line's last two samples of a field. A cycle in which the clock has not moved repeats the result. */
const samples = new LineState<{ of: string; older?: CycleSample; newer?: CycleSample }>(() => ({ of: '' }));

export interface Changes {
  /** How to format them. */
  readonly field: Field;
  /** By the key of the row. An item that is new, or whose counter was reset, has none yet. */
  readonly values: ReadonlyMap<string, number | null>;
}

/** A field's change since this line's last cycle. The rate of a time is a percentage. */
export function changesSinceLastCycle(
  call: Call,
  argument: string,
  table: Table,
  id: string,
  rows: readonly Row[],
): Changes {
  const field = fieldOf(table, id);
  const { timeMs } = call.session.status;
  const of = `${table.name}.${id}`;
  const kept = samples.of(call.entry);
  const last = kept.of === of ? kept.newer : undefined;
  const older = last?.timeMs === timeMs ? kept.older : last && last.timeMs < timeMs ? last : undefined;
  const newer = { timeMs, values: new Map(rows.map((row) => [keyOf(table, row), numberIn(row, id)])) };
  samples.set(call.entry, { of, older, newer });

  const isTime = field.type === 'duration';
  const unit = SECONDS_IN[argument];
  const scale = unit === undefined || !older ? 1 : ((isTime ? 100 : unit) * 1000) / (timeMs - older.timeMs);
  const values = new Map<string, number | null>();
  for (const [key, now] of newer.values) {
    const then = older?.values.get(key);
    if (now === null) values.set(key, null);
    else if (typeof then === 'number' && (now >= then || !field.cumulative)) values.set(key, (now - then) * scale);
  }
  return { field: unit === undefined ? field : { ...field, type: isTime ? 'percent' : 'rate' }, values };
}

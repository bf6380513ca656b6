import type { Field } from '../display/frame.ts';
import { INFO_INPUT } from '../display/info-line.ts';
import type { Line } from '../display/styled.ts';

/** The longest answer to a hidden prompt. */
const HIDDEN_LENGTH = 64;

interface RowState {
  readonly row: number;
  readonly columns: number;
  /** The columns that have been typed in. */
  readonly touched: ReadonlySet<number> | undefined;
}

function fieldIn({ row, touched }: RowState, from: number, to: number, kind?: 'protected' | 'hidden'): Field {
  const isModified = touched !== undefined && [...touched].some((column) => column >= from && column < to);
  const [isProtected, isHidden] = [kind === 'protected', kind === 'hidden'];
  return { row, column: from, length: to - from, isProtected, isHidden, isModified };
}

/** A long entry runs on over the status fields, so the INFO-line is one field unless it takes a hidden answer. */
export function infoLineFields(state: RowState, isHidden: boolean): Field[] {
  const { from } = INFO_INPUT;
  if (!isHidden) return [fieldIn(state, from, state.columns)];
  const to = from + HIDDEN_LENGTH;
  return [fieldIn(state, from, to, 'hidden'), fieldIn(state, to, state.columns, 'protected')];
}

/** A command may be typed over any line. On a form, the text between and after the values is protected. */
export function fieldsOn(line: Line | undefined, state: RowState): Field[] {
  const { columns } = state;
  const inputs = line?.regions?.filter(({ input, from }) => input !== undefined && from < columns) ?? [];
  return [
    fieldIn(state, 0, inputs[0]?.from ?? columns),
    ...inputs.flatMap(({ from, to }, index) => [
      fieldIn(state, from, Math.min(to, columns)),
      fieldIn(state, to, inputs[index + 1]?.from ?? columns, 'protected'),
    ]),
  ].filter(({ length }) => length > 0);
}

export function isProtectedAt(fields: readonly Field[], column: number): boolean {
  return fields.some((field) => field.isProtected && column >= field.column && column < field.column + field.length);
}

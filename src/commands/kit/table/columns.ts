import { Refusal, suggestion } from '../../../base/errors.ts';
import { listed } from '../../../base/word-lists.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { Field } from '../../../model/field.ts';

const MAX_NAMES_LISTED = 6;

export interface Column {
  readonly id: string;
  readonly field: Field;
  readonly heading: string;
  /** `usual` is always shown, `wide` where there is room, and `other` only after scrolling sideways. */
  readonly place: 'usual' | 'wide' | 'other';
  /** Set on a column that names its row, and so stays in view while the others scroll. */
  readonly isKey: boolean;
  /** The filter keywords that stand for it. */
  readonly keywords: readonly string[];
}

function squeezed(name: string): string {
  return name.toUpperCase().replace(/[\s_-]/g, '');
}

function isDeclared({ place }: Column): boolean {
  return place !== 'other';
}

/** Where a name fits two columns, the earlier kind of name decides. */
const NAMES: readonly ((column: Column) => readonly (string | undefined)[])[] = [
  (column) => (isDeclared(column) ? [column.heading] : []),
  ({ id }) => [id],
  ({ keywords }) => keywords,
  ({ heading, field }) => [heading, field.heading, field.label, field.storedAs],
];

/** The column with exactly this heading, id or keyword, whatever the letter case and the blanks. `#id` is only an id. */
export function columnCalled(columns: readonly Column[], name: string): Column | undefined {
  if (name.startsWith('#') && columns.some(({ id }) => id === name.slice(1)))
    return columns.find(({ id }) => id === name.slice(1));
  // An id as JSON spells it comes first, unless it is a plain word that a column in view may have as its heading.
  const byId = columns.find((column) => column.id === name && (isDeclared(column) || /[A-Z]/.test(name)));
  if (byId) return byId;
  const wanted = squeezed(name);
  for (const namesOf of NAMES) {
    const found = columns.find((column) => namesOf(column).some((each) => each && squeezed(each) === wanted));
    if (found) return found;
  }
  return undefined;
}

/** The shortest way to type a column that means no other. */
export function typedName(columns: readonly Column[], column: Column): string {
  const heading = column.heading.replaceAll(' ', '');
  return columnCalled(columns, heading) === column && !/[<>=!^,"']/.test(heading) ? heading : column.id;
}

/** Like `columnCalled`, but the start of a name is enough. Throws `Refusal` unless it means one column. */
export function columnNamed(columns: readonly Column[], name: string, command: string): Column {
  const exact = columnCalled(columns, name);
  if (exact) return exact;
  const start = squeezed(name);
  const begun = columns.filter(({ id, heading }) => start && [id, heading].some((n) => squeezed(n).startsWith(start)));
  const choices = begun.some(isDeclared) ? begun.filter(isDeclared) : begun;
  const namesOf = (some: readonly Column[]): string[] => some.map((column) => typedName(columns, column));
  const [only, another] = choices;
  if (only && !another) return only;
  if (only) throw new Refusal(`${quoted(name)} could be ${listed(namesOf(choices.slice(0, MAX_NAMES_LISTED)), 'or')}.`);
  const advice =
    suggestion(name, [...namesOf(columns), ...columns.map(({ id }) => id)]) ||
    ` It has ${namesOf(columns.filter(isDeclared)).join(', ')}; /COLUMNS lists all.`;
  throw new Refusal(`${command} has no column ${quoted(name)}.${advice}`);
}

import { Refusal } from '../../../base/errors.ts';
import type { Subject } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { objectNames } from '../../../model/db2/object-analysis.ts';
import type { Row } from '../../../model/field.ts';
import { comparing } from '../../../model/query.ts';
import { defineTable, idsOf, type Table } from '../../../model/table.ts';
import { writeKnownPairs } from '../../kit/layout/detail.ts';

/** The names that lead from a volume or a database down to a data set. */
export type ObjectPathStep = keyof typeof objectNames;

const KIND = 'OBJECT';
const STEPS = idsOf(objectNames);
const names = defineTable({
  name: 'objectNames',
  help: 'The path to a storage object.',
  fields: objectNames,
});

export function subjectAt(row: Row, steps: readonly ObjectPathStep[], code?: string): Subject {
  const id = STEPS.map((step) => (steps.includes(step) ? row[step] : '')).join('/');
  return { kind: KIND, id, name: steps.map((step) => row[step]).join('.'), code };
}

export function usageOf(name: string, steps: readonly ObjectPathStep[]): string {
  return steps.length === 0 ? name : `${name} [${steps.map((step) => (step === 'number' ? 'dsn' : step)).join('.')}]`;
}

function askedFor(call: Call, steps: readonly ObjectPathStep[]): (string | undefined)[] {
  const typed = call.operands
    .toUpperCase()
    .split(/[\s.]+/)
    .filter(Boolean);
  const name = call.command?.name ?? '';
  if (typed.length > steps.length) throw new Refusal(`Too many names. Write ${usageOf(name, steps)}.`);
  if (typed.length > 0) return typed.map((word, at) => (steps[at] === 'number' ? word.replace(/^0+(?=\d)/, '') : word));
  const zoomed = call.session.page.subjects.get(KIND)?.id.split('/') ?? [];
  return steps.map((step) => zoomed[STEPS.indexOf(step)] || undefined);
}

interface ObjectPath {
  readonly names: Row;
  has(row: Row): boolean;
}

/** The path typed or zoomed on, completed from the busiest row. */
export function placeOf(call: Call, steps: readonly ObjectPathStep[], rows: readonly Row[]): ObjectPath {
  const asked = askedFor(call, steps);
  const isAt = (row: Row, words: readonly unknown[]): boolean =>
    steps.every((step, at) => words[at] === undefined || String(row[step]) === String(words[at]));
  const busiest = comparing(['ios', 'getpages', 'extents'].map((field) => ({ field, descending: true })));
  const [first] = rows.filter((row) => isAt(row, asked)).sort(busiest);
  const words = steps.map((step, at) => first?.[step] ?? asked[at]);
  return { names: Object.fromEntries(steps.map((step, at) => [step, words[at]])), has: (row) => isAt(row, words) };
}

export function writePlace(call: Call, place: ObjectPath): void {
  writeKnownPairs<Table>(call, names, place.names, STEPS);
}

import * as v from 'valibot';
import type { Field, FieldType } from '../model/field.ts';
import type { Table } from '../model/table.ts';

const TYPES: readonly FieldType[] = [
  'text',
  'flag',
  'code',
  'count',
  'duration',
  'percent',
  'rate',
  'ratio',
  'bytes',
  'time',
];

/** Rows are plain objects, so a field cannot have a name that every object has. */
const name = v.pipe(
  v.string(),
  v.maxLength(64),
  v.check((id) => !(id in {})),
);

/** A stored table's schema, so that a release with other fields can read it. */
export const tableShape = v.object({
  name,
  key: v.array(name),
  age: v.optional(name),
  log: v.optional(name),
  /** Each has its id, its type, and a 1 if it is a counter. */
  fields: v.pipe(v.array(v.tuple([name, v.string(), v.optional(v.number())])), v.maxLength(2000)),
});

export function shapeOf({ name, key, age, log, fields }: Table): unknown {
  const listed = Object.entries(fields).map(([id, { type, cumulative }]) => (cumulative ? [id, type, 1] : [id, type]));
  return { name, key, age, log, fields: listed };
}

export function tableOf({ fields, ...rest }: v.InferOutput<typeof tableShape>): Table {
  const declared = fields.map(([id, stored, counts]): [string, Field] => {
    const type = TYPES.find((known) => known === stored) ?? 'ratio';
    return [id, { type, heading: id, help: '', cumulative: counts === 1 }];
  });
  return { ...rest, help: '', fields: Object.fromEntries(declared) };
}

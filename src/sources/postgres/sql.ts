// Builds a statement together with the schema of its rows. No statement may lock a user's object.
import * as v from 'valibot';
import { asBytes } from './server-text.ts';

/** Marks our statements, so that they can be left out of pg_stat_statements. */
export const OURS = '/* infoline */';
export const LONGEST_QUERY_BYTES = 65_536;

export interface SqlQuery<Row> {
  readonly sql: string;
  readonly row: v.GenericSchema<unknown, Row>;
}

type QueryColumn<Value> = readonly [sql: string, schema: v.GenericSchema<unknown, Value>];
type Columns<Row> = { readonly [Name in keyof Row]: QueryColumn<Row[Name]> };

export const number = (sql: string): QueryColumn<number> => [`(${sql})::float8`, v.number()];
export const text = (sql: string): QueryColumn<string> => [`(${sql})::text`, v.string()];
export const flag = (sql: string): QueryColumn<boolean> => [sql, v.boolean()];
export const bytes = (sql: string, limit?: number): QueryColumn<string> => [asBytes(sql, limit), v.string()];
export const orNull = <Value>([sql, schema]: QueryColumn<Value>): QueryColumn<Value | null> => [
  sql,
  v.nullable(schema),
];
export const oid = (sql: string): QueryColumn<number> => number(`${sql}::int8`);
export const age = (sql: string): QueryColumn<number | null> =>
  orNull(number(`date_part('epoch', clock_timestamp() - ${sql})`));

export function select<Row>(columns: Columns<Row>, rest = ''): SqlQuery<Row> {
  const entries = Object.entries<QueryColumn<unknown>>(columns);
  const shape = v.object(Object.fromEntries(entries.map(([name, [, schema]]) => [name, schema])));
  return {
    sql: `select ${OURS} ${entries.map(([name, [sql]]) => `${sql} as "${name}"`).join(', ')} ${rest}`,
    row: v.custom<Row>((row) => v.is(shape, row), 'the server sent a row of an unexpected form'),
  };
}

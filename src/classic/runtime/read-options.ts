import type { Field, Row, Value } from '../../model/field.ts';
import type { Condition, Ordering, Query, RowSelection } from '../../model/query.ts';
import { storedQuery } from '../../model/stored-ids.ts';
import type { FieldId, RowOf, Table } from '../../model/table.ts';

export type ConditionOn<T extends Table> = Condition & { readonly field: FieldId<T> };

/** Values that rows must have, or a list of conditions. */
export type Where<T extends Table> = RowOf<T> | readonly ConditionOn<T>[];

/** A field to sort by; a leading minus sorts it descending. */
export type SortBy<T extends Table> = FieldId<T> | `-${FieldId<T>}`;

/** A query whose field ids the compiler checks. */
export interface ReadOptions<T extends Table> {
  readonly fields?: readonly FieldId<T>[];
  readonly where?: Where<T>;
  readonly sort?: readonly SortBy<T>[];
  readonly limit?: number;
  readonly within?: { readonly field: FieldId<T>; readonly equals: string; readonly of: RowSelection };
  readonly sum?: readonly FieldId<T>[];
}

export function conditionsOf<T extends Table>(where: Where<T> = []): readonly ConditionOn<T>[] {
  if (Array.isArray(where)) return where;
  return Object.entries(where).map(([field, value]: [string, Value | undefined]) => ({
    field,
    is: '=',
    value: value ?? null,
  }));
}

export function orderingOf(by: string): Ordering {
  return by.startsWith('-') ? { field: by.slice(1), descending: true } : { field: by };
}

export function queryOf<T extends Table>(table: T, { where, sort, ...rest }: ReadOptions<T>): Query {
  return storedQuery(table, { table: table.name, where: conditionsOf(where), sort: sort?.map(orderingOf), ...rest });
}

function typeOf({ type }: Field): string {
  return type === 'text' ? 'string' : type === 'flag' ? 'boolean' : 'number';
}

/** Whether each value has its field's type. Fields that this release does not know are accepted. */
export function conforms<T extends Table>(table: T, row: Row): row is RowOf<T> {
  for (const id in row) {
    const field = table.fields[id];
    if (field && row[id] !== null && row[id] !== undefined && typeof row[id] !== typeOf(field)) return false;
  }
  return true;
}

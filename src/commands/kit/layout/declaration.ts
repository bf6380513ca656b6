import type { Command } from '../../../classic/language/command.ts';
import type { Field } from '../../../model/field.ts';
import type { FieldId, Table } from '../../../model/table.ts';

/** The part of a command that a layout's caller declares. */
export type CommandDeclaration = Omit<Command, 'run' | 'kind' | 'group' | 'explains'> & Partial<Pick<Command, 'kind'>>;

export function fieldOf<T extends Table>(table: T, id: FieldId<T>): Field {
  const field = table.fields[id];
  if (!field) throw new Error(`${table.name} has no field ${id}`);
  return field;
}

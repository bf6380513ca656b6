import { Refusal } from '../../../base/errors.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ConditionOn } from '../../../classic/runtime/read-options.ts';
import type { FieldId, Table } from '../../../model/table.ts';
import { fieldOf } from '../layout/declaration.ts';

/** A detail command's subject: its operand, or else the row that the user zoomed on. */
export function subjectOf(call: Call, kind: string): string | undefined {
  return call.operands.trim() || call.session.page.subjects.get(kind)?.id;
}

/** Keeps the rows that are that subject; all of them if there is none. What is typed may hold * and ?. */
export function whereSubject<T extends Table>(call: Call, kind: string, table: T, field: FieldId<T>): ConditionOn<T>[] {
  const subject = subjectOf(call, kind);
  if (subject === undefined) return [];
  if (fieldOf(table, field).type === 'text')
    return [{ field, is: call.operands.trim() ? 'like' : '=', value: subject }];
  if (!/^\d{1,15}$/.test(subject)) throw new Refusal(`${call.command?.name} takes a number, not "${subject}".`);
  return [{ field, is: '=', value: Number(subject) }];
}

/** What the user zoomed on, but only on a screen that is the zoom for this kind of subject. */
export function zoomedHere({ session: { page } }: Call, kind: string): string | undefined {
  return page.space.header.ZOOM?.split(',').includes(kind) ? page.subjects.get(kind)?.id : undefined;
}

import type { Command } from '../../../classic/language/command.ts';
import type { FieldId, Table } from '../../../model/table.ts';
import { immediate } from '../groups.ts';
import { explainGrid, inlinePairs } from './detail.ts';

interface Vitals<T extends Table> extends Pick<Command, 'name' | 'help'> {
  readonly from: T;
  readonly fields: readonly FieldId<T>[];
}

export function vitalsCommand<T extends Table>({ name, help, from, fields }: Vitals<T>): Command {
  return immediate('system', {
    name,
    ours: true,
    help,
    reads: [from],
    explains: explainGrid(from, [fields]),
    async run(call) {
      const { rows } = await call.read(from, { fields });
      call.report(fields, rows);
      call.beside([{ text: ' ' }, ...inlinePairs(call, from, rows[0] ?? {}, fields)]);
    },
  });
}

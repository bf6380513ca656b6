import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { Table } from '../../../model/table.ts';
import { GROUPS, type GroupId } from '../groups.ts';
import { refuseOperands } from '../operands/words.ts';
import type { TableLayout } from '../table/layout.ts';
import { showTable } from '../table/list.ts';
import { type CommandDeclaration, fieldOf } from './declaration.ts';

export { fieldsOf, type TableLayout } from '../table/layout.ts';
export {
  chosenOrder,
  fieldsInUse,
  isRearranged,
  readTable,
  roomForRows,
  showTable,
  writeList,
  writeTable,
} from '../table/list.ts';

export function explainColumns<T extends Table>(layout: TableLayout<T>): NonNullable<Command['explains']> {
  return [...layout.columns, ...(layout.wide ?? [])].map((id) => {
    const { heading, help } = fieldOf(layout.from, id);
    return { title: layout.headings?.[id] ?? heading, text: help };
  });
}

/** A command that is one table. `reading` adds what depends on the call, such as its operands or its major. */
export function tableCommand<T extends Table>(
  group: GroupId,
  declaration: CommandDeclaration &
    TableLayout<T> &
    Pick<ReadOptions<T>, 'where' | 'sort' | 'limit'> & { readonly reading?: (call: Call) => ReadOptions<T> },
): Command {
  const { from, where, sort, limit, reading, reads = [] } = declaration;
  return {
    kind: declaration.majors ? 'minor' : 'major',
    group: GROUPS[group],
    ...declaration,
    reads: [from, ...reads],
    explains: explainColumns(declaration),
    run(call) {
      if (!reading) refuseOperands(call);
      return showTable(call, declaration, { where, sort, limit, ...reading?.(call) });
    },
  };
}

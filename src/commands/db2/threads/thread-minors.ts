import type { Command } from '../../../classic/language/command.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import { threads } from '../../../model/db2/threads.ts';
import type { FieldId, Table } from '../../../model/table.ts';
import { explainGrid, fieldsIn, type Grid, writeDetail } from '../../kit/layout/detail.ts';
import { explainColumns, readTable, type TableLayout } from '../../kit/layout/table.ts';
import { ofChosenThread, threadMinor } from './chosen-thread.ts';

/** A minor that is a grid of the thread's own fields. `only` keeps it to the threads that have a value for `needs`. */
export function gridMinor(
  name: string,
  help: string,
  grid: Grid<typeof threads>,
  only?: { readonly needs: FieldId<typeof threads>; readonly otherwise: string },
): Command {
  const fields = fieldsIn(grid);
  return threadMinor({
    name,
    help,
    fields: only ? [only.needs, ...fields] : fields,
    explains: explainGrid(threads, grid),
    show: (call) => (thread) => {
      call.report(fields, [thread]);
      if (only && !thread[only.needs]) call.comment(only.otherwise);
      else writeDetail(call, threads, thread, grid);
    },
  });
}

/** A minor that lists the rows of another table that belong to the thread. */
export function tableMinor<T extends Table>(
  name: string,
  help: string,
  layout: TableLayout<T>,
  field: FieldId<T>,
  sort: ReadOptions<T>['sort'],
): Command {
  return threadMinor({
    name,
    help,
    fields: ['id'],
    reads: [layout.from],
    explains: explainColumns(layout),
    show: (call) => readTable(call, layout, { sort, ...ofChosenThread(call, field) }),
  });
}

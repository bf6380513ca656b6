import { fit, showable } from '../../../classic/display/cells.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { threads } from '../../../model/db2/threads.ts';
import { GROUPS } from '../groups.ts';
import { explainColumns, roomForRows, type TableLayout, writeList } from '../layout/table.ts';
import { refuseOperands } from '../operands/words.ts';
import { blockingTrees, type TreeRow, type TreeThread, type treeRows } from './blocking-trees.ts';

const DEEPEST_INDENT = 6;

/** A command that shows the blocking trees, with `describe` putting a thread in the words of its kind of system. */
export function lockTreeCommand(
  layout: TableLayout<typeof treeRows>,
  describe: (thread: TreeThread) => { name: string; activity?: TreeThread['status'] },
): Command {
  const write = (call: Call, trees: TreeRow[][]): void => {
    const rows = trees.flat().map((row) => {
      const depth = row.depth ?? 0;
      const { name, activity } = describe(row);
      return {
        ...row,
        activity,
        branch: `${'  '.repeat(Math.min(DEEPEST_INDENT, Math.max(0, depth - 1)))}${depth > 0 ? '`- ' : ''}${name}`,
      };
    });
    writeList(call, layout, rows);
    const first = call.output.findLastIndex(({ heading }) => heading) + 1;
    for (const [index, root] of [...rows.slice(0, roomForRows(call)).entries()]
      .filter(([, row]) => row.depth === 0)
      .reverse()) {
      const story = `${root.blockers ? 'DEADLOCK. ' : ''}${root.sqlActive ? 'Running' : 'Last SQL'}: ${showable(root.sql ?? 'N/A')}`;
      call.write([{ text: `  ${fit(story, call.width - 2).trimEnd()}`, style: 'title' }], {
        regions: call.output[first + index]?.regions?.filter(({ zoom }) => zoom),
      });
      call.output.splice(first + index + 1, 0, ...call.output.splice(-1));
    }
  };
  return {
    name: 'LTRE',
    kind: 'major',
    group: GROUPS.locks,
    ours: true,
    help: 'The tree of who blocks whom, with each root blocker, its SQL, and the waiting that it causes.',
    reads: [threads],
    explains: explainColumns(layout),
    async run(call) {
      refuseOperands(call);
      const fields = [
        'id',
        'plan',
        'corrid',
        'authid',
        'connid',
        'status',
        'blockers',
        'lockWait',
        'waitType',
        'waitLevel',
        'waitResource',
        'sql',
        'sqlActive',
        'unitOfWorkAge',
      ] as const;
      const { rows } = await call.read(threads, { fields, where: { inConflict: true }, sort: ['-lockWait'] });
      write(call, blockingTrees(rows));
    },
  };
}

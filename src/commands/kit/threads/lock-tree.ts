import { fit, showable } from '../../../classic/display/cells.ts';
import type { Command } from '../../../classic/language/command.ts';
import { conforms } from '../../../classic/runtime/read-options.ts';
import { sessions } from '../../../model/common/sessions.ts';
import type { Row } from '../../../model/field.ts';
import type { Table } from '../../../model/table.ts';
import { major } from '../groups.ts';
import { explainColumns, fieldsInUse, fieldsOf, isRearranged, type TableLayout, writeList } from '../layout/table.ts';
import { blockingTrees, type TreeThread, treeFields } from './blocking-trees.ts';

const DEEPEST_INDENT = 6;
const NEEDED = [
  'id',
  'name',
  'application',
  'status',
  'blockers',
  'lockWait',
  'waitType',
  'waitMode',
  'waitResource',
  'query',
  'queryActive',
];

/**
 * LTRE over a system's sessions, extended with `treeFields`. `describe` gives a session's `branch`, and any field to
 * replace. With `readsAll`, it needs only `blockers` of the source, and not `inConflict`.
 */
export function lockTreeCommand<T extends Table>(
  declared: TableLayout<T> & { readonly readsAll?: boolean },
  describe: (session: TreeThread) => Row & { branch: string },
): Command {
  const layout = { ...declared, keys: declared.columns.slice(0, 2), readsOnDemand: true };
  const fields = [...NEEDED, ...fieldsOf(layout).filter((id) => !(id in treeFields))];
  const where = layout.readsAll ? {} : { inConflict: true };
  return major('locks', {
    name: 'LTRE',
    ours: true,
    help: 'The blocking tree: each root blocker, its SQL, its waiters and their wait time.',
    reads: [sessions],
    explains: explainColumns(layout),
    async run(call) {
      const wanted = [...new Set([...fields, ...fieldsInUse(call, layout).filter((id) => !(id in treeFields))])];
      const read = await call.read<Table>(sessions, { fields: wanted, where, sort: ['-lockWait'] });
      const found = read.rows.filter((row) => conforms(sessions, row));
      if (layout.readsAll && found.length > 0 && found.every(({ blockers }) => blockers === null))
        call.couldNotCheck({ what: 'lock waits', reason: 'This source does not report blockers.' });
      const trees = blockingTrees(found).filter((tree) => !layout.readsAll || tree.length > 1 || tree[0]?.blockers);
      // Filtered or sorted, a row is not below its blocker, so it is not indented.
      const isFlat = isRearranged(call, layout);
      const rows = trees.flat().map((row) => {
        const depth = isFlat ? 0 : (row.depth ?? 0);
        const described = describe(row);
        const indent = depth > 0 ? `${'  '.repeat(Math.min(DEEPEST_INDENT, depth - 1))}\`- ` : '';
        return { ...row, ...described, branch: indent + described.branch };
      });
      const listed: readonly Row[] = rows;
      const drawn = writeList(
        call,
        layout,
        listed.filter((row) => conforms(layout.from, row)),
      );
      const roots = new Map<Row, TreeThread>(rows.filter(({ depth }) => depth === 0).map((row) => [row, row]));
      const first = call.output.findLastIndex(({ heading }) => heading) + 1;
      for (const [index, row] of [...drawn.entries()].reverse()) {
        const root = roots.get(row);
        if (!root) continue;
        const sql = `${root.blockers ? 'DEADLOCK. ' : ''}${root.queryActive ? 'Running' : 'Last SQL'}: ${showable(root.query ?? 'N/A')}`;
        call.write([{ text: `  ${fit(sql, call.width - 2).trimEnd()}`, style: 'title' }], {
          regions: call.output[first + index]?.regions?.filter(({ zoom }) => zoom),
        });
        call.output.splice(first + index + 1, 0, ...call.output.splice(-1));
      }
    },
  });
}

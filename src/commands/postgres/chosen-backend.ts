import type { Command } from '../../classic/language/command.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { queryOf, type ReadOptions } from '../../classic/runtime/read-options.ts';
import { backends } from '../../model/postgres/backends.ts';
import type { RowSelection } from '../../model/query.ts';
import { reportOf } from '../../model/stored-ids.ts';
import type { FieldId } from '../../model/table.ts';
import { major } from '../kit/groups.ts';
import { writeInlinePairs } from '../kit/layout/detail.ts';
import { type PlanMinor, planLineOf, planMinor, zoomedThread } from '../kit/threads/plan-line.ts';
import { withNotices } from './notices.ts';

type Backends = typeof backends;

const IDENTITY: readonly (readonly FieldId<Backends>[])[] = [
  ['name', 'database', 'user'],
  ['application', 'client', 'backendType'],
];

/** How to find the backend of a PLAN line, from that line or from one of its minors. */
export function chosenBackend(call: Call): ReadOptions<Backends> {
  const plan = planLineOf(call);
  const zoomed = zoomedThread(plan);
  if (zoomed) return { where: { id: zoomed.id }, limit: 1 };
  if (/^\d{1,9}$/.test(plan.operands)) return { where: { pid: Number(plan.operands) }, limit: 1 };
  const where = [{ field: 'application', is: 'like', value: plan.operands || '*' }] as const;
  return { where, sort: ['idle', 'parallel', '-elapsed'], limit: 1 };
}

/** Keeps the rows of a table that belong to the chosen backend. */
export function ofChosenBackend<Id extends string>(
  call: Call,
  field: Id,
  equals: FieldId<Backends> = 'id',
): { within: { field: Id; equals: string; of: RowSelection } } {
  return { within: { field, equals, of: queryOf(backends, chosenBackend(call)) } };
}

export function backendMinor(declaration: PlanMinor<Backends>): Command {
  return planMinor(backends, chosenBackend, { system: 'postgres', ...declaration });
}

function notFoundMessage(call: Call): string {
  const zoomed = zoomedThread(call);
  if (zoomed) return `That backend (${zoomed.name}) has ended.`;
  return call.operands ? `No backend has the PID or the application name ${call.operands}.` : 'There are no backends.';
}

export const plan: Command = withNotices(
  ['activity'],
  major('threads', {
    name: 'PLAN',
    help: 'Selects one backend, for its minors to show in detail.',
    usage: 'PLAN [pid | application]',
    more: [
      'After a zoom it is the selected backend, until that ends. An application name may contain * and ?, and selects the backend with the oldest transaction.',
    ],
    reads: [backends],
    async run(call) {
      const fields = ['id', 'pid', ...IDENTITY.flat()] as const;
      const { rows, total } = await call.read(backends, { ...chosenBackend(call), fields });
      call.report(...reportOf(backends, fields, rows));
      const [backend] = rows;
      if (!backend) return call.paragraph(notFoundMessage(call), 'warning');
      for (const ids of IDENTITY) writeInlinePairs(call, backends, backend, ids);
      if (total > 1) call.comment(`This is the oldest of ${total} backends. Zoom on a list to choose another.`);
    },
  }),
);

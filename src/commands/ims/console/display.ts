import { Refusal } from '../../../base/errors.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { imsSystem } from '../../../model/ims/system.ts';
import { matchesPattern } from '../../../model/query.ts';
import type { RowOf, Table } from '../../../model/table.ts';
import { writeTable } from '../../kit/layout/table.ts';
import * as lists from '../lists.ts';
import { allowOnly, type ImsKeyword, type OperatorCommand } from './syntax.ts';

const subsystemList: lists.List<typeof imsSystem> = {
  from: imsSystem,
  item: 'db2',
  only: [{ field: 'db2', is: '!=', value: null }],
  columns: ['db2', 'db2Status', 'db2Threads'],
  empty: 'IMS is not attached to Db2.',
};

/** One kind of resource, as /DISPLAY shows it. */
interface ResourceDisplay {
  readonly table: string;
  named(call: Call, subject: ImsKeyword, patterns: readonly string[]): Promise<void>;
  /** Resolves to a writer of the stopped ones, if any. */
  stopped(call: Call): Promise<(() => void) | undefined>;
}

function displayOf<T extends Table>(list: lists.List<T>): ResourceDisplay {
  const read = async (call: Call): Promise<readonly RowOf<T>[]> =>
    (await call.read(list.from, { where: list.only, sort: list.sort })).rows;
  return {
    table: list.from.name,
    async named(call, subject, patterns) {
      const rows = await read(call);
      const matching = (pattern: string): RowOf<T>[] =>
        rows.filter((row) => matchesPattern(pattern, String(row[list.item])) || row.id === Number(pattern));
      const unknown = patterns.find((pattern) => matching(pattern).length === 0);
      if (unknown !== undefined) throw new Refusal(`There is no ${subject} ${unknown.slice(0, 12)}.`);
      writeTable(call, list, patterns.length === 0 ? rows : [...new Set(patterns.flatMap(matching))]);
    },
    async stopped(call) {
      const rows = (await read(call)).filter((row) => (row.status ?? row.db2Status) === 'STOPPED');
      return rows.length > 0 ? () => writeTable(call, list, rows) : undefined;
    },
  };
}

const STOPPABLE = {
  TRAN: displayOf(lists.transactionList),
  PROGRAM: displayOf(lists.psbList),
  DATABASE: displayOf(lists.databaseList),
  CLASS: displayOf(lists.classList),
  LTERM: displayOf(lists.terminalList),
  REGION: displayOf(lists.regionList),
  SUBSYS: displayOf(subsystemList),
};

const DISPLAYS: Partial<Record<ImsKeyword, ResourceDisplay>> = {
  ...STOPPABLE,
  ACTIVE: STOPPABLE.REGION,
  QUEUE: displayOf(lists.queueList),
  POOL: displayOf(lists.poolList),
};

function isOffered({ session }: Call, { table }: ResourceDisplay): boolean {
  return session.connection.description.tables.includes(table);
}

async function displayStopped(call: Call): Promise<void> {
  const offered = Object.values(STOPPABLE).filter((each) => isOffered(call, each));
  const writers = await Promise.all(offered.map((each) => each.stopped(call)));
  for (const write of writers) write?.();
  if (!writers.some(Boolean)) call.allClear('Nothing is stopped.');
}

/** /DISPLAY only reads, so it runs in every cycle. */
export function display(call: Call, command: OperatorCommand): Promise<void> {
  const { subject, clauses } = command;
  // As in /DISPLAY ACTIVE REGION 3 and /DISPLAY QUEUE TRAN PAY1.
  const names = [command.names, ...clauses.values()].flat();
  allowOnly(
    command,
    ...(subject === 'ACTIVE' ? (['REGION'] as const) : subject === 'QUEUE' ? (['TRAN'] as const) : []),
  );
  if (subject === 'STATUS') {
    if (names.length > 0)
      throw new Refusal(`/DISPLAY STATUS takes nothing after it, and lists all that is stopped. Remove ${names[0]}.`);
    return displayStopped(call);
  }
  const chosen = DISPLAYS[subject];
  if (chosen === undefined) throw new Refusal(`/DISPLAY takes ${Object.keys(DISPLAYS).join(', ')} or STATUS.`);
  if (!isOffered(call, chosen)) throw new Refusal(`A DBCTL system has no ${subject} to display.`);
  const other = names.includes('ALL') ? names.find((name) => name !== 'ALL') : undefined;
  if (other !== undefined) throw new Refusal(`ALL stands alone. Remove it, or ${other}.`);
  return chosen.named(
    call,
    subject,
    names.filter((name) => name !== 'ALL'),
  );
}

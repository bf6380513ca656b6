import type { SessionContext } from '../../../classic/runtime/context.ts';
import { historyContents, pastEntries, pastIntervals } from '../../../model/common/history.ts';
import { pastValues } from '../../../model/common/past-values.ts';
import { declaredTables } from '../../../model/registry.ts';
import type { Table } from '../../../model/table.ts';

/** History query tables, which have no history of their own. */
const ANSWERS = [pastValues, pastIntervals, pastEntries, historyContents].map(({ name }) => name);

/** The tables of this source that history keeps. */
export function tablesWithHistory({ connection: { description } }: SessionContext): Table[] {
  return declaredTables(description.systems)
    .filter(({ name, log, unrecorded }) => !log && !unrecorded && !ANSWERS.includes(name))
    .filter(({ name }) => description.tables.includes(name))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

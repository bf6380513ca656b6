import type { SessionContext } from '../../../classic/runtime/context.ts';
import { historyContents, pastEntries, pastIntervals } from '../../../model/common/history.ts';
import { pastValues } from '../../../model/common/past-values.ts';
import { rtaRecent } from '../../../model/common/rta.ts';
import type { Table } from '../../../model/table.ts';
import { machine, volumes } from '../../../model/zos/machine.ts';

/** Tables that can be plotted even if no command declares that it reads them. */
const UNDISPLAYED: readonly Table[] = [machine, volumes, rtaRecent];

/** These are answers about the past, and have none of their own. */
const ANSWERS = [pastValues, pastIntervals, pastEntries, historyContents].map(({ name }) => name);

/** The tables of this source that have a past, with every field that some command's declaration of them has. */
export function tablesWithHistory({ registry, connection: { description } }: SessionContext): Table[] {
  const tables = new Map<string, Table>();
  const commands = registry.commands.filter(
    ({ system }) => system === undefined || description.systems.some(({ kind }) => kind === system),
  );
  for (const table of new Set([...UNDISPLAYED, ...commands.flatMap(({ reads }) => reads ?? [])]))
    tables.set(table.name, { ...table, fields: { ...tables.get(table.name)?.fields, ...table.fields } });
  return [...tables.values()]
    .filter(({ name, log, unrecorded }) => !log && !unrecorded && !ANSWERS.includes(name))
    .filter(({ name }) => description.tables.includes(name))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

import { features } from '../../commands/index.ts';
import { classicNames } from '../../commands/unbuilt.ts';
import type { CommandCatalog } from '../../engine/access/policy.ts';
import { EXCEPTIONS } from '../../model/all-exceptions.ts';

const commands = features.flatMap((feature) => feature.commands);

/** For each table, those whose data it repeats. The tables of a recording do not say so themselves. */
export function repeatedTables(): Map<string, readonly string[]> {
  const tables = [...commands.flatMap(({ reads = [] }) => reads), ...EXCEPTIONS.map(({ table }) => table)];
  return new Map(tables.flatMap(({ name, repeats }) => (repeats ? [[name, repeats]] : [])));
}

/** Every command, with the tables and actions that it stands on. */
export const commandCatalog: CommandCatalog = {
  commands: commands.map(({ name, aliases = [], kind, majors = [], reads = [], acts = [] }) => ({
    name,
    aliases,
    kind,
    majors,
    reads: reads.map((table) => table.name),
    acts,
  })),
  unbuilt: classicNames,
};

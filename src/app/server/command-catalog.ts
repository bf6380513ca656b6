import { features } from '../../commands/index.ts';
import { classicNames } from '../../commands/unbuilt.ts';
import type { CommandCatalog } from '../../engine/access/policy.ts';
import { declaredTables } from '../../model/registry.ts';

const commands = features.flatMap((feature) => feature.commands);

/** For each table, those whose data it repeats. The tables of a recording do not say so themselves. */
export function repeatedTables(): Map<string, readonly string[]> {
  return new Map(declaredTables().flatMap(({ name, repeats }) => (repeats ? [[name, repeats]] : [])));
}

/** Every command, with the tables and actions that it uses. */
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

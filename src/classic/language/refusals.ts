import { largest } from '../../base/totals.ts';
import { securityCheckFailed } from '../../model/common/access.ts';
import type { Authorization, Description, Requirement } from '../../model/service.ts';
import { can } from '../../model/source.ts';
import type { CommandInfo } from './command-info.ts';
import type { Registry } from './registry.ts';

/** An action needs the level that the security table gives the commands that use it, or else its own. */
function levelFor({ acts = [] }: CommandInfo, { rules }: Authorization, registry: Registry): Requirement {
  const levels = acts.flatMap((action) => {
    const usesIt = (command: CommandInfo): boolean => command.acts?.some(({ name }) => name === action.name) ?? false;
    const own = rules.filter(({ name, minor }) =>
      registry.all(name).some((command) => minor === (command.kind === 'minor') && usesIt(command)),
    );
    return own.length > 0 ? own.map(({ level }) => level) : [action.level];
  });
  return largest(levels, (level) => level) ?? 0;
}

/** Why an engine would refuse a command's actions, although its description lists them. */
export function whyRefused(command: CommandInfo, description: Description, registry: Registry): string | undefined {
  if (can(description, 'seekable')) return 'This is a recording, which is read-only. The action needs a live system.';
  const { clearance } = description;
  const needed = clearance ? levelFor(command, clearance, registry) : 0;
  return clearance && clearance.level < needed ? securityCheckFailed(needed) : undefined;
}

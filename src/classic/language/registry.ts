import type { Description } from '../../model/service.ts';
import type { SystemKind } from '../../model/source.ts';
import type { CommandInfo } from './command-info.ts';

/** Whether an engine has everything that a command needs. */
export function isOffered(
  { reads = [], acts = [], actionsOptional }: CommandInfo,
  { tables, actions }: Description,
): boolean {
  return (
    reads.every(({ name }) => tables.includes(name)) &&
    (actionsOptional || acts.every(({ name }) => actions.includes(name)))
  );
}

/** Every command, by name. Help, the listings and the reference all derive from it. */
export class Registry<C extends CommandInfo = CommandInfo> {
  private readonly byName = new Map<string, C[]>();

  constructor(
    readonly commands: readonly C[],
    /** Names in Classic's manuals that have no command here. */
    readonly unbuilt: ReadonlySet<string> = new Set(),
  ) {
    for (const command of commands) {
      for (const name of [command.name, ...(command.aliases ?? [])]) {
        const others = this.byName.get(name) ?? [];
        const clashes = (other: C): boolean =>
          other.system === command.system &&
          (command.majors ? command.majors.some((major) => other.majors?.includes(major)) : !other.majors);
        if (others.some(clashes)) throw new Error(`${name} is declared twice`);
        this.byName.set(name, [...others, command]);
      }
    }
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  /** Every declaration of a name. */
  all(name: string): readonly C[] {
    return this.byName.get(name) ?? [];
  }

  /** The command that a name means on this kind of system, below this major. A minor of that major comes first. */
  find(name: string, system: SystemKind, major?: CommandInfo): C | undefined {
    const rank = (command: C): number => {
      const place = command.majors ? (major && command.majors.includes(major.name) ? 0 : 6) : 3;
      const own = command.system === system || command.alsoOn?.includes(system);
      return place + (own ? 0 : command.system === undefined ? 1 : 2);
    };
    return this.all(name).toSorted((a, b) => rank(a) - rank(b))[0];
  }

  minorsOf(major: CommandInfo, system: SystemKind): C[] {
    return this.commands.filter(
      (minor) => minor.majors?.includes(major.name) && this.find(minor.name, system, major) === minor,
    );
  }
}

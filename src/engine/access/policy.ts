import type { SecurityLevel } from '../../model/action.ts';
import { type CommandRule, DISABLED, type Requirement } from '../../model/service.ts';
import type { Protection, SecurityTable } from './security-table.ts';

export interface CommandUse {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly kind: 'info-line' | 'major' | 'minor' | 'immediate';
  readonly majors: readonly string[];
  readonly reads: readonly string[];
  readonly acts: readonly { readonly name: string; readonly level: SecurityLevel }[];
}

export interface CommandCatalog {
  readonly commands: readonly CommandUse[];
  /** Classic commands that are not implemented. */
  readonly unbuilt: ReadonlySet<string>;
}

export function highest<Some extends Requirement>(levels: readonly Some[]): Some | 0 {
  return levels.toSorted().at(-1) ?? 0;
}

function lowest(levels: readonly Requirement[]): Requirement {
  return levels.toSorted()[0] ?? 0;
}

export function defaultLevelOf({ acts }: CommandUse): Requirement {
  return highest(acts.map(({ level }) => level));
}

/** Maps the security table's commands to tables and actions, so that a client cannot skip a command's check. */
export class Policy {
  /** What the terminal checks before it runs a command. */
  readonly rules: readonly CommandRule[];
  private readonly tables = new Map<string, Requirement>();
  private readonly audited = new Set<string>();
  private readonly actions = new Map<string, Requirement>();

  constructor(
    readonly table: SecurityTable,
    private readonly commands: readonly CommandUse[],
  ) {
    this.rules = commands.flatMap((command) => {
      const level = this.levelSetFor(command) ?? 0;
      const audit = this.isAudited(command);
      return level > 0 || audit ? { name: command.name, minor: command.kind === 'minor', level, audit } : [];
    });
    for (const command of commands) {
      const level = this.levelSetFor(command);
      const inherited = this.levelOfMajors(command);
      if (level === undefined && inherited === 0) continue;
      for (const action of command.acts)
        this.actions.set(action.name, highest([level ?? action.level, inherited, this.actions.get(action.name) ?? 0]));
    }
    for (const name of new Set(commands.flatMap(({ reads }) => reads))) {
      const readers = this.readersOf(name);
      const keepers = readers.filter(
        (reader) => this.protectionOf(reader) && this.tablesProtectedBy(reader).includes(name),
      );
      const leastNeeded = lowest(
        readers.map((reader) =>
          this.protectionOf(reader)?.openData
            ? 0
            : highest([this.levelSetFor(reader) ?? 0, this.levelOfMajors(reader)]),
        ),
      );
      this.tables.set(name, highest([leastNeeded, ...keepers.map((keeper) => this.levelSetFor(keeper) ?? 0)]));
      if (keepers.some((keeper) => this.isAudited(keeper))) this.audited.add(name);
    }
  }

  levelToRead(table: string): Requirement {
    return this.tables.get(table) ?? 0;
  }

  levelToAct(action: { readonly name: string; readonly level: SecurityLevel }): Requirement {
    return this.actions.get(action.name) ?? action.level;
  }

  auditsReadsOf(table: string): boolean {
    return this.audited.has(table);
  }

  /** The level that the table gives a command. EXTERNAL=YES with no level to fall back on disables it. */
  levelSetFor(command: CommandUse): Requirement | undefined {
    const { level, external } = this.protectionOf(command) ?? {};
    return external && (level ?? defaultLevelOf(command)) === 0 ? DISABLED : level;
  }

  protectionOf({ name, kind }: CommandUse): Protection | undefined {
    return (kind === 'minor' ? this.table.minors : this.table.commands)[name];
  }

  /**
   * The tables that take a command's level even though other commands read them. An action command has none, since
   * refusing its actions is enough.
   */
  tablesProtectedBy(command: CommandUse): string[] {
    if (defaultLevelOf(command) > 0 || this.protectionOf(command)?.openData) return [];
    const fewest = Math.min(...command.reads.map((name) => this.readersOf(name).length));
    return command.reads.filter((name) => this.readersOf(name).length === fewest);
  }

  readersOf(table: string): CommandUse[] {
    return this.commands.filter(({ reads }) => reads.includes(table));
  }

  private isAudited(command: CommandUse): boolean {
    return (this.protectionOf(command)?.audit ?? 'NONE') !== 'NONE';
  }

  /** A minor is reachable through any of its majors. */
  private levelOfMajors({ majors }: CommandUse): Requirement {
    const above = this.commands.filter(({ name, kind }) => kind === 'major' && majors.includes(name));
    return lowest(above.map((major) => (this.protectionOf(major)?.openData ? 0 : (this.levelSetFor(major) ?? 0))));
  }
}

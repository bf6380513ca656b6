import type { DimensionNames } from './common/ash.ts';
import type { EntryKind } from './common/work-groups.ts';
import type { Exception } from './exception.ts';
import type { Table } from './table.ts';

/** Exceptions that come from a list of message ids, which the user keeps with `command`. */
export interface MessageExceptions {
  readonly command: string;
  readonly initialIds: readonly string[];
  readonly group: string;
  /** One exception for the whole list. Without a name each id is its own, and ICNS must turn them on. */
  readonly name?: string;
}

/** All that shared code needs to know of one kind of system. */
export interface SystemProfile {
  readonly kind: string;
  readonly title: string;
  /** Two letters, for the INFO-line and &PREFIX. */
  readonly productCode: string;
  /** Its subfolder of `screens/`. */
  readonly screens: string;
  /** The screen space that the monitor opens on, in place of the main menu. */
  readonly firstScreen?: string;
  readonly tables: readonly Table[];
  /** What ASH can cut and filter its sessions by, in the order of its zooms. */
  readonly sessionDimensions?: DimensionNames;
  readonly exceptions: readonly Exception[];
  /** The name of each group of exceptions, by code, in the order of display. */
  readonly exceptionGroups: Readonly<Record<string, string>>;
  /** The command that checks them. Under XIMS, a zoom on an exception's name gives its advice. */
  readonly exceptionCommand: 'EXSY' | 'XIMS';
  /** Defaults of XACB: by group, the screen space that ASF logs. */
  readonly loggedScreens?: Readonly<Record<string, string>>;
  readonly messageExceptions?: MessageExceptions;
  /** What SETG can select its work by. */
  readonly groupEntries?: readonly EntryKind[];
  /** The figures of resources that the wait collector keeps a baseline of. */
  readonly baselines?: readonly (readonly [table: Table, fields: readonly string[]])[];
  /** Set where names keep their letter case and may have blanks. */
  readonly freeFormNames?: boolean;
}

/** A profile with defaults for what it leaves out. With only a kind, it describes a system that this release does not know. */
export function defineProfile(profile: Pick<SystemProfile, 'kind'> & Partial<SystemProfile>): SystemProfile {
  return {
    title: profile.kind,
    productCode: '??',
    screens: 'generic',
    tables: [],
    exceptions: [],
    exceptionGroups: { SY: 'SYSTEM' },
    exceptionCommand: 'EXSY',
    ...profile,
  };
}

function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && 'fields' in value && 'key' in value;
}

/** The tables that some modules export. */
export function tablesIn(...modules: readonly object[]): Table[] {
  return modules.flatMap((module) => Object.values(module).filter(isTable));
}

import type { Folders } from '../../files/folders.ts';
import type { Connection } from '../../model/service.ts';
import type { SourceStatus, System } from '../../model/source.ts';
import type { LineRegion } from '../display/styled.ts';
import type { PfKeys } from '../input/keys.ts';
import type { CommandInfo } from '../language/command-info.ts';
import type { Registry } from '../language/registry.ts';
import type { Variables } from '../language/variables.ts';
import type { Menus } from '../screens/menus.ts';
import type { Navigation } from '../screens/navigation.ts';
import type { Settings } from '../settings/settings.ts';
import type { Attention } from './attention.ts';
import type { Batch } from './batch.ts';
import type { SessionHost } from './host.ts';
import type { Page, Position, ShownLine } from './page.ts';

export interface SessionOptions {
  readonly connection: Connection;
  readonly unbuilt?: ReadonlySet<string>;
  readonly folders: Folders;
  readonly version: string;
  readonly system?: string | undefined;
  readonly profile?: string | undefined;
  readonly logicalRows?: number | undefined;
  /** False under `infoline run`, where no one is at a keyboard. */
  readonly interactive: boolean;
  /** Set when the session runs in a server, as an emulator's does. */
  readonly host?: SessionHost | undefined;
  readonly failOnException?: boolean | undefined;
  /** Set for JSON and CSV, whose rows are not limited by the size of the logical screen. */
  readonly reportsEveryRow?: boolean | undefined;
}

/** What an ordinary command sees of the session, as `call.session`. */
export interface SessionContext {
  readonly options: SessionOptions;
  readonly connection: Connection;
  readonly batch: Batch;
  readonly system: System;
  readonly status: SourceStatus;
  readonly registry: Registry;
  readonly settings: Settings;
  readonly variables: Variables;
  readonly profileId: string;
  readonly logicalRows: number;
  readonly columns: number;
  readonly rows: number;
  /** Whether the display can show more than ASCII. */
  readonly unicode: boolean;
  readonly logging: boolean;
  /** Definition mode, in which lines are written and not run. ON ends with the next save, and HOLD does not. */
  readonly definition: 'OFF' | 'ON' | 'HOLD';
  /** The key that began this cycle, with what was typed. */
  readonly attention: Attention;
  readonly page: Page;
  readonly menus: Menus;
  readonly navigation: Pick<Navigation, 'push' | 'back'>;
  readonly pfKeys: PfKeys;
  /** Where a command wants the cursor after this cycle. */
  nextCursor: Position | undefined;
  /** Set when an exception trips, for `--fail-on-exception`. */
  exceptionTripped: boolean;
  say(text: string, isError?: boolean): void;
  /** The status words of the INFO-line. */
  marks(): string[];
  /** The line under the cursor, as the user saw it, and its regions that hold the cursor. */
  pointedAt(): { line: ShownLine | undefined; regions: LineRegion[] };
  /** The commands of a screen's lines, without running them. */
  commandsIn(lines: readonly string[]): CommandInfo[];
  /** Waits, or advances a virtual clock, under `infoline run`. */
  pass(seconds: number): Promise<void>;
  /** This session's one instance of a feature's state class. */
  state<State extends object>(type: new () => State): State;
}

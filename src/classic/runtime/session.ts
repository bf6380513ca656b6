import { setTimeout as sleep } from 'node:timers/promises';
import type { Folders } from '../../files/folders.ts';
import type { Connection } from '../../model/service.ts';
import type { SourceStatus, System } from '../../model/source.ts';
import { showable } from '../display/cells.ts';
import { ScreenLog } from '../display/log.ts';
import type { Line, LineRegion } from '../display/styled.ts';
import { lineIndexAt } from '../display/viewport.ts';
import { loadPfKeys, type PfKeys, withAssignments } from '../input/keys.ts';
import type { Command, Feature } from '../language/command.ts';
import { Registry } from '../language/registry.ts';
import { parseStatement } from '../language/syntax.ts';
import { builtInVariable, Variables } from '../language/variables.ts';
import { bannerOf } from '../screens/banner.ts';
import type { ScreenLibrary } from '../screens/library.ts';
import type { Menus } from '../screens/menus.ts';
import type { Navigation } from '../screens/navigation.ts';
import type { ScreenSpace } from '../screens/screen-space.ts';
import { logEnabled } from '../settings/options.ts';
import { Settings } from '../settings/settings.ts';
import { type Attention, type Cycle, HOME, type Message } from './attention.ts';
import { Batch } from './batch.ts';
import type { Call } from './call.ts';
import { ScreenChain } from './chain.ts';
import { CycleRunner } from './cycle.ts';
import type { Page, Position, ShownLine } from './page.ts';
import { type SystemContext, systemContextFor } from './system-context.ts';

export { ATTENTION_KEYS, type Attention, type AttentionKey, type Cycle, HOME, type Message } from './attention.ts';

const DEFAULT_LOGICAL_ROWS = 255;

export interface SessionOptions {
  readonly connection: Connection;
  readonly features: readonly Feature[];
  readonly unbuilt?: ReadonlySet<string>;
  readonly folders: Folders;
  readonly version: string;
  readonly system?: string | undefined;
  readonly profile?: string | undefined;
  readonly logicalRows?: number | undefined;
  /** False under `infoline run`, where no one is at a keyboard. */
  readonly interactive: boolean;
  readonly failOnException?: boolean | undefined;
  /** Set for JSON and CSV, whose rows are not limited by the size of the logical screen. */
  readonly reportsEveryRow?: boolean | undefined;
}

/** A question whose answer is the next thing entered on the INFO-line. */
export interface Prompt {
  readonly hidden: boolean;
  answer(text: string, call: Call): void | Promise<void>;
}

/** One user's interpreter. It knows no terminal: it takes an attention key with what was typed, and runs a cycle. */
export class Session {
  readonly registry: Registry;
  readonly settings = new Settings((text) => this.say(text, true));
  readonly variables = new Variables((name) => builtInVariable(this, name));
  readonly chain = new ScreenChain();
  readonly log = new ScreenLog(this);
  /** The screen spaces in main storage, by name. */
  readonly storage = new Map<string, ScreenSpace>();
  readonly internalErrors = { count: 0, last: '' };
  readonly batch: Batch;
  readonly connection: Connection;
  readonly version: string;
  logicalRows: number;
  columns = 80;
  rows = 24;
  /** Whether the display can show more than ASCII. */
  unicode = true;
  profileId = '/C';
  stopped = false;
  /** Definition mode, in which lines are written and not run. ON ends with the next save, and HOLD does not. */
  definition: 'OFF' | 'ON' | 'HOLD' = 'OFF';
  /** Set by `/HOLD ON`, which leaves the screen as it is. */
  held = false;
  /** Set by whatever finds an exception tripped, for `--fail-on-exception`. */
  exceptionTripped = false;
  status: SourceStatus = { timeMs: 0, zoneMinutes: 0, speed: 0, marks: [] };
  prompt: Prompt | undefined;
  /** A message that takes the place of the screen until the next key. */
  fullScreenMessage: string | undefined;
  /** The attention that is being handled. */
  attention: Attention = { key: 'update' };
  /** Where a command wants the cursor after this cycle. */
  nextCursor: Position | undefined;
  /** Set by a command to sound the bell after this cycle, if BELL and BELLINT allow it. */
  bell = false;
  /** Asks whatever drives the session for a cycle now. */
  wake: () => void = () => {};
  /** Lets time pass where no one is at a keyboard. */
  pass: (seconds: number) => Promise<void> = (seconds) => sleep(seconds * 1000);

  private readonly runner = new CycleRunner(this);
  private systemContext: SystemContext;
  private readonly messages: Message[] = [];

  private constructor(readonly options: SessionOptions) {
    const { connection, features, unbuilt, system } = options;
    this.connection = connection;
    this.version = options.version;
    this.logicalRows = options.logicalRows ?? DEFAULT_LOGICAL_ROWS;
    this.registry = new Registry(
      features.flatMap(({ commands }) => commands),
      unbuilt,
    );
    this.batch = new Batch(connection, (status) => {
      this.status = status;
    });
    this.systemContext = systemContextFor(this, system);
  }

  static async start(options: SessionOptions): Promise<Session> {
    const session = new Session(options);
    for (const feature of options.features) await feature.start?.(session);
    return session;
  }

  get system(): System {
    return this.systemContext.system;
  }

  get library(): ScreenLibrary {
    return this.systemContext.library;
  }

  get menus(): Menus {
    return this.systemContext.menus;
  }

  get navigation(): Navigation {
    return this.systemContext.navigation;
  }

  get page(): Page {
    return this.navigation.page;
  }

  get pfKeys(): PfKeys {
    const { pfKeys, navigation, system } = this.systemContext;
    const keys = pfKeys.get(navigation.mode) ?? loadPfKeys(this.options.folders, navigation.mode, system.kind);
    pfKeys.set(navigation.mode, keys);
    return withAssignments(keys, this.settings);
  }

  get logging(): boolean {
    return this.settings.get(logEnabled);
  }

  /** Whether only the commands that edit the screen run. */
  get suspended(): boolean {
    return this.definition !== 'OFF' || this.held;
  }

  /** Monitors another system, from its main menu. */
  switchTo(systemId: string): void {
    this.systemContext = systemContextFor(this, systemId);
  }

  /**
   * Shows a screen space in place of the current one at the next cycle; a page is shown again as it was left. The
   * fetch waits while the session is suspended, and for a cycle in which the user goes to another screen.
   */
  fetchNext(target: string | ScreenSpace | Page): void {
    this.chain.pendingScreen = typeof target === 'string' ? this.navigation.named(target) : target;
  }

  marks(): string[] {
    return [...this.status.marks, ...this.options.features.flatMap((feature) => feature.marks?.(this) ?? [])];
  }

  say(text: string, isError = false): void {
    const shown = showable(text);
    if (!this.messages.some((message) => message.text === shown)) this.messages.push({ text: shown, isError });
  }

  /** Whether anything has been refused so far in this cycle, outside the body. */
  get hasRefused(): boolean {
    return this.messages.some(({ isError }) => isError);
  }

  /** The lines that a screen's header puts above its body. */
  bannerOf(space: ScreenSpace, body: readonly Line[] = []): Line[] {
    return bannerOf(this.menus, space, body, this.pfKeys, this.columns, this.rows);
  }

  /** The line under the cursor, as the user saw it, and its regions that hold the cursor. */
  pointedAt(): { line: ShownLine | undefined; regions: LineRegion[] } {
    const { seen, cursor = HOME } = this.attention;
    const line = seen?.lines[lineIndexAt(seen.lines, seen.page.top, cursor.row)];
    return {
      line,
      regions: line?.regions?.filter(({ from, to }) => cursor.column >= from && cursor.column < to) ?? [],
    };
  }

  /** The commands of a screen's lines, without running them. */
  commandsIn(lines: readonly string[]): Command[] {
    let major: Command | undefined;
    return lines.flatMap((line) => {
      const command = /^\s*[>+:?/;]/.test(line)
        ? undefined
        : parseStatement(line, (name) => this.registry.find(name, this.system.kind, major))?.command;
      if (command?.kind === 'major') major = command;
      return command ?? [];
    });
  }

  async cycle(attention: Attention): Promise<Cycle> {
    this.attention = attention;
    this.nextCursor = undefined;
    this.bell = false;
    return { ...(await this.runner.run(attention)), messages: this.messages.splice(0) };
  }

  async stop(): Promise<void> {
    for (const feature of this.options.features) await feature.stop?.(this);
  }
}

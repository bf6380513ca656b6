import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '../../model/service.ts';
import { can, type SourceStatus, type System } from '../../model/source.ts';
import { showable } from '../display/cells.ts';
import { ScreenLog } from '../display/log.ts';
import type { Line, LineRegion } from '../display/styled.ts';
import { lineIndexAt } from '../display/viewport.ts';
import type { Keymap } from '../input/keymap.ts';
import { loadPfKeys, type PfKeys, withAssignments, withKeyList } from '../input/keys.ts';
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
import { BodyRun } from './body.ts';
import { ScreenChain } from './chain.ts';
import type { SessionOptions } from './context.ts';
import type { ControlCall, ControlCommand, ControlFeature, Observer, Prompt, SessionControl } from './control.ts';
import { CycleRunner } from './cycle.ts';
import { type Page, type Position, ScreenEntry, type ShownLine } from './page.ts';
import { type SystemContext, systemContextFor } from './system-context.ts';

const DEFAULT_LOGICAL_ROWS = 255;

/** One user's interpreter. It needs no terminal: it takes an attention key with what was typed, and runs a cycle. */
export class Session implements SessionControl {
  readonly registry: Registry<ControlCommand>;
  readonly settings: Settings;
  readonly variables = new Variables((name) => builtInVariable(this, name));
  readonly chain = new ScreenChain();
  readonly log = new ScreenLog(this);
  readonly storage = new Map<string, ScreenSpace>();
  readonly internalErrors = { count: 0, last: '' };
  readonly batch: Batch;
  readonly connection: Connection;
  logicalRows: number;
  columns = 80;
  rows = 24;
  unicode = true;
  profileId = '/C';
  stopped = false;
  definition: SessionControl['definition'] = 'OFF';
  held = false;
  exceptionTripped = false;
  prompt: Prompt | undefined;
  popup: SessionControl['popup'];
  fullScreenMessage: string | undefined;
  attention: Attention = { key: 'update' };
  nextCursor: Position | undefined;
  bell = false;
  keymap: Keymap | undefined;
  search: SessionControl['search'] = { text: '' };
  mainMenuHintShown = false;
  wake: () => void = () => {};
  pass: (seconds: number) => Promise<void> = (seconds) => sleep(seconds * 1000);

  private readonly runner = new CycleRunner(this);
  private systemContext: SystemContext;
  private readonly messages: Message[] = [];
  private readonly states = new Map<unknown, object>();

  private constructor(
    readonly options: SessionOptions,
    readonly features: readonly ControlFeature[],
    parent?: Session,
  ) {
    const { connection, unbuilt, system } = options;
    this.connection = connection;
    this.settings = parent?.settings ?? new Settings((text) => this.say(text, true));
    this.logicalRows = options.logicalRows ?? DEFAULT_LOGICAL_ROWS;
    this.registry = new Registry(
      features.flatMap(({ commands }) => commands),
      unbuilt,
    );
    this.batch = parent?.connection === connection ? parent.batch : new Batch(connection, options.host);
    this.systemContext = systemContextFor(this, system);
  }

  static async start(options: SessionOptions & Pick<SessionControl, 'features'>): Promise<Session> {
    const session = new Session(options, options.features);
    for (const feature of options.features) await feature.start?.(session);
    return session;
  }

  observe(connection: Connection, system: string): Observer {
    const features = this.features.map(({ commands, beforeCommand }) => ({ commands, beforeCommand }));
    const session = new Session({ ...this.options, connection, system }, features, this);
    const run = async (lines: readonly string[]): Promise<readonly ControlCall[]> => {
      session.attention = { key: 'update' };
      session.pass = this.pass;
      const entries = lines.map((line) => new ScreenEntry(line));
      const body = new BodyRun(session, entries, false);
      await body.run();
      return body.calls;
    };
    return { session, run };
  }

  get status(): SourceStatus {
    return this.batch.status;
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
    const isReplay = can(this.connection.description, 'seekable');
    const usual = !isReplay && this.page.space.header.ROLE === 'MENU' ? withKeyList(keys) : keys;
    return withAssignments(usual, this.settings);
  }

  get logging(): boolean {
    return this.settings.get(logEnabled);
  }

  get suspended(): boolean {
    return this.definition !== 'OFF' || this.held;
  }

  switchTo(systemId: string): void {
    this.systemContext = systemContextFor(this, systemId);
  }

  fetchNext(target: string | ScreenSpace | Page): void {
    this.chain.pendingScreen = typeof target === 'string' ? this.navigation.named(target) : target;
  }

  state<State extends object>(type: new () => State): State {
    const kept = this.states.get(type);
    const state = kept instanceof type ? kept : new type();
    this.states.set(type, state);
    return state;
  }

  marks(): string[] {
    return [...this.status.marks, ...this.features.flatMap((feature) => feature.marks?.(this) ?? [])];
  }

  say(text: string, isError = false): void {
    const shown = showable(text);
    if (!this.messages.some((message) => message.text === shown)) this.messages.push({ text: shown, isError });
  }

  get hasRefused(): boolean {
    return this.messages.some(({ isError }) => isError);
  }

  bannerOf(space: ScreenSpace, body: readonly Line[] = []): Line[] {
    return bannerOf(this.menus, space, body, this.pfKeys, this.columns, this.rows);
  }

  pointedAt(): { line: ShownLine | undefined; regions: LineRegion[] } {
    const { seen, cursor = HOME } = this.attention;
    const line = seen?.lines[lineIndexAt(seen.lines, seen.page.top, cursor.row)];
    return {
      line,
      regions: line?.regions?.filter(({ from, to }) => cursor.column >= from && cursor.column < to) ?? [],
    };
  }

  commandsIn(lines: readonly string[]): ControlCommand[] {
    let major: ControlCommand | undefined;
    return lines.flatMap((line) => {
      const command = /^\s*[>+:?/;]/.test(line)
        ? undefined
        : parseStatement(line, (name) => this.registry.find(name, this.system.kind, major))?.command;
      if (command?.kind === 'major') major = command;
      return command ?? [];
    });
  }

  async cycle(attention: Attention): Promise<Cycle> {
    if (this.options.host) await this.options.host.beginCycle();
    this.attention = attention;
    this.nextCursor = undefined;
    this.bell = false;
    this.popup = undefined;
    return { ...(await this.runner.run(attention)), messages: this.messages.splice(0) };
  }

  async stop(): Promise<void> {
    for (const feature of this.features) await feature.stop?.(this);
  }
}

import { messageOf, Refusal } from '../base/errors.ts';
import type {
  Answer,
  Connection,
  Description,
  EngineDirectory,
  KnownEngine,
  LogonDefaults,
  Step,
} from '../model/service.ts';
import type { EngineAddress } from './connector.ts';

/** The list of other engines is cached, since each refresh logs on to all of them. */
const ENGINE_LIST_MAX_AGE_MS = 60_000;
const ENGINE_LIST_TIMEOUT_MS = 2000;

export async function connectWithRetry(destination: EngineAddress): Promise<Connection> {
  const [{ connectorFor }, { ReconnectingConnection }] = await Promise.all([
    import('./connector.ts'),
    import('./reconnecting-connection.ts'),
  ]);
  return ReconnectingConnection.open(connectorFor(destination));
}

async function describeEngine(name: string, destination: EngineAddress): Promise<KnownEngine> {
  try {
    const link = await (await import('./connector.ts')).connectorFor(destination, ENGINE_LIST_TIMEOUT_MS)();
    await link.close();
    return { name, isCurrent: false, systems: link.description.systems };
  } catch (error) {
    return { name, isCurrent: false, systems: [], failure: messageOf(error) };
  }
}

interface EngineConnection {
  readonly name: string;
  readonly connection: Connection;
}

/** A session's one connection, to whichever engine it has chosen. The engine that it began with stays connected. */
export class EngineSwitcher implements Connection, EngineDirectory {
  readonly engines: EngineDirectory = this;
  private current: EngineConnection;
  private readonly listeners: (() => void)[] = [];
  private surveyed: { atMs: number; engines: Promise<KnownEngine[]> } | undefined;
  private described: { from: Description; description: Description } | undefined;

  constructor(
    private readonly home: EngineConnection,
    private readonly others: ReadonlyMap<string, EngineAddress>,
    private readonly logonOn: (description: Description) => LogonDefaults,
  ) {
    this.current = this.follow(home);
  }

  get description(): Description {
    const from = this.current.connection.description;
    if (this.described?.from !== from) this.described = { from, description: { ...from, logon: this.logonOn(from) } };
    return this.described.description;
  }

  get ready(): Promise<void> | undefined {
    return this.home.connection.ready;
  }

  get names(): string[] {
    return [this.home.name, ...this.others.keys()];
  }

  get currentName(): string {
    return this.current.name;
  }

  async open(name: string): Promise<Connection> {
    const destination = this.others.get(name);
    if (destination) return (await import('./connector.ts')).connectorFor(destination, ENGINE_LIST_TIMEOUT_MS)();
    if (name !== this.home.name) throw new Refusal(`There is no engine ${name}.`);
    const { connection } = this.home;
    return {
      get description() {
        return connection.description;
      },
      execute: (steps) => connection.execute(steps),
      close: async () => {},
    };
  }

  execute(steps: readonly Step[]): Promise<Answer> {
    return this.current.connection.execute(steps);
  }

  isSilent(): boolean {
    return this.current.connection.isSilent?.() ?? false;
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }

  async list(afresh: boolean): Promise<KnownEngine[]> {
    const { home, current } = this;
    if (afresh || !this.surveyed || performance.now() - this.surveyed.atMs > ENGINE_LIST_MAX_AGE_MS) {
      const asked = [...this.others].map(([name, destination]) =>
        name === current.name ? this.known(current) : describeEngine(name, destination),
      );
      this.surveyed = { atMs: performance.now(), engines: Promise.all(asked) };
    }
    const others = await this.surveyed.engines;
    return [
      this.known(home),
      ...others.map((engine) => (engine.name === current.name ? this.known(current) : { ...engine, isCurrent: false })),
    ];
  }

  async switchTo(name: string): Promise<void> {
    const { home, current } = this;
    if (name === current.name) return;
    const destination = this.others.get(name);
    if (!destination && name !== home.name) throw new Refusal(`There is no engine ${name}.`);
    try {
      this.current = destination ? this.follow({ name, connection: await connectWithRetry(destination) }) : home;
    } catch (error) {
      throw new Refusal(messageOf(error));
    }
    if (current !== home) await current.connection.close();
  }

  async close(): Promise<void> {
    await Promise.all([...new Set([this.home, this.current])].map(({ connection }) => connection.close()));
  }

  private known(line: EngineConnection): KnownEngine {
    const { name, connection } = line;
    return {
      name,
      isCurrent: line === this.current,
      systems: connection.description.systems,
      failure: connection.isSilent?.() ? 'The link is down.' : undefined,
    };
  }

  private follow(line: EngineConnection): EngineConnection {
    line.connection.watch?.(() => {
      if (line === this.current) for (const listener of this.listeners) listener();
    });
    return line;
  }
}

// Asks every system of every engine for its status, once in a cycle.

import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../base/errors.ts';
import type { Attention } from '../../classic/runtime/attention.ts';
import type { ControlCall, Observer, SessionControl } from '../../classic/runtime/control.ts';
import type { Page } from '../../classic/runtime/page.ts';
import type { Connection, EngineDirectory } from '../../model/service.ts';
import type { System } from '../../model/source.ts';
import { observeStatus, type SystemStatus, unknownStatus } from './system-status.ts';

/** How long a screen waits for another engine. After that it shows that engine's last answer, if that is recent. */
const SCREEN_WAIT_MS = 400;
const PRINT_WAIT_MS = 15_000;
const LAST_ANSWER_MAX_AGE_MS = 15_000;
/** An engine that refused a connection is asked again after this long. */
const RETRY_MS = 10_000;

class Observers {
  private readonly bySystem = new Map<string, Observer>();

  for(session: SessionControl, connection: Connection, engine: string, { id, kind }: System): Observer {
    const key = `${engine} ${id} ${kind}`;
    const observer = this.bySystem.get(key) ?? session.observe(connection, id);
    this.bySystem.set(key, observer);
    return observer;
  }

  of(session: SessionControl, connection: Connection, engine: string): Observer[] {
    return connection.description.systems.map((system) => this.for(session, connection, engine, system));
  }
}

/** An engine other than the current one. Its connection stays open while a screen shows its status. */
class OtherEngine {
  private link: { readonly connection: Connection; readonly observers: Observers } | undefined;
  private systems: readonly System[] = [];
  private asking: Promise<void> | undefined;
  private last: { readonly atMs: number; readonly statuses: readonly SystemStatus[] } | undefined;
  private retryAtMs = 0;
  private isClosed = false;

  constructor(private readonly name: string) {}

  async statuses(session: SessionControl, engines: EngineDirectory): Promise<readonly SystemStatus[]> {
    if (!this.asking && performance.now() >= this.retryAtMs) {
      const isFirst = !this.last;
      let isLate = false;
      this.asking = this.ask(session, engines).then(() => {
        this.asking = undefined;
        if (isFirst && isLate && !this.isClosed) session.wake();
      });
      const waitMs = session.options.interactive ? SCREEN_WAIT_MS : PRINT_WAIT_MS;
      await Promise.race([this.asking, sleep(waitMs, undefined, { ref: false })]);
      isLate = true;
    }
    const { last } = this;
    const isRecent = last && performance.now() - last.atMs <= LAST_ANSWER_MAX_AGE_MS;
    return isRecent ? last.statuses : this.unknown('The engine has not answered yet.');
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.disconnect();
  }

  private async disconnect(): Promise<void> {
    const { link } = this;
    this.link = undefined;
    await link?.connection.close();
  }

  private unknown(reason: string): SystemStatus[] {
    const systems = this.systems.length > 0 ? this.systems : [undefined];
    return systems.map((system) => unknownStatus(this.name, system, reason));
  }

  private async ask(session: SessionControl, engines: EngineDirectory): Promise<void> {
    let statuses: readonly SystemStatus[];
    try {
      this.link ??= { connection: await engines.open(this.name), observers: new Observers() };
      const { connection, observers } = this.link;
      if (this.isClosed) return await this.disconnect();
      this.systems = connection.description.systems;
      const all = observers.of(session, connection, this.name);
      // An empty request rejects if the link has been lost, which the commands only note.
      [statuses] = await Promise.all([
        Promise.all(all.map((one) => observeStatus(this.name, one))),
        connection.execute([]),
      ]);
    } catch (error) {
      statuses = this.unknown(messageOf(error));
      this.retryAtMs = performance.now() + RETRY_MS;
      await this.disconnect().catch(() => {});
    }
    this.last = { atMs: performance.now(), statuses };
  }
}

export class Survey {
  readonly observers = new Observers();
  readonly others = new Map<string, OtherEngine>();
  latest: { cycle: Attention; page: Page; statuses: Promise<readonly SystemStatus[]> } | undefined;
}

export function currentEngineName({ connection }: SessionControl): string {
  return connection.engines?.currentName ?? 'HOME';
}

async function statusesNow({ session, snapshotMs }: ControlCall): Promise<SystemStatus[]> {
  const { connection } = session;
  const { observers, others } = session.state(Survey);
  const current = currentEngineName(session);
  const ofEngine = (name: string): Promise<readonly SystemStatus[]> | SystemStatus[] => {
    if (name === current || !connection.engines)
      return Promise.all(observers.of(session, connection, name).map((one) => observeStatus(name, one, snapshotMs)));
    if (snapshotMs !== undefined) return [unknownStatus(name, undefined, "History is the current engine's only.")];
    const other = others.get(name) ?? new OtherEngine(name);
    others.set(name, other);
    return other.statuses(session, connection.engines);
  };
  return (await Promise.all((connection.engines?.names ?? [current]).map(ofEngine))).flat();
}

function noteOnCall(call: ControlCall, statuses: readonly SystemStatus[]): void {
  const { session, snapshotMs } = call;
  // On a terminal the commands say so themselves: a line for each reason would push the systems out of view.
  if (!session.options.interactive) call.couldNotCheck(...statuses.flatMap(({ notChecked }) => notChecked));
  call.inconclusive = statuses.some(({ status, notChecked }) => status === 'UNKNOWN' || notChecked.length > 0);
  if (snapshotMs === undefined) session.exceptionTripped ||= statuses.some(({ exceptions }) => exceptions?.length);
}

export async function surveySystems(call: ControlCall): Promise<readonly SystemStatus[]> {
  const { session } = call;
  const { attention: cycle, page } = session;
  const survey = session.state(Survey);
  if (survey.latest?.cycle !== cycle || survey.latest.page !== page)
    survey.latest = { cycle, page, statuses: statusesNow(call) };
  const statuses = await survey.latest.statuses;
  noteOnCall(call, statuses);
  return statuses;
}

export async function surveyCurrentSystem(call: ControlCall): Promise<SystemStatus> {
  const { session } = call;
  const engine = currentEngineName(session);
  const observer = session.state(Survey).observers.for(session, session.connection, engine, session.system);
  const status = await observeStatus(engine, observer, call.snapshotMs);
  noteOnCall(call, [status]);
  return status;
}

export async function closeEngines(session: SessionControl): Promise<void> {
  const { others } = session.state(Survey);
  const closing = [...others.values()].map((engine) => engine.close());
  others.clear();
  await Promise.allSettled(closing);
}

export function closeUnusedEngines(session: SessionControl): void {
  if (session.state(Survey).latest?.page !== session.page) void closeEngines(session);
}

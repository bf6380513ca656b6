import type { Clock } from '../../../base/clock.ts';
import { Refusal } from '../../../base/errors.ts';
import { type Caller, handle } from '../../../model/action.ts';
import * as model from '../../../model/db2/application-trace.ts';
import { matchesPattern, satisfies } from '../../../model/query.ts';
import { provide } from '../../../model/table.ts';
import type { CollectorFactory } from '../../engine.ts';
import {
  checkRoomFor,
  DamagedTrace,
  readTrace,
  type TraceContents,
  type TraceFolder,
  tracePath,
  writeTrace,
} from './file.ts';
import { checkRequest, selected, spelled } from './requests.ts';
import { EventLog, Trace } from './trace.ts';

const MEGABYTE = 1024 * 1024;
const USUAL_FILE_MEGABYTES = 4;
const MOST_FILES_HELD = 8;
const NO_RECORDS = { units: [], statements: [], events: [] };

class ApplicationTraces {
  all: Trace[] = [];
  readonly log = new EventLog();
  /** Those that are scheduled or active. */
  private readonly pending = new Map<Trace, { readonly request: model.TraceRequest; flushedMs: number }>();
  private stopTicking: (() => void) | undefined;
  private lastId = 0;

  constructor(
    private readonly feed: model.TraceFeed,
    private readonly clock: Clock,
    private readonly system: string,
    private readonly folder: TraceFolder,
  ) {}

  start(request: model.TraceRequest, { user }: Caller): string[] {
    const { dsn, minutes, startMs, reuse } = request;
    const now = Math.floor(this.clock.now());
    checkRequest(request, now);
    const path = dsn === '' ? undefined : tracePath(dsn, this.folder);
    const earlier = this.all.filter((trace) => trace.path === path && trace.about.kind !== 'VIEW');
    const conflicting = earlier.find((trace) => this.pending.has(trace));
    if (conflicting)
      throw new Refusal(
        `Trace ${conflicting.id}, of ${conflicting.about.owner}, is using ${dsn || 'the memory'}. Stop it first, or give another DSN.`,
      );
    if (path) this.checkRoom();
    if (path) checkRoomFor(path, this.folder);
    const kept = path ? this.contentsToKeep(path, reuse) : undefined;
    const megabytes = path ? USUAL_FILE_MEGABYTES : request.megabytes;
    const about = {
      kind: path ? 'FILE' : 'MEMORY',
      status: 'SCHEDULED',
      system: this.system,
      owner: user,
      dsn: dsn || null,
      plans: request.plans.join(','),
      request: spelled(request),
      started: startMs ?? now,
      limit: minutes * 60,
      size: Math.min(kept?.about.size ?? megabytes * MEGABYTE, model.MOST_FILE_MEGABYTES * MEGABYTE),
    };
    if (kept && (kept.about.used ?? 0) >= about.size)
      throw new Refusal(`${dsn} is full. Give MODE=REUSE, or another DSN.`);
    // An unwritable file is detected now, not when the trace ends.
    if (path && (!kept || startMs === undefined)) writeTrace(path, kept ?? { about, ...NO_RECORDS });
    if (!path) for (const old of earlier) this.remove(old);
    const trace = new Trace(++this.lastId, about, this.log, path);
    this.all.push(trace);
    this.pending.set(trace, { request, flushedMs: about.started });
    this.stopTicking ??= this.clock.every(1000, () => this.tick());
    if (startMs !== undefined) return [`Trace ${trace.id} is scheduled. A.H lists it.`];
    this.begin(trace, request, kept);
    const where = path ? `It is kept in ${path}, and A.H shows it.` : 'A.B shows it.';
    return [`Trace ${trace.id} has started, for ${minutes} minute${minutes === 1 ? '' : 's'} at most. ${where}`];
  }

  stop(id: number | undefined): string[] {
    const trace = this.all.find((each) => (id === undefined ? each.about.kind === 'MEMORY' : each.id === id));
    if (trace?.about.status !== 'ACTIVE')
      throw new Refusal(id === undefined ? 'No in-memory trace is active.' : `Trace ${id} is not active.`);
    this.end(trace, 'INACTIVE');
    return [`Trace ${trace.id} has stopped. ${trace.about.problem ?? 'What it collected can still be viewed.'}`];
  }

  forget(id: number | undefined, caller: Caller): string[] {
    const trace = id === undefined ? this.viewOf(caller) : this.all.find((each) => each.id === id);
    if (!trace) throw new Refusal(id === undefined ? 'You have selected no trace file.' : `There is no trace ${id}.`);
    if (trace.about.status === 'ACTIVE') throw new Refusal(`Trace ${trace.id} is active. Stop it first.`);
    this.remove(trace);
    return [`Trace ${trace.id} is off the list.${trace.path ? ` The file ${trace.about.dsn} stays.` : ''}`];
  }

  open(selection: model.TraceSelection, caller: Caller): string[] {
    const { dsn, system } = selection;
    const path = tracePath(dsn, this.folder);
    for (const trace of this.pending.keys()) if (trace.path === path) this.flush(trace);
    const whole = readTrace(path, this.folder);
    if (!whole) throw new Refusal(`There is no trace file ${path}.`);
    if (system && !matchesPattern(system, whole.about.system ?? ''))
      throw new Refusal(`${dsn} is a trace of ${whole.about.system}, not of ${system}.`);
    const previous = this.viewOf(caller);
    if (previous) this.remove(previous);
    else this.checkRoom();
    const status = ['DSN FULL', 'ABENDED'].find((each) => each === whole.about.status) ?? 'INACTIVE';
    const request = [whole.about.request, spelled(selection)].filter(Boolean).join('; of that, ');
    const about = { ...whole.about, kind: 'VIEW', status, owner: caller.user, dsn, request };
    const trace = new Trace(++this.lastId, about, this.log, path);
    const part = selected(whole, selection);
    trace.load(part);
    this.all.push(trace);
    return [`Selected ${part.units.length} of the ${whole.units.length} units of work in ${dsn}. A.E shows them.`];
  }

  create(dsn: string, megabytes: number): string[] {
    const path = tracePath(dsn, this.folder);
    if (readTrace(path, this.folder)) throw new Refusal(`${path} exists already.`);
    checkRoomFor(path, this.folder);
    writeTrace(path, { about: { system: this.system, size: megabytes * MEGABYTE }, ...NO_RECORDS });
    return [`${path} is ready for ${megabytes} MB of trace.`];
  }

  close(): void {
    for (const trace of this.pending.keys()) this.end(trace, 'INACTIVE');
  }

  private viewOf({ user }: Caller): Trace | undefined {
    return this.all.find(({ about }) => about.kind === 'VIEW' && about.owner === user);
  }

  private checkRoom(): void {
    if (this.all.filter(({ path }) => path).length >= MOST_FILES_HELD)
      throw new Refusal(`The engine holds ${MOST_FILES_HELD} trace files, which is its limit. Delete an entry in A.H.`);
  }

  private contentsToKeep(path: string, reuse: boolean): TraceContents | undefined {
    try {
      const old = readTrace(path, this.folder);
      if (old && reuse) return { about: { size: old.about.size }, ...NO_RECORDS };
      if (old?.units.length && old.about.system !== this.system)
        throw new Refusal(`${path} is a trace of ${old.about.system}. Give MODE=REUSE, or another DSN.`);
      return old;
    } catch (error) {
      if (reuse && error instanceof DamagedTrace) return undefined;
      throw error;
    }
  }

  private begin(trace: Trace, request: model.TraceRequest, kept: TraceContents | undefined): void {
    for (const old of this.all)
      if (request.reuse && old !== trace && old.path === trace.path && old.about.kind === 'FILE')
        old.about = { ...old.about, status: 'OBSOLETE' };
    trace.about = { ...trace.about, status: 'ACTIVE' };
    if (kept) trace.load(kept);
    trace.follow(this.feed, request, () => this.end(trace, trace.path ? 'DSN FULL' : 'MEM FULL'));
  }

  private tick(): void {
    const now = this.clock.now();
    for (const [trace, state] of this.pending) {
      const { path, about } = trace;
      const { request } = state;
      const age = now - (about.started ?? 0);
      if (age < 0) continue;
      if (about.status === 'SCHEDULED' && path)
        this.orAbend(trace, () => this.begin(trace, request, this.contentsToKeep(path, request.reuse)));
      else if (age >= request.minutes * 60_000) this.end(trace, 'INACTIVE');
      else if (now - state.flushedMs >= request.flushSeconds * 1000) {
        state.flushedMs = now;
        this.flush(trace);
      }
    }
  }

  private flush(trace: Trace): void {
    const { path, about } = trace;
    if (path && about.status !== 'SCHEDULED')
      this.orAbend(trace, () => writeTrace(path, trace.contents(this.clock.now())));
  }

  /** A file error ends a trace; its records stay in memory. */
  private orAbend(trace: Trace, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.halt(trace, 'ABENDED');
      trace.about = { ...trace.about, problem: error.message };
    }
  }

  private halt(trace: Trace, status: string): void {
    trace.stopFollowing();
    trace.about = { ...trace.about, status, ended: Math.floor(this.clock.now()) };
    this.pending.delete(trace);
    if (this.pending.size > 0) return;
    this.stopTicking?.();
    this.stopTicking = undefined;
  }

  private end(trace: Trace, status: string): void {
    const hasRun = trace.about.status === 'ACTIVE';
    this.halt(trace, status);
    if (hasRun) this.flush(trace);
  }

  private remove(trace: Trace): void {
    this.halt(trace, 'INACTIVE');
    this.all = this.all.filter((each) => each !== trace);
    this.log.drop(trace.id);
  }
}

export function traceCollector(folder: TraceFolder): CollectorFactory {
  return ({ source: { tracing, clock, systems } }) => {
    const system = systems.find(({ kind }) => kind === 'db2');
    if (!tracing || !system) return undefined;
    const traces = new ApplicationTraces(tracing, clock, system.id, folder);
    return {
      tables: [
        provide(model.applicationTraces, () => traces.all.map((trace) => trace.row(clock.now()))),
        provide(model.traceThreads, () => traces.all.flatMap((trace) => trace.threadRows())),
        provide(model.traceUnits, () => traces.all.flatMap((trace) => trace.unitRows())),
        provide(model.traceStatements, () => traces.all.flatMap((trace) => trace.statementRows())),
        {
          ...provide(model.traceEvents, () => traces.log.rows.slice()),
          select: (where) => traces.log.rows.filter((row) => where.every((each) => satisfies(row, each))),
        },
      ],
      actions: [
        handle(model.startApplicationTrace, (request, caller) => traces.start(request, caller)),
        handle(model.stopApplicationTrace, ({ trace }) => traces.stop(trace)),
        handle(model.forgetApplicationTrace, ({ trace }, caller) => traces.forget(trace, caller)),
        handle(model.openTraceFile, (selection, caller) => traces.open(selection, caller)),
        handle(model.createTraceFile, ({ dsn, megabytes }) => traces.create(dsn, megabytes)),
      ],
      close: () => traces.close(),
    };
  };
}

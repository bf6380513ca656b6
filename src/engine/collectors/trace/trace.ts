import type * as model from '../../../model/db2/application-trace.ts';
import type { RowOf } from '../../../model/table.ts';
import type { TraceContents } from './file.ts';

type TraceHeader = RowOf<typeof model.applicationTraces>;
type TracedThread = RowOf<typeof model.traceThreads>;

/** Each record's size, as counted against the space limit. */
const RECORD_BYTES = { event: 100, statement: 400, unit: 400 };
const SUMMED = ['inDb2Time', 'db2CpuTime', 'sqlCalls', 'getpages', 'syncReads'] as const;

/** The events of every trace that the engine holds, as one log. */
export class EventLog {
  rows: model.TraceEventRow[] = [];
  private count = 0;

  add(row: model.TraceEventRow, unitKey: string): void {
    this.rows.push({ sequence: ++this.count, unitKey, ...row });
  }

  of(trace: number): model.TraceEventRow[] {
    return this.rows.filter(({ unitKey }) => unitKey?.startsWith(`${trace}.`));
  }

  /** A log drops rows only at its start, so the remaining ones are renumbered. */
  drop(trace: number): void {
    const kept = this.rows.filter(({ unitKey }) => !unitKey?.startsWith(`${trace}.`));
    if (kept.length < this.rows.length) this.rows = kept.map((row) => ({ ...row, sequence: ++this.count }));
  }
}

function threadsOf(units: readonly model.TraceUnit[]): TracedThread[] {
  const threads = new Map<unknown, { -readonly [Id in keyof TracedThread]: TracedThread[Id] }>();
  for (const unit of units) {
    const { thread, trace, plan, connid, corrid, authid, outcome } = unit;
    const row = threads.get(thread) ?? { thread, trace, plan, connid, corrid, authid };
    for (const id of SUMMED) row[id] = Math.round(((row[id] ?? 0) + (unit[id] ?? 0)) * 1e6) / 1e6;
    row.commits = (row.commits ?? 0) + Number(outcome === 'COMMIT');
    row.aborts = (row.aborts ?? 0) + Number(outcome === 'ABORT');
    threads.set(thread, row);
  }
  return [...threads.values()];
}

export class Trace {
  private readonly units: model.TraceUnit[] = [];
  private readonly statements: model.TraceStatement[] = [];
  private finalThreads: TracedThread[] | undefined;
  private events = 0;
  private used = 0;
  private lastUnit = 0;
  private tap: model.TraceTap | undefined;

  constructor(
    readonly id: number,
    public about: TraceHeader,
    private readonly log: EventLog,
    readonly path?: string,
  ) {}

  get isFull(): boolean {
    return this.used >= (this.about.size ?? 0);
  }

  load({ units, statements, events }: Omit<TraceContents, 'about'>): void {
    for (const row of units) this.addUnit(row);
    for (const row of statements) this.addStatement(row);
    for (const row of events) this.addEvent(row);
  }

  follow(feed: model.TraceFeed, request: model.TraceRequest, onFull: () => void): void {
    this.tap = feed(request, {
      nextUnit: () => ++this.lastUnit,
      unit: (row) => this.addUnit(row),
      statement: (row) => this.addStatement(row),
      event: (row) => this.addEvent(row),
      settled: () => this.isFull && onFull(),
    });
  }

  /** Freezes the work in progress. */
  stopFollowing(): void {
    if (!this.tap) return;
    this.load({ ...this.tap.inFlight(), events: [] });
    this.tap.stop();
    this.tap = undefined;
  }

  unitRows(): model.TraceUnit[] {
    return [...this.units, ...(this.tap?.inFlight().units ?? []).map((row) => this.named(row))];
  }

  statementRows(): model.TraceStatement[] {
    const running = this.tap?.inFlight().statements ?? [];
    return [...this.statements, ...running.map((row) => ({ unitKey: this.keyOf(row), ...row }))];
  }

  threadRows(): TracedThread[] {
    if (this.tap) return threadsOf(this.unitRows());
    this.finalThreads ??= threadsOf(this.units);
    return this.finalThreads;
  }

  row(nowMs: number): TraceHeader {
    const { about, units, statements, events, used } = this;
    const left = Math.max(0, (about.limit ?? 0) - Math.max(0, nowMs - (about.started ?? 0)) / 1000);
    const remaining = about.status === 'ACTIVE' || about.status === 'SCHEDULED' ? Math.ceil(left) : 0;
    const records = units.length + statements.length + events;
    return { ...about, trace: this.id, remaining, records, units: units.length, used };
  }

  contents(nowMs: number): TraceContents {
    return {
      about: this.row(nowMs),
      units: this.unitRows(),
      statements: this.statementRows(),
      events: this.log.of(this.id),
    };
  }

  private keyOf({ unit }: model.TraceUnit): string {
    return `${this.id}.${unit}`;
  }

  private named(row: model.TraceUnit): model.TraceUnit {
    const thread = [this.id, row.plan, row.connid, row.corrid, row.authid].join(' ');
    return { unitKey: this.keyOf(row), trace: this.id, thread, ...row };
  }

  private addUnit(row: model.TraceUnit): void {
    this.units.push(this.named(row));
    this.lastUnit = Math.max(this.lastUnit, row.unit ?? 0);
    this.used += RECORD_BYTES.unit;
    this.finalThreads = undefined;
  }

  private addStatement(row: model.TraceStatement): void {
    this.statements.push({ unitKey: this.keyOf(row), ...row });
    this.used += RECORD_BYTES.statement + (row.sqlText?.length ?? 0);
  }

  private addEvent(row: model.TraceEventRow): void {
    this.log.add(row, this.keyOf(row));
    this.events++;
    this.used += RECORD_BYTES.event;
  }
}

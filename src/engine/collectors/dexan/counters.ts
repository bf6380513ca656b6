import type { DexanOptions, dexanCounts, dexanStates } from '../../../model/common/dexan.ts';
import { OTHERS } from '../../../model/common/work-groups.ts';
import { NOT_IN_DBCTL, STATE_GROUPS } from '../../../model/ims/execution-states.ts';
import type { RowOf } from '../../../model/table.ts';
import type { ExecutionState, SampleVisitor, StateKind, WorkClass } from '../../../model/work.ts';
import type { WorkGroups } from '../groups/work-groups.ts';

/** Past these, new transactions and new subjects are counted together as `(others)`. */
const MAX_WORKLOADS = 500;
const MAX_CELLS = 4000;

/** The sample counts of one workload in one state, on one subject. */
interface SampleCell {
  readonly kind: StateKind;
  shortTerm: number;
  longTerm: number;
  /** The two halves of the recent window. */
  newer: number;
  older: number;
}

/** The finest unit that displays show: one transaction, in one set of groups. */
interface SampledWork {
  readonly transaction: string;
  readonly groups: string;
  /** By state, then by subject. */
  readonly cells: Map<string, Map<string, SampleCell>>;
}

/** The collector's buckets. A sample costs three look-ups, however many groups there are. */
export class SampleCounters {
  shortSamples = 0;
  longSamples = 0;
  private newerSamples = 0;
  private olderSamples = 0;
  private cellCount = 0;
  private readonly workloads = new Map<string, SampledWork>();
  /** Null for work that the options leave out. */
  private routes = new WeakMap<WorkClass, SampledWork | null>();
  private readonly states = new Map<string, RowOf<typeof dexanStates>>();

  constructor(
    private readonly groups: WorkGroups,
    private readonly options: DexanOptions,
    private readonly dbctl: boolean,
  ) {}

  get recentSamples(): number {
    return this.newerSamples + this.olderSamples;
  }

  readonly visit: SampleVisitor = (work, state, count, given = '') => {
    let workload = this.routes.get(work);
    if (workload === undefined) workload = this.route(work);
    if (workload === null || count <= 0 || (this.dbctl && NOT_IN_DBCTL.has(state.group))) return;
    const subject = this.options.byDatabase || state.group !== STATE_GROUPS.databaseIo ? given : '';
    const cell = workload.cells.get(state.name)?.get(subject) ?? this.newCell(workload, state, subject);
    cell.shortTerm += count;
    cell.longTerm += count;
    cell.newer += count;
  };

  countSample(): void {
    this.shortSamples++;
    this.longSamples++;
    this.newerSamples++;
  }

  clearShort(): void {
    this.shortSamples = 0;
    for (const cell of this.cells()) cell.shortTerm = 0;
  }

  /** Clears both terms, but not the recent counters, so that a diagnosis always has samples. */
  clearLong(): void {
    this.clearShort();
    this.longSamples = 0;
    for (const cell of this.cells()) cell.longTerm = 0;
    this.dropUnused();
  }

  /** Drops the older half of the recent window. */
  age(): void {
    [this.olderSamples, this.newerSamples] = [this.newerSamples, 0];
    for (const cell of this.cells()) {
      cell.older = cell.newer;
      cell.newer = 0;
    }
  }

  recentMeans(): Record<StateKind, number> | undefined {
    if (this.recentSamples === 0) return undefined;
    const means = { executing: 0, competing: 0, 'non-competing': 0 };
    for (const { kind, newer, older } of this.cells()) means[kind] += (newer + older) / this.recentSamples;
    return means;
  }

  stateRows(): RowOf<typeof dexanStates>[] {
    return [...this.states.values()];
  }

  rows(): RowOf<typeof dexanCounts>[] {
    const rows: RowOf<typeof dexanCounts>[] = [];
    for (const { transaction, groups, cells } of this.workloads.values()) {
      for (const [state, subjects] of cells) {
        for (const [subject, { shortTerm, longTerm, newer, older }] of subjects) {
          const recent = newer + older;
          if (longTerm + recent > 0) rows.push({ transaction, groups, state, subject, shortTerm, longTerm, recent });
        }
      }
    }
    return rows;
  }

  private cells(): SampleCell[] {
    const all: SampleCell[] = [];
    for (const { cells } of this.workloads.values())
      for (const subjects of cells.values()) for (const cell of subjects.values()) all.push(cell);
    return all;
  }

  private route(work: WorkClass): SampledWork | null {
    const { excludeBmps, excludeBatchBmps } = this.options;
    const excluded = work.regionType === 'BMP' && (excludeBmps || (excludeBatchBmps && work.messageDriven === false));
    const numbers = this.groups.containing(work).map(({ number }) => number);
    const workload = excluded ? null : this.workloadOf(work.transaction, numbers.join(','));
    this.routes.set(work, workload);
    return workload;
  }

  private workloadOf(transaction: string, groups: string): SampledWork {
    const key = `${groups} ${transaction}`;
    const known = this.workloads.get(key);
    if (known) return known;
    if (this.workloads.size >= MAX_WORKLOADS && transaction !== OTHERS) return this.workloadOf(OTHERS, groups);
    const workload = { transaction, groups, cells: new Map() };
    this.workloads.set(key, workload);
    return workload;
  }

  private newCell({ cells }: SampledWork, { name, group, kind, help }: ExecutionState, given: string): SampleCell {
    if (!this.states.has(name)) this.states.set(name, { state: name, group, kind, help });
    const subjects = cells.get(name) ?? new Map<string, SampleCell>();
    const subject = this.cellCount >= MAX_CELLS && given !== '' ? OTHERS : given;
    if (!subjects.has(subject)) this.cellCount++;
    const cell = subjects.get(subject) ?? { kind, shortTerm: 0, longTerm: 0, newer: 0, older: 0 };
    cells.set(name, subjects.set(subject, cell));
    return cell;
  }

  private dropUnused(): void {
    for (const [key, { cells }] of this.workloads) {
      for (const [state, subjects] of cells) {
        for (const [subject, { newer, older }] of subjects) if (newer + older === 0) subjects.delete(subject);
        if (subjects.size === 0) cells.delete(state);
      }
      if (cells.size === 0) this.workloads.delete(key);
    }
    this.cellCount = this.cells().length;
    this.routes = new WeakMap();
  }
}

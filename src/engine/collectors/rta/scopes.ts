import type { ScopeKind } from '../../../model/common/rta.ts';
import { OTHERS, SYSTEM } from '../../../model/common/work-groups.ts';
import type { WorkClass } from '../../../model/work.ts';
import type { WorkGroup } from '../groups/definitions.ts';
import type { WorkGroups } from '../groups/work-groups.ts';
import { ResponseSums } from './tally.ts';

const MAX_TRANSACTIONS = 500;

export interface ScopeName {
  readonly scope: ScopeKind;
  readonly group: string;
  readonly number?: number;
}

/** All work, a group or a transaction, with what has ended in it and is not yet in the windows. */
export class Scope {
  readonly pending = new ResponseSums();
  buckets: number[] = [];

  constructor(
    readonly name: ScopeName,
    /** When a group was last changed: nothing before that is counted in it. */
    readonly sinceMs = 0,
  ) {}
}

/** Where one class of work is counted. */
export interface WorkScopes {
  readonly transaction: Scope;
  readonly all: readonly Scope[];
  readonly terminal: string | undefined;
  /** Its work in the current half minute, for the slowest list. */
  sums: ResponseSums | undefined;
}

export class Scopes {
  readonly system = new Scope({ scope: 'SYSTEM', group: SYSTEM });
  private byGroup = new Map<WorkGroup, Scope>();
  private readonly byTransaction = new Map<string, Scope>();
  private routes = new WeakMap<WorkClass, WorkScopes>();

  constructor(private readonly groups: WorkGroups) {
    this.regroup(0);
  }

  all(): Scope[] {
    return [this.system, ...this.byGroup.values(), ...this.byTransaction.values()];
  }

  routeOf(work: WorkClass): WorkScopes {
    return this.routes.get(work) ?? this.newRoute(work);
  }

  /** Resets only the groups that changed. */
  regroup(nowMs: number): void {
    const scopeOf = (group: WorkGroup): Scope =>
      this.byGroup.get(group) ?? new Scope({ scope: 'GROUP', group: group.name, number: group.number }, nowMs);
    this.byGroup = new Map(this.groups.active.map((group) => [group, scopeOf(group)]));
    this.routes = new WeakMap();
  }

  dropTransactions(isUnused: (scope: Scope) => boolean): void {
    const unused = [...this.byTransaction.values()].filter(isUnused);
    for (const { name } of unused) this.byTransaction.delete(name.group);
    if (unused.length > 0) this.routes = new WeakMap();
  }

  private newRoute(work: WorkClass): WorkScopes {
    const { system, byTransaction } = this;
    const name =
      byTransaction.has(work.transaction) || byTransaction.size < MAX_TRANSACTIONS ? work.transaction : OTHERS;
    const transaction = byTransaction.get(name) ?? new Scope({ scope: 'TRAN', group: name });
    byTransaction.set(name, transaction);
    const groups = this.groups.containing(work).flatMap((group) => this.byGroup.get(group) ?? []);
    const all = [system, ...groups, transaction];
    const route = { transaction, all, terminal: work.lterm, sums: undefined };
    this.routes.set(work, route);
    return route;
  }
}

import type { rtaWorst } from '../../../model/common/rta.ts';
import type { RowOf } from '../../../model/table.ts';
import type { Scope, ScopeName, WorkScopes } from './scopes.ts';
import { ResponseSums } from './tally.ts';

type WorstRow = RowOf<typeof rtaWorst>;
type HalfMinute = { readonly route: WorkScopes; readonly sums: ResponseSums }[];

export const HALF_MINUTE_MS = 30_000;

const LISTED = { SYSTEM: 10, GROUP: 5, TRAN: 5 };

/** Totals by scope, and within it by the name of a transaction or a terminal. */
class Ranking {
  private readonly scopes = new Map<Scope, Map<string, ResponseSums>>();

  add(scope: Scope, name: string, sums: ResponseSums): void {
    const names = this.scopes.get(scope) ?? new Map<string, ResponseSums>();
    const total = names.get(name) ?? new ResponseSums();
    total.addSums(sums);
    this.scopes.set(scope, names.set(name, total));
  }

  leaders(scope: Scope): [string, ResponseSums][] {
    return [...(this.scopes.get(scope) ?? [])]
      .sort(([, a], [, b]) => b.meanR0Seconds - a.meanR0Seconds)
      .slice(0, LISTED[scope.name.scope]);
  }
}

/** The slowest transactions and terminals of the last two whole half minutes. They are ranked only when asked for. */
export class SlowestWork {
  private current: HalfMinute = [];
  private finished: HalfMinute[] = [];
  private shown: readonly WorstRow[] | undefined;

  sumsOf(route: WorkScopes): ResponseSums {
    if (route.sums) return route.sums;
    route.sums = new ResponseSums();
    this.current.push({ route, sums: route.sums });
    return route.sums;
  }

  endHalf(): void {
    for (const { route } of this.current) route.sums = undefined;
    this.finished = [...this.finished.slice(-1), this.current];
    this.current = [];
    this.invalidate();
  }

  clear(): void {
    this.endHalf();
    this.finished = [];
  }

  invalidate(): void {
    this.shown = undefined;
  }

  rows(scopes: readonly Scope[], thresholdOf: (name: ScopeName) => number | null): readonly WorstRow[] {
    if (this.finished.length === 0) return rank(this.current, scopes, thresholdOf);
    this.shown ??= rank(this.finished.flat(), scopes, thresholdOf);
    return this.shown;
  }
}

function rank(work: HalfMinute, scopes: readonly Scope[], thresholdOf: (name: ScopeName) => number | null): WorstRow[] {
  const transactions = new Ranking();
  const terminals = new Ranking();
  for (const { route, sums } of work) {
    for (const scope of route.all) {
      transactions.add(scope, route.transaction.name.group, sums);
      if (route.terminal !== undefined) terminals.add(scope, route.terminal, sums);
    }
  }
  return scopes.flatMap((scope) => [
    ...transactions.leaders(scope).map(([name, sums]) => ({
      ...scope.name,
      kind: 'TRAN',
      name,
      ...sums.figures(),
      threshold: thresholdOf({ scope: 'TRAN', group: name }),
    })),
    ...terminals.leaders(scope).map(([name, sums]) => ({
      ...scope.name,
      kind: 'TERM',
      name,
      ...sums.figures(),
      threshold: thresholdOf(scope.name),
    })),
  ]);
}

import { Refusal } from '../../../base/errors.ts';
import { DEFAULT_THRESHOLD_SECONDS, type rtaThresholds } from '../../../model/common/rta.ts';
import { SYSTEM } from '../../../model/common/work-groups.ts';
import type { RowOf } from '../../../model/table.ts';
import type { WorkGroup } from '../groups/definitions.ts';
import type { ScopeName } from './scopes.ts';

export const MAX_TRANSACTION_THRESHOLDS = 500;

/** The mean R0, in seconds, above which work counts as slow. */
export class Thresholds {
  system: number | null = DEFAULT_THRESHOLD_SECONDS;
  private readonly byGroup = new Map<number, number>();
  private readonly byTransaction = new Map<string, number>();

  of({ scope, group, number = 0 }: ScopeName): number | null {
    return (scope === 'TRAN' ? this.byTransaction.get(group.toUpperCase()) : this.byGroup.get(number)) ?? this.system;
  }

  setGroup(number: number, seconds: number | null): void {
    if (seconds === null) this.byGroup.delete(number);
    else this.byGroup.set(number, seconds);
  }

  setTransaction(name: string, seconds: number | null): void {
    const key = name.toUpperCase();
    if (key === '' || /[*?]/.test(key)) throw new Refusal('A threshold is for one transaction, without wildcards.');
    if (seconds === null) this.byTransaction.delete(key);
    else if (this.byTransaction.has(key) || this.byTransaction.size < MAX_TRANSACTION_THRESHOLDS)
      this.byTransaction.set(key, seconds);
    else throw new Refusal(`At most ${MAX_TRANSACTION_THRESHOLDS} transactions can have thresholds of their own.`);
  }

  rows(groups: readonly WorkGroup[]): RowOf<typeof rtaThresholds>[] {
    return [
      { scope: 'SYSTEM', group: SYSTEM, threshold: this.system },
      ...groups
        .filter(({ number }) => this.byGroup.has(number))
        .map(({ number, name }) => ({ scope: 'GROUP', group: name, number, threshold: this.byGroup.get(number) })),
      ...[...this.byTransaction].map(([group, threshold]) => ({ scope: 'TRAN', group, threshold })),
    ];
  }
}

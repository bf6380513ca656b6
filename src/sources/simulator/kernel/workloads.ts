import { type SampledWait, type WaitFeed, type WorkName, workKeyOf } from '../../../model/common/waits.ts';

/** The running totals of one transaction, plan or job. A task that works for it carries it. */
export class WorkAccount {
  ended = 0;
  completed = 0;
  responseMicros = 0;
  /** Its use of resources, such as `volume DATA01`. */
  readonly uses = new Map<string, number>();

  constructor(
    readonly work: WorkName,
    private readonly onFailure: (failure: SampledWait) => void,
  ) {}

  use(resource: string, amount: number): void {
    this.uses.set(resource, (this.uses.get(resource) ?? 0) + amount);
  }

  /** A request that failed has no response time. */
  end(responseMicros: number | undefined): void {
    this.ended++;
    if (responseMicros === undefined) return;
    this.completed++;
    this.responseMicros += responseMicros;
  }

  fail(state: string, subject: string, more?: Pick<SampledWait, 'object' | 'holder'>): void {
    this.onFailure({ work: this.work, state, subject, ...more });
  }
}

/** The accounts of all work on the machine, and the wait collector's view of it. */
export class Workloads {
  private readonly accounts = new Map<string, WorkAccount>();
  private listener: ((failure: SampledWait) => void) | undefined;

  accountOf(work: WorkName): WorkAccount {
    const account = this.accounts.get(workKeyOf(work)) ?? new WorkAccount(work, (failure) => this.listener?.(failure));
    this.accounts.set(workKeyOf(work), account);
    return account;
  }

  feed(sample: WaitFeed['sample']): WaitFeed {
    return {
      sample,
      totals: (visit) => {
        for (const { work, ended, completed, responseMicros, uses } of this.accounts.values()) {
          visit(work, 'ended', ended);
          visit(work, 'completed', completed);
          visit(work, 'responseTime', responseMicros / 1e6);
          for (const [resource, amount] of uses) visit(work, resource, amount);
        }
      },
      onFailure: (listener) => {
        this.listener = listener;
      },
    };
  }
}

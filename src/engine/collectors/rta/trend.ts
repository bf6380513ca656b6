import type { rtaTrend } from '../../../model/common/rta.ts';
import type { RowOf } from '../../../model/table.ts';
import type { Scope, Scopes } from './scopes.ts';
import type { ResponseFigures } from './tally.ts';
import { onTheClock, Window, worthKeeping } from './window.ts';

type ResponsePoint = RowOf<typeof rtaTrend>;

interface TrendStep {
  readonly timeMs: number;
  readonly firstSerial: number;
  readonly points: readonly { readonly scope: Scope; readonly figures: ResponseFigures }[];
  rows?: ResponsePoint[];
}

export interface UsualResponse {
  readonly usualR0: number | undefined;
  readonly bestR0: number | undefined;
}

/** Response times step by step. A step in which nothing ended has no row, and is a gap in a plot. */
export class Trend {
  readonly window: Window;
  private steps: TrendStep[] = [];
  private serial = 1;
  private shown: readonly ResponsePoint[] | undefined;
  private means: Map<Scope, number[]> | undefined;

  constructor(
    private readonly span: { readonly stepSeconds: number; readonly keptSeconds: number },
    private readonly scopes: Scopes,
    nowMs: number,
  ) {
    this.window = new Window(onTheClock(span.stepSeconds * 1000), nowMs, () => this.endStep());
  }

  rows(): readonly ResponsePoint[] {
    this.shown ??= this.steps.flatMap((step) => {
      step.rows ??= step.points.map(({ scope, figures }, index) => ({
        serial: step.firstSerial + index,
        time: step.timeMs,
        ...scope.name,
        ...figures,
      }));
      return step.rows;
    });
    return this.shown;
  }

  /** What a scope's mean R0 was before the latest step, which the recent figures overlap. */
  baselineOf(scope: Scope): UsualResponse {
    this.means ??= this.earlierMeans();
    const means = this.means.get(scope) ?? [];
    return { usualR0: means[(means.length - 1) >> 1], bestR0: means[0] };
  }

  clear(): void {
    this.keep([]);
  }

  private earlierMeans(): Map<Scope, number[]> {
    const means = new Map<Scope, number[]>();
    for (const { scope, figures } of this.steps.slice(0, -1).flatMap(({ points }) => points)) {
      if (typeof figures.r0 !== 'number') continue;
      const known = means.get(scope) ?? [];
      known.push(figures.r0);
      means.set(scope, known);
    }
    for (const known of means.values()) known.sort((a, b) => a - b);
    return means;
  }

  private endStep(): void {
    const timeMs = this.window.endMs;
    const points = worthKeeping(this.window, this.scopes.all()).map(({ scope, tally }) => ({
      scope,
      figures: tally.figures(),
    }));
    const steps = this.steps.filter((step) => step.timeMs > timeMs - this.span.keptSeconds * 1000);
    steps.push({ timeMs, firstSerial: this.serial, points });
    this.serial += points.length;
    this.keep(steps);
  }

  private keep(steps: TrendStep[]): void {
    this.steps = steps;
    this.shown = this.means = undefined;
  }
}

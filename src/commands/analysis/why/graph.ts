import { groupedBy, largest, sumOf } from '../../../base/totals.ts';
import { baselines, workKeyOf, workloads } from '../../../model/common/waits.ts';
import type { Table } from '../../../model/table.ts';
import { type Facts, Reading } from './facts.ts';
import { unexplained } from './own-time.ts';
import type { Cause, Link, Path, Resource, WhyRules } from './rules.ts';
import type { Wait, Work } from './work.ts';

export const BASELINES = new Reading(baselines);

/** A figure over the recent window and in the baseline. */
export interface Figure {
  readonly recent: number;
  readonly usual: number;
}

/** One workload's use of a resource. */
export interface Use extends Figure {
  readonly work: Work;
}

export function keyOfCause({ cause, subject }: Cause): string {
  return `${cause} ${subject}`;
}

/** Caches a function of the graph. While a result is being worked out it is `meanwhile`, which ends a cycle. */
export function perGraph<Key, Result>(
  work: (key: Key, graph: WaitGraph) => Result,
  meanwhile: Result,
): (key: Key, graph: WaitGraph) => Result {
  const caches = new WeakMap<WaitGraph, Map<Key, Result>>();
  return (key, graph) => {
    const cache = caches.get(graph) ?? new Map<Key, Result>();
    caches.set(graph, cache);
    if (!cache.has(key)) cache.set(key, meanwhile).set(key, work(key, graph));
    return cache.get(key) ?? meanwhile;
  };
}

const traced = perGraph<Wait, readonly Path[]>((wait, graph) => graph.resourceOf(wait).trace(wait, graph), []);
const abnormal = perGraph<Wait, number>((wait, graph) => graph.resourceOf(wait).abnormal?.(wait, graph) ?? 0, 0);
const resources = perGraph<string, Resource | undefined>(
  (state, { systems }) => systems.map((rules) => rules.resourceOf(state)).find(Boolean),
  undefined,
);

/** Work, the resources that it waits for, and the work that holds or uses those. */
export class WaitGraph {
  readonly waits: readonly Wait[];
  private readonly figures: ReadonlyMap<string, Figure>;

  constructor(
    readonly facts: Facts,
    readonly systems: readonly WhyRules[],
    readonly works: readonly Work[],
  ) {
    this.waits = works.flatMap(({ waits }) => waits);
    this.figures = new Map(
      facts
        .rows(BASELINES)
        .map(({ table, row, field, recent, usual }) => [
          `${table} ${row} ${field}`,
          { recent: recent ?? 0, usual: usual ?? 0 },
        ]),
    );
  }

  resourceOf({ state }: Pick<Wait, 'state'>): Resource {
    return resources(state, this) ?? unexplained;
  }

  rulesOf({ system }: Work): WhyRules | undefined {
    return this.systems.find((rules) => rules.system === system);
  }

  /** The names of some work, how to end it, and where to see it. */
  identify(work: Work, id?: string): ReturnType<WhyRules['identify']> {
    const found = this.rulesOf(work)?.identify(work, this.facts, id) ?? {
      cure: { advice: `Stop or tune ${work.name}.` },
    };
    return { ...found, culprits: [work.name, work.owner, ...(found.culprits ?? [])] };
  }

  figure({ name }: Table, row: string, field: string): Figure | undefined {
    return this.figures.get(`${name} ${row} ${field}`);
  }

  /** Who uses a resource that the source counts for each workload, such as `volume DATA01`. */
  usesOf(resource: string): Use[] {
    return this.works.flatMap((work) => {
      const figure = this.figure(workloads, workKeyOf(work), resource);
      return figure ? { work, ...figure } : [];
    });
  }

  abnormalShare(wait: Wait): number {
    return abnormal(wait, this);
  }

  /** The count that a wait would have at today's rate of requests, if each took its usual time. */
  expected({ work, usual, recent }: Wait): number {
    const { rate, usualRate, seconds } = work.comparison;
    return work.hasBaseline ? (usual * (rate + 1 / seconds)) / usualRate : recent;
  }

  /** The share of a wait that is more than usual, or more than its resource should take. */
  excessShare(wait: Wait): number {
    return Math.max(this.abnormalShare(wait), wait.recent > 0 ? 1 - this.expected(wait) / wait.recent : 0);
  }

  /** The paths of some waits, each with a weight, after the links that lead to them. There is one for each cause. */
  follow(waits: readonly (readonly [Wait, number])[], ...links: Link[]): Path[] {
    const paths = waits.flatMap(([wait, weight]) =>
      weight > 0 ? traced(wait, this).map((path) => ({ ...path, weight: weight * path.weight })) : [],
    );
    const total = sumOf(paths, ({ weight }) => weight);
    return [...groupedBy(paths, ({ cause }) => keyOfCause(cause)).values()].flatMap((same) => {
      const main = largest(same, ({ weight }) => weight);
      return main
        ? { ...main, weight: sumOf(same, ({ weight }) => weight) / total, links: [...links, ...main.links] }
        : [];
    });
  }
}

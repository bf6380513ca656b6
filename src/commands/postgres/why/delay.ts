// A resource of PostgreSQL is judged for the whole server at once, and then each wait is traced to that verdict.
import type { Facts } from '../../analysis/why/facts.ts';
import { type Cause, type Resource, rootedAt, zoomToCommand } from '../../analysis/why/rules.ts';
import { amount } from '../../analysis/why/text.ts';
import type { Wait } from '../../analysis/why/work.ts';
import { type Load, workOf } from './load.ts';

/** A cause, and the load that it accounts for. */
export interface Delay {
  readonly cause: Cause;
  readonly load: readonly Load[];
}

/** The first of the delays that accounts for a wait. */
export function delayOf({ work, state, subject }: Wait, delays: readonly Delay[]): Delay | undefined {
  const isIt = (load: Load): boolean =>
    load.state === state &&
    load.application === work.name &&
    load.database === subject &&
    workOf(load).owner === work.owner;
  return delays.find(({ load }) => load.some(isIt));
}

/** Time in it is normal unless one of the delays accounts for it. */
export function delayResource(kind: Resource['kind'], delaysIn: (facts: Facts) => readonly Delay[]): Resource {
  return {
    kind,
    abnormal: (wait, { facts }) => Number(delayOf(wait, delaysIn(facts)) !== undefined),
    trace(wait, { facts }) {
      const delay = delayOf(wait, delaysIn(facts));
      const text = `Backends${wait.work.name && ` of ${wait.work.name}`} in ${wait.state}: ${amount(wait.recent)} on average.`;
      return delay ? rootedAt(delay.cause, { text, zoom: zoomToCommand('PDEX') }) : [];
    },
  };
}

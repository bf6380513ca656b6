// Active session history: what a source supplies each second, and the tables that answer questions about it.
import { code, duration, gauge, instant, percent, ratio, sql, text } from '../field.ts';
import { defineTable } from '../table.ts';

/** Stored samples list their values in this order, so a change needs a new version of the format. */
// biome-ignore format: a list of names
export const DIMENSIONS = ['wait', 'class', 'statement', 'user', 'application', 'database', 'client', 'program', 'blocker', 'blockerStatement'] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** For each dimension that a system has: its heading, and then its keywords, the usual one first. */
export type DimensionNames = Partial<Record<Dimension, readonly [heading: string, ...keywords: string[]]>>;

export const WAIT_DIMENSIONS = {
  wait: ['Wait', 'WAIT'],
  class: ['Wait Class', 'CLASS', 'WAITCLASS'],
} as const satisfies DimensionNames;

export const BLOCKER_DIMENSIONS = {
  blocker: ['Root Blocker', 'BLOCKER'],
  blockerStatement: ["Blocker's State and Statement", 'BLOCKERSQL'],
} as const satisfies DimensionNames;

export const NO_VALUE = '(none)';
/** Stands for the values past a limit. */
export const OTHER_VALUES = '(others)';
/** The class of sessions whose state the monitor may not see. They are no load, and their `wait` is the reason. */
export const HIDDEN_CLASS = '(hidden)';

export const DEFAULT_PERIOD_SECONDS = 300;
export const MAX_ASH_ROWS = 1000;
export const MAX_TIMELINE_COLUMNS = 400;

/** `count` sessions, or one, that are alike in every dimension. */
export type ActiveSession = { readonly [Id in Dimension]?: string | null | undefined } & { readonly count?: number };

export interface SessionFeed {
  /** The kind of the system. */
  readonly system: string;
  /** The sessions that are active now. It throws `Unavailable` if they cannot be seen. A virtual clock cannot wait. */
  sample(): readonly ActiveSession[] | Promise<readonly ActiveSession[]>;
}

/** The end of a chain of blockers, or the last session before the chain closes in a deadlock. */
export function rootBlockerOf<Session>(
  waiter: Session,
  blockerOf: (session: Session) => Session | undefined,
  roots: Map<Session, Session>,
): Session | undefined {
  const chain = new Set([waiter]);
  let root = waiter;
  for (let next = blockerOf(root); next !== undefined && !chain.has(next); next = blockerOf(root)) {
    root = roots.get(next) ?? next;
    if (roots.has(next)) break;
    chain.add(next);
  }
  if (root === waiter) return blockerOf(waiter);
  for (const session of chain) if (session !== root) roots.set(session, root);
  return root;
}

const period = {
  from: instant('From', 'The start of the period.'),
  to: instant('To', 'The end of the period, which is not part of it.'),
  sampled: duration('Sampled', 'The seconds of the period that have a sample.'),
};
const average = ratio('Average', 'Average active sessions: session seconds divided by the seconds sampled.', {
  width: 7,
  decimals: 2,
});
const name = sql('Name', 'The value of the dimension. A statement has ? in place of each literal.', 16);

/**
 * Query with `system =` (a kind), and optionally `by =` (a dimension; wait if absent), `from =`, `to =`, and conditions
 * on dimensions. A time is milliseconds since 1970 or, if not above 0, from now. Without `from`, the period is `span =`
 * seconds (300 if absent), or as much of that as was sampled. The largest load comes first.
 */
export const ashLoad = defineTable({
  name: 'ashLoad',
  help: 'Active session history: the load of a period, by one dimension.',
  key: ['name'],
  unrecorded: true,
  repeats: ['threads', 'imsRegions'],
  fields: {
    name,
    average,
    share: percent('Share', 'Its share of the load that matches the filters.', 6),
    seconds: gauge('Seconds', 'Session seconds: how many times a session was seen with this value.', 7),
  },
});

/** Query as `ashLoad`. */
export const ashPeriod = defineTable({
  name: 'ashPeriod',
  help: 'Active session history: the bounds of a period, and how much of it was sampled.',
  unrecorded: true,
  fields: period,
});

/** Query as `ashLoad`, with `columns =` for the most intervals. Each interval has at least one row. */
export const ashTimeline = defineTable({
  name: 'ashTimeline',
  help: 'Active session history: the load of each interval of a period, by one dimension.',
  key: ['from', 'name'],
  unrecorded: true,
  repeats: [ashLoad.name, 'threads', 'imsRegions'],
  fields: { ...period, name, average: { ...average, help: `${average.help} N/A where it is not known.` } },
});

export const ashRecords = defineTable({
  name: 'ashRecords',
  help: 'The samples of active session history, packed for a recording.',
  key: ['number'],
  log: 'number',
  fields: {
    number: code('Number', 'Its place in the log.'),
    system: text('System', 'The kind of system.'),
    hour: instant('Hour', 'The start of the hour that the samples belong to.'),
    data: text('Data', 'The samples, and the values that are new in this hour.'),
  },
});

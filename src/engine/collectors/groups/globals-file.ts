import * as v from 'valibot';
import { parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import { type Range, wholeNumber } from '../../../base/ranges.ts';
import { mapping, type Path, YamlFile } from '../../../files/yaml-file.ts';
import { DEXAN_RANGES, type DexanOptions, DISPLAYS } from '../../../model/common/dexan.ts';
import { checkedIntervals, INTERVAL_MINUTES, THRESHOLD_SECONDS } from '../../../model/common/rta.ts';
import { checkedSlots, MAX_SLOTS, slotsFrom, type TimeSlot } from '../../../model/common/time-slots.ts';
import { ENTRY_KINDS, GROUP_NUMBERS, MAX_GROUP_ENTRIES } from '../../../model/common/work-groups.ts';
import { checkedTerms } from '../dexan/sampler.ts';
import { MAX_TRANSACTION_THRESHOLDS, type Thresholds } from '../rta/thresholds.ts';
import { checkedGroup, defaultName, entryFrom, type GroupEnvironment, type WorkGroup } from './definitions.ts';

/** Everything that a file of global defaults sets. */
export interface Globals {
  readonly environment: GroupEnvironment;
  readonly maxGroups: number;
  readonly groups: readonly WorkGroup[];
  readonly dexan: DexanOptions;
  readonly intervals: readonly number[];
  readonly slots: readonly TimeSlot[];
  readonly thresholds: Thresholds;
}

const GLOBALS_VERSION = 1;

function listOf<Item>(item: v.GenericSchema<unknown, Item>, most: number): v.GenericSchema<unknown, Item[]> {
  return v.pipe(v.array(item, 'a list'), v.maxLength(most, `has more than ${most} items`));
}

function within(range: Range): v.GenericSchema<unknown, number> {
  return wholeNumber(range, '');
}

function numeric(range: Range): v.NullishSchema<v.GenericSchema<unknown, number>, undefined> {
  return v.nullish(within(range));
}

const word = v.pipe(
  v.union([v.string(), v.number(), v.boolean()], 'a name'),
  v.transform((value) => String(value).trim()),
);

const onOrOff = v.nullish(
  v.pipe(
    word,
    v.regex(/^(on|off|yes|no|true|false)$/i, 'ON or OFF'),
    v.transform((value) => /^(on|yes|true)$/i.test(value)),
  ),
);

const threshold = v.pipe(
  word,
  v.check((value) => {
    const seconds = parseDuration(value) ?? 0;
    return /^off$/i.test(value) || (seconds >= THRESHOLD_SECONDS.least && seconds <= THRESHOLD_SECONDS.most);
  }, `OFF or a duration from ${THRESHOLD_SECONDS.text}`),
  v.transform((value) => parseDuration(value) ?? null),
);

const schema = mapping({
  version: v.literal(GLOBALS_VERSION, `${GLOBALS_VERSION}, the only version that this release reads`),
  maxGroups: numeric(GROUP_NUMBERS),
  groups: v.nullish(
    listOf(
      mapping({
        number: within(GROUP_NUMBERS),
        name: v.nullish(word),
        entries: v.pipe(listOf(word, MAX_GROUP_ENTRIES), v.minLength(1, `needs one of ${ENTRY_KINDS.join('=, ')}=`)),
        threshold: v.optional(threshold),
      }),
      GROUP_NUMBERS.most,
    ),
  ),
  dexan: v.nullish(
    mapping({
      SAMPLE_TIME_INTERVAL: numeric(DEXAN_RANGES.sampleTenths),
      SHORT_TERM_BUCKETS_MINUTES: numeric(DEXAN_RANGES.shortMinutes),
      LONG_TERM_BUCKETS_MINUTES: numeric(DEXAN_RANGES.longMinutes),
      IO_BY_DATABASE: onOrOff,
      EXCLUDE_MESSAGE_DRIVEN_BMPS: onOrOff,
      EXCLUDE_NON_MESSAGE_DRIVEN_BMPS: onOrOff,
      DISPLAY_OPTIONS: v.nullish(
        v.pipe(word, v.toUpperCase(), v.picklist([...DISPLAYS, 'ALL'], 'EXEC, COMP, TOTAL or ALL')),
      ),
      MINIMUM_COUNT_THRESHOLD: numeric(DEXAN_RANGES.countThreshold),
      SCALING_FACTOR: numeric(DEXAN_RANGES.scale),
      MINIMUM_PERCENT_THRESHOLD: numeric(DEXAN_RANGES.percentThreshold),
    }),
    {},
  ),
  rta: v.nullish(
    mapping({
      intervals: v.nullish(listOf(within(INTERVAL_MINUTES), 3)),
      slots: v.nullish(listOf(word, MAX_SLOTS)),
      threshold: v.optional(threshold),
      transactions: v.nullish(listOf(mapping({ name: word, threshold }), MAX_TRANSACTION_THRESHOLDS), []),
    }),
    {},
  ),
});

type GlobalsContent = v.InferOutput<typeof schema>;

function dexanOf({ dexan }: GlobalsContent, defaults: DexanOptions): DexanOptions {
  return checkedTerms({
    sampleTenths: dexan.SAMPLE_TIME_INTERVAL ?? defaults.sampleTenths,
    shortMinutes: dexan.SHORT_TERM_BUCKETS_MINUTES ?? defaults.shortMinutes,
    longMinutes: dexan.LONG_TERM_BUCKETS_MINUTES ?? defaults.longMinutes,
    byDatabase: dexan.IO_BY_DATABASE ?? defaults.byDatabase,
    excludeBmps: dexan.EXCLUDE_MESSAGE_DRIVEN_BMPS ?? defaults.excludeBmps,
    excludeBatchBmps: dexan.EXCLUDE_NON_MESSAGE_DRIVEN_BMPS ?? defaults.excludeBatchBmps,
    display: dexan.DISPLAY_OPTIONS === 'ALL' ? 'TOTAL' : (dexan.DISPLAY_OPTIONS ?? defaults.display),
    countThreshold: dexan.MINIMUM_COUNT_THRESHOLD ?? defaults.countThreshold,
    scale: dexan.SCALING_FACTOR ?? defaults.scale,
    percentThreshold: dexan.MINIMUM_PERCENT_THRESHOLD ?? defaults.percentThreshold,
  });
}

/** The defaults, overridden by a file. Throws `BadInput`, with the line, on any error. */
export function readGlobals(path: string, defaults: Globals): Globals {
  const file = new YamlFile(path);
  const content = file.check(schema);
  const { environment, thresholds } = defaults;
  const at = <Result>(place: Path, read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw error instanceof Refusal ? file.fault(place, error.message) : error;
    }
  };

  const groups: WorkGroup[] = [];
  for (const [index, { number, name, entries: written, threshold: seconds }] of (content.groups ?? []).entries()) {
    const place = ['groups', index];
    if (groups.some((group) => group.number === number)) throw file.fault(place, `group ${number} is given twice`);
    const entries = written.map((entry, n) => at([...place, 'entries', n], () => entryFrom(entry, environment)));
    groups.push(at(place, () => checkedGroup({ number, name: name ?? defaultName(number), entries }, groups)));
    thresholds.setGroup(number, seconds ?? null);
  }

  const { intervals, slots, threshold: system, transactions } = content.rta;
  if (system !== undefined) thresholds.system = system;
  for (const [index, { name, threshold: seconds }] of transactions.entries())
    at(['rta', 'transactions', index], () => thresholds.setTransaction(name, seconds));
  const parsed = slots?.flatMap((slot, index) => at(['rta', 'slots', index], () => slotsFrom(slot)));

  return {
    environment,
    thresholds,
    maxGroups: content.maxGroups ?? defaults.maxGroups,
    groups: content.groups ? groups : defaults.groups,
    dexan: at(['dexan'], () => dexanOf(content, defaults.dexan)),
    intervals: intervals ? at(['rta', 'intervals'], () => checkedIntervals(intervals)) : defaults.intervals,
    slots: parsed ? at(['rta', 'slots'], () => checkedSlots(parsed)) : defaults.slots,
  };
}

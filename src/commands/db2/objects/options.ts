import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { choiceSetting, numberSetting, type Setting, textSetting } from '../../../classic/settings/settings.ts';
import { numberIn, type Row } from '../../../model/field.ts';
import { matchesPattern } from '../../../model/query.ts';
import { formCommand } from '../../kit/layout/form.ts';

/** A display option that filters rows. Blank keeps all. */
interface ObjectFilter extends Setting {
  keeps(row: Row, text: string): boolean;
}

function named(form: string, keyword: string, field: string, what: string, width = 8): ObjectFilter {
  return {
    ...textSetting({ form, keyword, help: `Only ${what}; * and ? are wildcards.`, initial: '' }, width),
    keeps: (row, text) => matchesPattern(text, String(row[field] ?? '')),
  };
}

function above(form: string, keyword: string, field: string, what: string, most: number, unit = 1): ObjectFilter {
  const { parse, ...number } = numberSetting({ form, keyword, help: `Only rows ${what}.`, initial: '' }, 0, most, 1);
  return {
    ...number,
    operator: '>',
    parse: (text) => (text === '' ? undefined : parse(text)),
    spell: (text) => text && String(parse(text)),
    keeps: (row, text) => (numberIn(row, field) ?? 0) > Number(text) * unit,
  };
}

function rateSetting(form: string): Setting<string> {
  const help = 'YES shows rates per second over the interval; NO shows counts.';
  return choiceSetting({ form, keyword: 'RATE', help, initial: 'NO' }, ['YES', 'NO']);
}

function allocationFilters(form: string): ObjectFilter[] {
  return [
    above(form, 'EXTSDSN', 'extentsEach', 'of allocation with more extents per data set', 999),
    above(form, 'MAXEXTS', 'mostExtents', 'of allocation where a data set has more extents', 999),
  ];
}

function activityFilters(form: string): ObjectFilter[] {
  return [
    above(form, 'PERCGETP', 'getpageShare', 'of activity with a greater percentage of the getpages', 100),
    above(form, 'PERCIO', 'ioShare', 'of activity with a greater percentage of the I/O', 100),
  ];
}

/** The options that apply to one display. */
export interface ObjectOptions {
  readonly form: string;
  readonly filters: readonly ObjectFilter[];
  readonly rate?: Setting<string>;
}

const database = named('OJOO', 'DATABASE', 'database', 'these databases');
const space = named('OJDO', 'SPACENAM', 'space', 'these spaces');
const pool: ObjectFilter = {
  ...named('OJDO', 'BPID', 'pool', 'spaces in this buffer pool, such as 1 or BP1', 6),
  keeps: (row, text) => [text, `BP${text}`].some((name) => matchesPattern(name, String(row.pool))),
};
const type: ObjectFilter = {
  ...choiceSetting(
    {
      form: 'OJDO',
      keyword: 'TYPE',
      help: 'Only the allocation of table spaces (TS) or of indexes (IX).',
      initial: '',
    },
    ['', 'TS', 'IX'],
  ),
  keeps: (row, text) => (row.type === 'INDEX') === (text === 'IX'),
};

export const OPTIONS = {
  allocations: { form: 'OJOO', filters: [database, ...allocationFilters('OJOO')] },
  activity: { form: 'OJOO', filters: [database, ...activityFilters('OJOO')], rate: rateSetting('OJOO') },
  spaceAllocations: { form: 'OJDO', filters: [space, pool, ...allocationFilters('OJDO'), type] },
  spaceActivity: { form: 'OJDO', filters: [space, pool, ...activityFilters('OJDO')], rate: rateSetting('OJDO') },
  volumes: {
    form: 'OJVO',
    filters: [
      named('OJVO', 'VOLUME', 'volume', 'these volumes', 6),
      above('OJVO', 'VOLUTIL', 'busy', 'with a higher utilization, in percent', 100),
      above('OJVO', 'VOLSERV', 'service', 'with a longer service time, in milliseconds', 9999, 0.001),
      above('OJVO', 'TOTALIO', 'ioRate', 'with more I/Os per second', 99_999),
      above('OJVO', 'DB2IO', 'db2IoRate', 'with more Db2 I/Os per second', 99_999),
      above('OJVO', 'DB2PERC', 'db2Share', "with a greater percentage of Db2's I/O", 100),
    ],
    rate: rateSetting('OJVO'),
  },
} satisfies Record<string, ObjectOptions>;

/** The rows that pass the options, with a note if any are hidden. */
export function filtered<R extends Row>(
  call: Call,
  options: ObjectOptions | undefined,
  rows: readonly R[],
): readonly R[] {
  const { settings } = call.session;
  const set = options?.filters.filter((filter) => settings.text(filter) !== '') ?? [];
  const kept = rows.filter((row) => set.every((filter) => filter.keeps(row, settings.text(filter))));
  if (kept.length < rows.length) {
    const words = set.map((filter) => `${filter.keyword}${filter.operator ?? '='}${settings.text(filter)}`);
    call.paragraph(
      `Display options hide ${rows.length - kept.length} of ${rows.length} rows: ${words.join(' ')}`,
      'notice',
    );
  }
  return kept;
}

export function showsRates(call: Call, options: ObjectOptions | undefined): boolean {
  return options?.rate !== undefined && call.session.settings.get(options.rate) === 'YES';
}

function optionsForm(name: string, what: string): Command {
  const displays = Object.values<ObjectOptions>(OPTIONS).filter(({ form }) => form === name);
  return formCommand('objects', {
    name,
    system: 'db2',
    help: `Sets the display options of ${what}.`,
    more: ['A blank option filters nothing. R in column 1 resets them all.'],
    labels: 'R',
    settings: [...new Set(displays.flatMap(({ filters, rate }) => [...filters, ...(rate ? [rate] : [])]))],
  });
}

export const optionForms = [
  optionsForm('OJOO', 'the object allocation and object activity summaries'),
  optionsForm('OJDO', "a database's allocations and activity"),
  optionsForm('OJVO', 'the volume activity summary'),
];

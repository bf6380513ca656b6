import { spawnSync } from 'node:child_process';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { addTable } from '../../src/app/server/metrics.ts';
import { features } from '../../src/commands/index.ts';
import type { Row } from '../../src/model/field.ts';
import { isRecorded, type Table } from '../../src/model/table.ts';
import { get, share } from './shared-site.ts';

/** Names of release 0.1.0 that break the rules. Dashboards use them, so they stay. Nothing is added to these lists. */
const RELEASED_BY_DEFAULT = `infoline_buffer_pools_use_count infoline_edm_pools_total infoline_rta_recent_count
  infoline_rta_intervals_count`.split(/\s+/);
const RELEASED_ON_REQUEST = [
  'infoline_history_contents_count',
  'infoline_owned_locks_count',
  ...['slots', 'trend', 'worst'].map((table) => `infoline_rta_${table}_count`),
  ...['count', 'switched'].map((field) => `infoline_rta_minutes_${field}`),
  ...`input_queue output_queue processing processing_time program_input_queue r0 r0max r0p50 r0p95 r0p99 r1`
    .split(' ')
    .map((field) => `infoline_rta_minutes_${field}_seconds`),
];
const FROM_PROM_CLIENT = ['handles', 'requests', 'resources'].map((what) => `nodejs_active_${what}_total`);
const RELEASED = [...RELEASED_BY_DEFAULT, ...RELEASED_ON_REQUEST, ...FROM_PROM_CLIENT].sort();

const OTHER_UNITS = `s ms us ns sec b kb mb gb tb pb m h d minutes hours days weeks bits
  (pico|nano|micro|milli|centi|deci|kilo|kibi|mega|mibi|giga|gibi|tera|tebi)(seconds|bytes|bits)`.split(/\s+/);

/** The rules of `promtool check metrics`. */
function breaksRules(name: string, type: string): boolean {
  return (
    !/^[a-z_][a-z0-9_]*$/.test(name) ||
    name.endsWith('_total') !== (type === 'counter') ||
    /_(count|sum|bucket)$/.test(name) ||
    new RegExp(`_(counter|gauge|histogram|summary|${OTHER_UNITS.join('|')})(_|$)`).test(name)
  );
}

function textOf(table: Table, rows: Row[]): Promise<string> {
  const registry = new Registry();
  addTable(registry, table, rows);
  return registry.metrics();
}

const declared = features.flatMap(({ commands }) => commands.flatMap(({ reads = [] }) => reads));

/** A real scrape, and a row of every table that a command reads or the simulator has, so PostgreSQL's too. */
async function expositions(): Promise<string[]> {
  const site = await share({ scenario: 'bank' });
  const { body } = await get(`${site.url}/metrics`, { authorization: `Bearer ${site.token(3)}` });
  const provided = [...site.engine.providers.values()].filter(isRecorded).map(({ table }) => table);
  const sample = ({ fields }: Table): Row =>
    Object.fromEntries(Object.entries(fields).map(([id, { type }]) => [id, type === 'text' ? 'x' : 1]));
  const tables = [...new Set([...declared, ...provided])];
  return [`${body}`, ...(await Promise.all(tables.map((table) => textOf(table, [sample(table)]))))];
}

test('every metric name but the released ones follows the rules of Prometheus', async () => {
  const brokenIn = (text: string): string[] => {
    const types = [...text.matchAll(/^# TYPE (\S+) (\S+)$/gm)];
    return [...new Set(types.flatMap(([, name = '', type = '']) => (breaksRules(name, type) ? [name] : [])))].sort();
  };
  const [scrape = '', ...tables] = await expositions();
  expect(brokenIn(scrape)).toEqual([...RELEASED_BY_DEFAULT, ...FROM_PROM_CLIENT].sort());
  expect(brokenIn([scrape, ...tables].join('\n'))).toEqual(RELEASED);
});

test.runIf(spawnSync('promtool', ['--version']).status === 0)('promtool agrees', async () => {
  const families = (await expositions()).flatMap((text) => text.split(/^(?=# HELP )/m));
  const byName = new Map(families.map((family) => [family.split(' ')[2], `${family.trim()}\n`]));
  const { stderr } = spawnSync('promtool', ['check', 'metrics'], { input: [...byName.values()].join('') });
  const names = `${stderr}`.match(/^\S+/gm) ?? [];
  expect(names).toEqual(expect.arrayContaining(RELEASED_BY_DEFAULT));
  expect(names.filter((name) => !RELEASED.includes(name))).toEqual([]);
});

test('control and bidirectional characters in a label are spelt out, and names stay distinct', async () => {
  const table = declared.find(({ name }) => name === 'bufferPools');
  if (!table) throw new Error('No command reads bufferPools.');
  const [key = ''] = table.key;
  const rows = ['a\x1b', 'a\u202e', 'a\r', 'a\x9b', 'a?', 'é'].map((name) => ({ [key]: name, getpages: 1 }));
  const labels = [...(await textOf(table, rows)).matchAll(/="(.*?)".* 1$/gm)].map(([, label]) => label);
  expect(labels).toEqual(['a<U+001B>', 'a<U+202E>', 'a<U+000D>', 'a<U+009B>', 'a?', 'é']);
});

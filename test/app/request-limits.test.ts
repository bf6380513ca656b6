import { expect, test } from 'vitest';
import { clientMessage, parseMessage } from '../../src/link/messages.ts';

const many = (count: number, item: unknown): unknown[] => Array(count).fill(item);
const text = (length: number): string => 'x'.repeat(length);
const read = (query: object): unknown[] => [{ read: { table: 'threads', ...query } }];
const act = (args: object): unknown[] => [{ act: 'cancel', args }];
const CONDITION = { field: 'plan', is: '=', value: 'PAY' };

// The limits are those of docs/operations/limits.md.
const LIMITS: [place: string, most: number, unit: string, steps: (size: number) => unknown[]][] = [
  ['steps', 2000, 'steps', (size) => many(size, read({})[0])],
  ['steps.0.read.where', 64, 'conditions', (size) => read({ where: many(size, CONDITION) })],
  ['steps.0.read.sort', 8, 'sort fields', (size) => read({ sort: many(size, { field: 'plan' }) })],
  ['steps.0.read.fields', 512, 'fields', (size) => read({ fields: many(size, 'plan') })],
  ['steps.0.read.sum', 512, 'sums', (size) => read({ sum: many(size, 'commits') })],
  ['steps.0.read.limit', 20_000, 'rows', (limit) => read({ limit })],
  [
    'steps.0.read.within.of.where',
    64,
    'conditions',
    (size) => read({ within: { field: 'id', equals: 'id', of: { table: 'locks', where: many(size, CONDITION) } } }),
  ],
  ['steps.0.read.table', 64, 'characters in a name', (size) => read({ table: text(size) })],
  ['steps.0.read.fields.0', 64, 'characters in a name', (size) => read({ fields: [text(size)] })],
  [
    'steps.0.read.where.0.value',
    4096,
    'characters in a string',
    (size) => read({ where: [{ ...CONDITION, value: text(size) }] }),
  ],
  ['steps.0.act', 64, 'characters in a name', (size) => [{ act: text(size), args: {} }]],
  ['steps.0.args.line', 4096, 'characters in a string', (size) => act({ line: text(size) })],
  ['steps.0.args.ids', 1000, 'values in a list', (size) => act({ ids: many(size, 1) })],
  ['steps.0.args.ids.0', 4096, 'characters in a string', (size) => act({ ids: [text(size)] })],
];

test.each(LIMITS)('%s takes %i %s, and one more is refused by name', (place, most, unit, steps) => {
  const parse = (size: number): unknown =>
    parseMessage(clientMessage, JSON.stringify({ type: 'request', id: 1, steps: steps(size) }));
  expect(parse(most)).toMatchObject({ type: 'request' });
  expect(parse(most + 1)).toBe(`The message is not valid at ${place}. More than ${most} ${unit}.`);
});

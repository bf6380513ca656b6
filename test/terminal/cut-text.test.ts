import { expect, test } from 'vitest';
import { excerpt } from '../../src/base/excerpt.ts';
import { frameRow } from '../../src/classic/display/frame.ts';
import { logOn } from '../support/user.ts';

test.each([
  ['abcde', 'abcde'],
  ['abcde   ', 'abcde'],
  ['abcdef', 'abcd~'],
  ['abcd日', 'abcd~'],
  ['abc日本', 'abc ~'],
])('%j in five columns is %j', (text, shown) => {
  expect(frameRow({ spans: [{ text }] }, 5).cells.join('')).toBe(shown);
});

test('a line wider than the terminal is marked, and typing on it keeps the part that is not shown', async () => {
  const user = await logOn();
  const comment = `> ${'word '.repeat(20)}end`;
  await user.press('clear');
  user.station.paste(`${comment}\n> second`);
  expect(user.screen()).toContain(`${comment.slice(0, 79)}~`);
  await user.press('enter');
  expect(user.screen()).toContain(`${comment.slice(0, 79)}~`);
  user.pointAt('word');
  user.type('W');
  await user.press('enter');
  expect(user.cycle.page.program()[0]).toBe(comment.replace('w', 'W'));
  user.pointAt(' word');
  await user.press('eraseEof', 'enter');
  expect(user.cycle.page.program()[0]).toBe('> Word');
});

test('a message of more than five rows says how many are not shown', async () => {
  const user = await logOn();
  user.station.tell(Array(8).fill('x'.repeat(70)).join(' '));
  expect(user.screen()).toMatch(/x ~ \(3 more lines\)$/);
});

test('what a message quotes is whole or marked', () => {
  expect([excerpt('abc', 3), excerpt('abcd', 3)]).toEqual(['abc', 'abc~']);
});

import { expect, test } from 'vitest';
import { logOn } from '../support/user.ts';

const textIn = ({ rows }, { row, column, length }) => rows[row].cells.slice(column, column + length).join('');

test("a form's values are fields, which are modified by typing, and the labels between them are protected", async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page' });
  await user.run(' .SET');
  user.pointAt('FGOLOOP');
  const before = user.screen();
  user.type('X');
  await user.press('delete', 'eraseEof');
  expect(user.screen()).toBe(before);
  expect(user.bells).toBe(1);
  await user.press('tab');
  user.type('ON ');
  const frame = user.station.frame();
  expect(frame.fields.filter(({ isModified }) => isModified).map((field) => textIn(frame, field))).toEqual(['ON ']);
});

test('the INFO-line is a non-display field only while a password is asked for', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page' });
  const infoLine = () => user.station.frame().fields[0];
  expect(infoLine()).toMatchObject({ row: 0, column: 1, length: 79, isHidden: false, isProtected: false });
  await user.enter('/PWD');
  expect(infoLine()).toMatchObject({ length: 64, isHidden: true });
});

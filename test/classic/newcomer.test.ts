import { expect, test } from 'vitest';
import { start } from './support.ts';

test('Enter on an option of a menu chooses it, with or without a mark beside it', async () => {
  const user = await start();
  user.pointAt('L  LOCKS');
  await user.press('enter');
  expect(user.name()).toBe('ZLOCKC');
  await user.press('pf3');
  user.typeOver('+  M  MISC', 's', 1);
  await user.press('enter');
  expect(user.name()).toBe('ZDISP');
  user.typeOver('+  K  KEYS', 'XLOK');
  await user.press('enter');
  expect(user.rows('XLOK')).toHaveLength(2);
});

test('what is entered in the wrong place, or to leave, is put right', async () => {
  const user = await start();
  for (const [entry, advice] of [
    ['quit', 'Type /STOP to leave'],
    ['/EXIT', 'Type /STOP to leave'],
    ['=X', 'Type /STOP to leave'],
    ['XMENU', 'Did you mean ZMENU?'],
    ['.SGP', 'Did you mean .SGO?'],
    ['14', 'PF14 does nothing in menu mode'],
  ]) {
    await user.enter(entry);
    expect([user.name(), user.said()]).toEqual(['ZMENU', expect.stringContaining(advice)]);
  }
  await user.enter('?');
  expect(user.text()).toContain('HELP: DB2 MAIN MENU');
  expect(await user.run('t.a')).toContain('T.A is a screen: enter it on the top line');
});

test('a fast path from the command screen leads into the menus, and the commands are kept', async () => {
  const user = await start();
  await user.press('pf12');
  user.type('XLOK');
  await user.enter('T');
  expect(user.text()).toContain('Commands PF12');
  await user.press('pf12');
  expect(user.program()).toContain(' XLOK');
});

test('the bottom of a full command screen has a line to type on', async () => {
  const user = await start();
  await user.press('pf12');
  await user.run('H.MJ DS', '.ILC', '.SET', 'OPTN');
  await user.enter('/BOTTOM');
  expect(user.screen().split('\n').slice(-2)).toEqual([expect.stringContaining('ZEROS'), '']);
});

test('Tab passes over advice, to the command that it is about', async () => {
  const user = await start();
  await user.enter('P.E');
  await user.press('tab');
  user.type(' PPRF SAVE AB');
  await user.press('enter');
  expect(user.text()).toContain('Profile AB saved');
});

test('help is given for a command as it is typed, and a label may stand apart', async () => {
  const user = await start();
  expect(await user.run('?LEXSY', '?.LOGON', '?H.MJ')).toMatch(/^>EXSY\n[\s\S]*^>.LOG\n[\s\S]*^>.MJ\n/m);
  expect(await user.run('E .PFK')).toContain('+.PFK01=/HELP');
});

test('a choice may be shortened, and a wrong one gets the list', async () => {
  const user = await start();
  const text = await user.run('.SCC Major=RE Minor=turq Display=X', 'OPTN DATEFORMAT=EUR LOG=O');
  expect(user.rows('.SCC')).toMatchObject([{ MAJOR: 'RED', MINOR: 'TURQUOISE' }]);
  expect(user.rows('OPTN')).toMatchObject([{ DATEFORMAT: 'EUROPEAN', LOG: 'OFF' }]);
  expect(text).toContain('DISPLAY must be COLOR, BASIC, HI or LO');
});

test('the tour waits for a save that works', async () => {
  const user = await start({ screens: { MINE: [' XLOK'] } });
  for (let step = 1; step <= 8; step++) await user.enter('/TOUR');
  await user.enter('/SAVE MINE');
  expect(user.said()).toMatch(/already exists[\s\S]*Tour 8/);
  await user.enter('/s ours');
  expect(user.said()).toContain('Tour 9');
});

test('a listing that is entered on the top line of a menu gets a screen of its own', async () => {
  const user = await start();
  for (const command of ['.VTM', '.MJ', '.ILC', '.PRM']) {
    await user.enter(command);
    expect(user.program()).toEqual([` ${command}`]);
    await user.press('pf3');
    expect(user.name()).toBe('ZMENU');
  }
});

test('a value may be typed anywhere in an empty field, and a typed underscore is kept', async () => {
  for (const [offset, typed] of [
    [2, 'PAY'],
    [0, '_PAY'],
  ]) {
    const user = await start();
    await user.run(' THFL');
    user.pointAt(/(?<=PLAN *= )_/);
    await user.press(...Array(offset).fill('right'));
    user.type(typed);
    await user.press('enter');
    expect(user.screen()).toMatch(new RegExp(`PLAN *= ${typed} `));
  }
});

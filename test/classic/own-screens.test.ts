import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { start } from './support.ts';

test('a screen with no header takes the place of the shipped one that it hides', async () => {
  const user = await start({ screens: { ZMENU: ['> OUR OWN MENU', ' MENU'], ZALLT: [' XLOK'] } });
  expect(user.text()).toMatch(/OUR OWN MENU[\s\S]*T {2}THREADS/);
  await user.enter('T');
  expect(user.rows('XLOK')).toHaveLength(2);
  await user.press('pf3');
  expect(user.name()).toBe('ZMENU');
});

test('a bad file leaves the menus whole, and is named when it is fetched', async () => {
  const user = await start({ screens: { ZMENU: ['*SCREEN ROLL=MENU'], ZALLT: ['*SCREEN PAHT=T.A'] } });
  expect(user.text()).toContain('T  THREADS');
  await user.enter('T.A');
  expect(user.said()).toMatch(/ZALLT:1: PAHT is not a header keyword/);
});

test('a file that is copied in joins its menu at once', async () => {
  const user = await start({ screens: { OTHER: [' XLOK'] } });
  writeFileSync(join(user.home, 'screens', 'late'), '*SCREEN PATH=M.X LABEL=LATE\n XLOK\n');
  await user.enter('M');
  expect(user.text()).toContain('X  LATE');
});

test("of MINE and an editor's mine.txt the newer runs, and SCRN names the files that cannot", async () => {
  const user = await start({ screens: { MINE: [' THDA'], 'mine.txt': [' XLOK'], 'my-screen': [' XLOK'] } });
  utimesSync(join(user.home, 'screens', 'MINE'), 1, 1);
  await user.enter('MINE');
  expect(user.program()).toEqual([' XLOK']);
  expect(await user.run('DELT MINE')).toMatch(/screens\/MINE\s[^<]*its\s[^<]*place/);
  expect(existsSync(join(user.home, 'screens', 'MINE'))).toBe(true);
  expect(await user.run('SCRN')).toMatch(/not used[\s\S]*my-screen/);
});

test("a name of the user's comes before a fast path, and after the options of the menu in view", async () => {
  const user = await start({ screens: { A: [' XLOK'], LDB: [' THDA'] } });
  await user.enter('L.B');
  expect(user.name()).toBe('LDB');
  await user.enter('A');
  expect(user.name()).toBe('A');
  await user.enter('ZMENU');
  await user.enter('A');
  expect(user.name()).toBe('ZATMENU');
  await user.run('XLOK');
  await user.enter('/SAVE 12');
  expect(user.said()).toContain('12 is a PF key');
});

test('what is saved from the command screen is what stays on it, so a later /REP adds no advice', async () => {
  const user = await start();
  await user.press('pf12');
  user.type('XLOK');
  await user.press('enter');
  await user.enter('/SAVE MINE');
  await user.enter('/REP');
  await user.enter('/RESHOW');
  expect(user.program()).toEqual([' XLOK']);
});

test('a screen that the host saved with its output and its menu lines runs afresh', async () => {
  const lines = [
    '_ A  DISKS ....... The volumes',
    ' DISK   VMXA04   VMXA05   VMSP50 +',
    ' dadr      1A0      1A1      1B0',
    ' dio.R      .4',
    '#DISK      20',
    ' DDEV Interval Start Time: 10:44:02 Elapsed: 3:30 MN Length: 14',
    ' pdsk VOL*   <-- Volser Pattern',
  ];
  const user = await start({ screens: { HOST: lines } });
  await user.enter('HOST');
  expect(user.cycle.problems).toEqual([]);
  expect(user.text()).toMatch(/DISK +VOL001\n dadr +1A0\n dio.R +\.+\n#DISK +1\n/);
  expect(user.rows('PDSK')).toMatchObject([{ volume: 'VOL001', address: '1A0' }]);
  expect(await user.run('DISK', 'dadr   1A0')).toContain('DADR takes nothing');
});

test('the empty fields of a form that the host saved stay empty', async () => {
  const form = [' THFL', ':  PLAN = ________ (plan name)', ':  AUTHID = APP*____ (authorization id)', ' THDA'];
  const user = await start({ screens: { HOST: form } });
  await user.enter('HOST');
  expect(user.rows('THFL')).toMatchObject([{ PLAN: '', AUTHID: 'APP*' }]);
  expect(user.rows('THDA')).toHaveLength(2);
});

test('an empty file says that it is empty', async () => {
  const user = await start({ files: { 'screens/LOST': '' } });
  await user.enter('LOST');
  expect(user.said()).toBe('LOST is empty.');
});

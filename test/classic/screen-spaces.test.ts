import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { screenFiles, start } from './support.ts';

const fileOf = (user, name) => join(user.home, 'screens', name);
const bodyOf = (user, name) => readFileSync(fileOf(user, name), 'utf8').split('\n').slice(1, -1);

describe('definition mode', () => {
  test.each([
    ['/DEF ON', (user) => user.enter('/DEF ON')],
    ['/DEFON', (user) => user.enter('/DEFON')],
    ['.DEFON', (user) => user.run('.DEFON')],
  ])('%s keeps commands from running until the save', async (_name, define) => {
    const user = await start();
    await define(user);
    await user.run('.LOGON', '> a note', 'xlok', '?THDA', '', '');
    expect(user.text().trimEnd()).toBe(' .LOGON\n> a note\n XLOK\n?THDA');
    expect(user.infoLine()).toContain('DEF');
    await user.enter('/SAVE MINE');
    expect(bodyOf(user, 'MINE')).toEqual([' .LOGON', '> a note', ' XLOK', '?THDA']);
    expect(user.rows('XLOK')).toHaveLength(2);
  });

  test.each(['/DEF HOLD', '.DEFHO'])('%s outlasts a save, until .DEFOFF', async (entry) => {
    const user = await start();
    await user.enter(entry);
    await user.run('XLOK');
    await user.enter('/SAVE ONE');
    expect(user.rows('XLOK')).toEqual([]);
    await user.run('.DEFOFF', 'XLOK');
    expect(user.rows('XLOK')).toHaveLength(2);
  });

  test('a chained screen space can be fetched, edited and replaced, and keeps its form lines', async () => {
    const user = await start({ screens: { ONE: [' .SET', ': INTERVAL = 9', '> old', ' .FGO TWO'], TWO: ['XLOK'] } });
    await user.enter('/DEF ON');
    await user.enter('ONE');
    user.typeOver('> old', '.D');
    await user.press('enter');
    await user.enter('/REP');
    expect(bodyOf(user, 'ONE')).toEqual([' .SET', ': INTERVAL = 9', ' .FGO TWO']);
    expect([user.name(), user.station.intervalMs]).toEqual(['TWO', 9000]);
  });
});

describe('saving', () => {
  test('/SAVE does not replace, and /REP does', async () => {
    const user = await start({ screens: { MINE: ['> old'] } });
    await user.run('> new');
    await user.enter('/S mine');
    expect(user.said()).toContain('MINE already exists');
    expect(readFileSync(fileOf(user, 'MINE'), 'utf8')).toBe('> old\n');
    await user.enter('/REP MINE');
    expect(bodyOf(user, 'MINE')).toEqual(['> new']);
  });

  test.each([
    ['', true, false],
    [',D', true, false],
    [',I', false, true],
    [',b', true, true],
  ])('/SAVE SAMPLE%s', async (place, onDisk, inStorage) => {
    const user = await start();
    await user.run('XLOK');
    await user.enter(`/SAVE SAMPLE${place}`);
    expect([existsSync(fileOf(user, 'SAMPLE')), user.session.storage.has('SAMPLE')]).toEqual([onDisk, inStorage]);
    await user.enter('ZMENU');
    await user.enter('SAMPLE');
    expect(user.rows('XLOK')).toHaveLength(2);
  });

  test('/REP goes to wherever the screen space is', async () => {
    const user = await start();
    await user.run('> old');
    await user.enter('/SAVE SAMPLE,I');
    await user.run('> new');
    await user.enter('/REP SAMPLE');
    expect(user.session.storage.get('SAMPLE').lines).toEqual(['> new']);
    expect(existsSync(fileOf(user, 'SAMPLE'))).toBe(false);
  });

  test('a dot in a name stands for D', async () => {
    const user = await start();
    await user.run('> x');
    await user.enter('/SAVE Q.9');
    expect(readdirSync(join(user.home, 'screens'))).toEqual(['QD9']);
  });

  test('the cursor is saved, and stays on its line when the command screen is saved without its heading', async () => {
    const user = await start();
    await user.press('pf12');
    user.type('PLAN WAITER');
    await user.press('enter');
    user.type('/SAVE MINE');
    user.pointAt('WAITER');
    await user.press('enter');
    await user.enter('ZMENU');
    await user.enter('MINE');
    const { row, column } = user.station.frame().cursor;
    expect(user.screen().split('\n')[row].slice(column)).toBe('WAITER');
    expect(bodyOf(user, 'MINE')).toEqual([' PLAN WAITER']);
    expect(readFileSync(fileOf(user, 'MINE'), 'utf8')).toContain(`CURS=(${row + 1},${column + 1})`);
  });

  test('/SAVE does not hide a shipped panel by accident, and /REP keeps its place in the menus', async () => {
    const user = await start();
    await user.run('> my own summary');
    await user.enter('/SAVE ZSUMM');
    expect(user.said()).toContain('supplied');
    await user.enter('/REP ZSUMM');
    await user.enter('ZMENU');
    await user.enter('S');
    expect(user.text()).toContain('my own summary');
  });
});

describe('the libraries', () => {
  test("the search order is main storage, the user's, the site's, the shipped", async () => {
    const user = await start({ screens: { ZSUMM: ['> user'] }, siteFiles: screenFiles({ ZSUMM: ['> site'] }) });
    const found = async () => {
      await user.press('clear');
      await user.enter('ZSUMM');
      return user.program().join();
    };
    await user.run('> storage');
    await user.enter('/REP ZSUMM,I');
    expect(await found()).toBe('> storage');
    await user.run('DELTI ZSUMM');
    expect(await found()).toBe('> user');
    await user.run('DELTD ZSUMM');
    expect(await found()).toBe('> site');
    expect(await user.run('DELT ZSUMM')).toContain('is supplied, and cannot be changed');
  });

  test('LSCR loads what it finds, which then runs without its file', async () => {
    const user = await start({ screens: { ZZ2: ['> two'], ZZ3: ['> three'] } });
    expect(await user.run('LSCR ZZ1 ZZ2 ZZ3')).toContain('Member not found - ZZ1; 2 members loaded');
    await user.run('DELTD ZZ2');
    await user.enter('ZZ2');
    expect(user.text()).toBe('> two');
  });

  test.each([
    ['SCRNB C D', ['storage:CAT', 'user:CAT', 'user:DOG', 'site:D9']],
    ['SCRN C D', ['storage:CAT', 'user:CAT', 'user:DOG', 'site:D9']],
    ['SCRNI PA*', ['storage:PAY1']],
    ['SCRNI PA PA', ['storage:PAY1']],
    ['SCRNX', ['storage:CAT', 'storage:PAY1']],
    ['SCRNC PA*', ['user:PAY1']],
    ['SCRND # #', ['user:#01']],
  ])('%s', async (line, expected) => {
    const screens = { CAT: ['>'], DOG: ['>'], EEL: ['>'], PAY1: ['>'], PB: ['>'], '#01': ['>'] };
    const user = await start({ screens, siteFiles: screenFiles({ D9: ['>'] }) });
    await user.run('LSCR CAT PAY1', line);
    const listed = user.rows('SCRN').filter(({ place }) => place !== 'shipped');
    expect(listed.map(({ place, name }) => `${place}:${name}`)).toEqual(expected);
  });

  test('SCRN alone lists everything, as comments', async () => {
    const user = await start();
    expect(await user.run('SCRN')).toMatch(
      /^>SCRNB \$ thru 99999999\n> In-storage screen facility: 0 members[\s\S]*ZMENU/,
    );
  });

  test('RENM and DELT act on both places, once, and leave what they did on the screen', async () => {
    const user = await start({ screens: { SAMPLE: ['> x'] } });
    await user.run('LSCR SAMPLE', 'RENM SAMPLE EXAMPLE');
    await user.wait();
    expect(user.text()).toContain('>> Member "SAMPLE" Renamed to "EXAMPLE" both In-storage and on disk <<');
    expect([readdirSync(join(user.home, 'screens')), [...user.session.storage.keys()]]).toEqual([
      ['EXAMPLE'],
      ['EXAMPLE'],
    ]);
    expect(await user.run('DELT EXAMPLE')).toMatch(/^>DELT EXAMPLE +>> Member "EXAMPLE" deleted both/);
    expect([readdirSync(join(user.home, 'screens')), user.session.storage.size]).toEqual([[], 0]);
  });

  test('RENM does not overwrite, and a DELT that failed does not try again', async () => {
    const user = await start({ screens: { ONE: ['> 1'], TWO: ['> 2'] } });
    expect(await user.run('RENM ONE TWO', 'DELT LATER')).toMatch(/"TWO" already exists[\s\S]*"LATER" not found/);
    await user.enter('/SAVE LATER');
    await user.wait();
    expect(readdirSync(join(user.home, 'screens'))).toEqual(['LATER', 'ONE', 'TWO']);
  });

  test('a screen space of version 1 opens', async () => {
    const user = await start({ files: { 'screens/WATCH': readFileSync('test/fixtures/v1/screens/WATCH') } });
    await user.enter('WATCH');
    expect(user.text()).toContain('WATCH ONE PLAN');
    expect(user.rows('THDA').map(({ plan }) => plan)).toEqual(['WAITER']);
  });
});

describe('what goes wrong with files', () => {
  test('no name reaches outside its library', async () => {
    const user = await start({ screens: { MINE: ['> x'] }, files: { SECRET: '> secret\n' } });
    for (const name of ['../SECRET', '..\\SECRET', join(user.home, 'SECRET').slice(-30), 'NINECHARS']) {
      for (const entry of [`/SAVE ${name}`, `/REP ${name}`, name]) {
        await user.enter(entry);
        expect(user.cycle.messages.some(({ isError }) => isError) || user.cycle.problems.length > 0).toBe(true);
      }
      for (const line of [`DELT ${name}`, `RENM MINE ${name}`, `LSCR ${name}`, `.FGO ${name}`, `OUTP DDNM=${name}`]) {
        expect(await user.run(line)).not.toContain('> secret');
        expect(user.cycle.problems).toHaveLength(1);
      }
    }
    expect(readdirSync(user.home, { recursive: true }).sort()).toEqual(['SECRET', 'screens', 'screens/MINE']);
  });

  test('a file over the limit is refused by name', async () => {
    const user = await start({ files: { 'screens/BIG': '> x\n'.repeat(100_000) } });
    await user.enter('BIG');
    expect(user.said()).toMatch(/BIG: is larger than the limit of 256 KiB/);
  });

  test('a save that fails says why, and leaves the screen and definition mode as they were', async () => {
    const user = await start();
    writeFileSync(join(user.home, 'screens'), 'a file where the folder should be');
    await user.enter('/DEF ON');
    await user.run('.LOGON');
    await user.enter('/SAVE MINE');
    expect(user.said()).toContain('MINE was not written');
    expect([user.program(), user.session.definition]).toEqual([[' .LOGON'], 'ON']);
  });

  test.skipIf(process.getuid() === 0)('a read-only folder keeps its files, and main storage still works', async () => {
    const user = await start({ screens: { MINE: ['> old'] } });
    chmodSync(join(user.home, 'screens'), 0o555);
    onTestFinished(() => chmodSync(join(user.home, 'screens'), 0o755));
    const unwrapped = (await user.run('DELT MINE')).replaceAll('\n+ ', ' ');
    expect(unwrapped).toContain('MINE was not deleted: permission is denied');
    await user.enter('/REP MINE');
    expect(user.said()).toContain('permission is denied');
    await user.enter('/REP MINE,I');
    expect(user.said()).toContain('Saved MINE in main storage');
    expect(readFileSync(fileOf(user, 'MINE'), 'utf8')).toBe('> old\n');
  });
});

import { existsSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loggedScreens, logsIn, start } from './support.ts';

const LOCKS = { LOCKS: ['XLOK'] };

describe('the log', () => {
  test.each([
    ['.LOGON and .LOGOFF', (user) => user.run('.LOGON'), (user) => user.run('.LOGOFF')],
    ['.LOG ON and .LOFF', (user) => user.run('.LOG ON'), (user) => user.run('.LOFF')],
    ['/LOG ON and /LOGOFF', (user) => user.enter('/LOG ON'), (user) => user.enter('/LOGOFF')],
    ['OPTN', (user) => user.run('OPTN LOG=ON'), (user) => user.run('OPTN LOG=OFF')],
  ])('%s: every cycle between them is logged, in a file that the screen names', async (_how, on, off) => {
    const user = await start({ screens: LOCKS, columns: 132 });
    const path = join(user.home, 'logs', 'report-0001.log');
    await on(user);
    expect(user.screen()).toContain(path);
    await user.enter('LOCKS');
    await user.wait();
    expect(user.infoLine()).toContain(' LOG ');
    await off(user);
    await user.enter('LOCKS');
    expect(user.infoLine()).not.toContain(' LOG ');
    expect(loggedScreens(user.home).filter((name) => name === 'LOCKS')).toHaveLength(2);
    expect(logsIn(user.home)[0]).toMatch(/WAIT +WAITER/);
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });

  test.each(['/LOGOUT', '/O', '.LOGOUT'])('%s begins one new file, and the log stays on', async (entry) => {
    const user = await start({ screens: LOCKS });
    await user.enter('LOCKS');
    await user.enter('/LOG ON');
    await user.enter(entry);
    await user.wait();
    expect(logsIn(user.home).map((log) => log.match(/^ XLOK$/gm).length)).toEqual([1, 2]);
  });

  test('of four screens chained with .FGO, .LOGPUSH and .LOGPOP log the last two', async () => {
    const screens = {
      S1: ['XLOK', '.FGO S2'],
      S2: ['XLOK', '.LOGPUSH', '.FGO S3'],
      S3: ['OPTN LOG=ON', 'XLOK', '.FGO S4'],
      S4: ['XLOK', '.LOGPOP'],
    };
    const user = await start({ screens });
    await user.enter('S1');
    await user.wait();
    expect(loggedScreens(user.home)).toEqual(['S3', 'S4']);
    expect(user.text()).toMatch(/>\.LOGPOP +>> Log status restored to inactive\. <</);
  });

  test('PUSH and POP nest, say what they did, and are not for the INFO-line', async () => {
    const user = await start();
    const text = await user.run('.LOGPUSH', '.LOGON', '.LOGPUSH', '.LOGOFF', '.LOGPOP', '.LOGPOP', '.LOGPOP');
    expect(text).toMatch(
      /inactive\. Status saved[\s\S]* active\. Status saved[\s\S]*to active[\s\S]*to inactive[\s\S]*No status/,
    );
    await user.enter('/LOG PUSH');
    expect(user.said()).toBe('/LOG takes ON, OFF, OUT or nothing.');
  });

  test('the page limit counts down; at zero the screen gives way to a message until Enter; /PRINT still works', async () => {
    const user = await start();
    await user.run('.PLM3', '.LOGON', 'XLOK');
    await user.wait();
    expect(user.text()).toContain('Page limit: 2');
    await user.wait();
    await user.wait();
    expect(user.text()).toMatch(/reached its page limit[\s\S]*Press Enter/);
    expect(user.text()).not.toContain('XLOK');
    await user.enter();
    expect(user.text()).toMatch(/Page limit: 0[\s\S]*XLOK/);
    expect(loggedScreens(user.home)).toHaveLength(3);
    await user.enter('/P');
    expect(loggedScreens(user.home)).toHaveLength(4);
  });

  test('/PRINT writes the whole logical screen once, and the INFO-line says >LOGGED<', async () => {
    const user = await start({ screens: { LONG: Array.from({ length: 40 }, (_, index) => `> line ${index}`) } });
    await user.enter('LONG');
    await user.enter('/PRINT');
    expect(user.infoLine()).toContain('>LOGGED<');
    await user.wait();
    expect(user.infoLine()).not.toContain('LOG');
    expect(logsIn(user.home)[0].match(/> LINE/g)).toHaveLength(40);
  });

  test.each([
    ['.PRT', 1, '>.PRT'],
    ['.PRTH', 2, ' .PRTH'],
  ])('%s prints the lines above it', async (line, times, after) => {
    const user = await start();
    await user.run('XLOK', line, 'THDA');
    await user.wait();
    expect(user.text()).toContain(`${after}  >> Screen Printed up to this line <<`);
    expect(logsIn(user.home)[0].match(/WAIT +WAITER/g)).toHaveLength(times);
    expect(logsIn(user.home)[0]).not.toContain('THDA');
  });

  test('nothing is logged in definition mode', async () => {
    const user = await start();
    await user.enter('/LOG ON');
    await user.enter('/DEF ON');
    await user.run('> secret');
    expect(loggedScreens(user.home)).toEqual(['ZMENU']);
  });

  test('two terminals of one user write to different files', async () => {
    const one = await start();
    const two = await start({ home: one.home });
    await Promise.all([one.enter('/PRINT'), two.enter('/PRINT')]);
    expect(logsIn(one.home)).toHaveLength(2);
  });
});

describe('OUTP', () => {
  test('a value is pending until .LOGOUT, and then shapes the file', async () => {
    const user = await start();
    await user.enter('P.A.C');
    await user.setField('FOLD', 'NO');
    expect(user.text()).toMatch(/FOLD = NO +\| YES/);
    user.typeOver('>.LOGOUT', ' ');
    await user.press('enter');
    expect(user.text()).toMatch(/FOLD = NO +\| NO/);
    await user.run("OUTP REPORT ID1=NIGHT ID2='left side' ID4=right", 'lnct 10', 'ddnm shift', '.LOGOUT');
    expect(user.text()).toMatch(/^ lnct +10 +\| /m);
    await user.enter('ZMENU');
    await user.enter('/PRINT');
    expect(existsSync(join(user.home, 'logs', 'shift.log'))).toBe(true);
    const pages = logsIn(user.home)[0].split('\f\n');
    expect(pages[0]).toMatch(/^NIGHT +REPORT +Page 1\nleft side +right\n[\s\S]*Help PF1/);
    expect(pages[0].split('\n')).toHaveLength(11);
    expect(pages[1]).toMatch(/^NIGHT +REPORT +Page 2\n/);
  });

  test('the log of exceptions has options of its own', async () => {
    const user = await start();
    await user.run('OUTP XLFLOG LNCT=20', '.XLFOUT');
    await user.run('OUTP XLFLOG', 'OUTP REPORT');
    expect(
      user
        .rows('OUTP')
        .filter(({ keyword }) => keyword === 'LNCT')
        .map(({ current }) => current),
    ).toEqual(['20', '60']);
  });
});

describe('a log that cannot be written', () => {
  test.skipIf(!existsSync('/dev/full'))('a full disk turns it off with the cause, and the screen goes on', async () => {
    const user = await start();
    mkdirSync(join(user.home, 'logs'));
    symlinkSync('/dev/full', join(user.home, 'logs', 'full.log'));
    await user.run('OUTP DDNM=FULL', '.LOGOUT', '.LOGON', 'XLOK');
    expect(user.said()).toMatch(/full\.log was not written: the disk is full\. The log is now off\./);
    expect([user.session.logging, user.rows('XLOK').length]).toEqual([false, 2]);
  });

  test('a folder that cannot be made is named', async () => {
    const user = await start();
    writeFileSync(join(user.home, 'logs'), '');
    await user.enter('/LOG ON');
    expect(user.said()).toContain(`The log cannot be written in ${join(user.home, 'logs')}`);
    expect(user.session.logging).toBe(false);
  });
});

import { describe, expect, test } from 'vitest';
import { start } from './support.ts';

const LINES = ['> one', '> two', '> three', '> four', '> five'];

describe('inserting and deleting', () => {
  test.each([
    ['.I', 1],
    [' .I', 1],
    [' .I  3', 3],
    ['.i2', 2],
  ])('"%s" inserts above the line, which comes back as it was', async (typed, count) => {
    const user = await start();
    await user.run('.PRM', 'PLAN WAITER', 'act');
    user.typeOver(' PLAN WAITER', typed);
    await user.press('enter');
    expect(user.program()).toEqual([' .PRM', ...Array(count).fill(''), ' PLAN WAITER', ' act']);
  });

  test('the count may be typed in column 6 without blanking what is between', async () => {
    const user = await start();
    await user.run(...LINES);
    user.typeOver('> two', '.D', 1);
    await user.press('right', 'right');
    user.type('2');
    await user.press('enter');
    expect(user.program()).toEqual(['> one', '> four', '> five']);
  });

  test('.D deletes one line, and a command takes its output with it', async () => {
    const user = await start();
    await user.run('> one', 'XLOK', '> two');
    user.typeOver(' XLOK', '.D');
    await user.press('enter');
    expect(user.text()).toBe('> one\n> two');
  });

  test('.D counts the lines as they are seen', async () => {
    const user = await start();
    await user.run('.PRM', '> one', '> two');
    user.typeOver(' .PRM', '.D 3');
    await user.press('enter');
    expect(user.program()).toEqual(['> two']);
  });

  test('.D on output deletes nothing, and says why', async () => {
    const user = await start();
    await user.run('XLOK');
    user.typeOver('+ OWN', '.D');
    await user.press('enter');
    expect(user.program()).toEqual([' XLOK']);
    expect(user.said()).toContain('Type .D over the command');
  });

  test('.DD on two lines deletes the block, with both of them', async () => {
    const user = await start();
    await user.run(...LINES);
    user.typeOver('> two', '.DD');
    user.typeOver('> four', '.DD');
    await user.press('enter');
    expect(user.program()).toEqual(['> one', '> five']);
  });

  test('the first .DD waits for the second', async () => {
    const user = await start();
    await user.run(...LINES);
    user.typeOver('> two', '.DD');
    await user.press('enter');
    expect(user.text()).toContain('Type .DD over the last line');
    user.typeOver('> five', '.DD');
    await user.press('enter');
    expect(user.program()).toEqual(['> one']);
  });

  test('.DCL deletes the comments below it and itself, and /DCL all of them', async () => {
    const user = await start();
    await user.run('> one', '.DCL', '> two', '.PRM', '> three');
    expect(user.program()).toEqual(['> one', ' .PRM']);
    await user.enter('/DCL');
    expect(user.program()).toEqual([' .PRM']);
  });

  test('a bad count is refused, and lines cannot outgrow the logical screen', async () => {
    const user = await start({ lrows: 50 });
    expect(await user.run('.I 0')).toContain('from 1 to 99');
    expect(await user.run('.I 99')).toContain('room for 50 lines');
  });

  test('/RESHOW drops what was changed on the screen', async () => {
    const user = await start({ screens: { MINE: LINES } });
    await user.enter('MINE');
    user.typeOver('> two', '..  ');
    await user.press('enter');
    await user.enter('/RESHOW');
    expect(user.program()).toEqual(LINES);
  });
});

describe('scrolling', () => {
  const LONG = Array.from({ length: 100 }, (_, index) => `> line ${index + 1}`);
  const first = (user) => Number(/line (\d+)/.exec(user.screen())[1]);

  async function onLongScreen() {
    const user = await start({ screens: { LONG } });
    await user.enter('LONG');
    return user;
  }

  test('every amount, down and up', async () => {
    const user = await onLongScreen();
    // 23 lines are in view, so the last screenful begins at line 78.
    for (const [entry, line] of [
      ['/DOWN 24', 25],
      ['/UP 20', 5],
      ['/D', 28],
      ['/U PAGE', 5],
      ['/d csr', 28],
      ['/DOWN MAX', 78],
      ['/DOWN PAGE', 78],
      ['/UP M', 1],
      ['/DOWN BOT', 78],
      ['/UP TOP', 1],
      ['/BOTTOM', 78],
      ['/TOP', 1],
      ['/D5', 6],
      ['/UP 999', 1],
      ['/DOWN 999', 100],
    ]) {
      await user.enter(entry);
      expect([entry, first(user)]).toEqual([entry, line]);
    }
  });

  test('the amount can be typed before the key, and the INFO-line shows the depth', async () => {
    const user = await onLongScreen();
    user.type('5');
    await user.press('pf20');
    expect(first(user)).toBe(6);
    expect(user.infoLine()).toMatch(/ 5$/);
    await user.press('home');
    user.type('MAX');
    await user.press('pf8');
    expect(first(user)).toBe(78);
  });

  test('with SCROLL=CSR the line of the cursor goes to the top, or to the bottom', async () => {
    const user = await start({ screens: { LONG } });
    await user.run('OPTN SCROLL=CSR');
    await user.enter('LONG');
    user.pointAt('line 15');
    await user.press('pf20');
    expect(first(user)).toBe(15);
    user.pointAt('line 30');
    await user.press('pf19');
    expect(user.screen().split('\n').at(-1)).toBe('> line 30');
  });

  test('a bad amount is refused', async () => {
    const user = await onLongScreen();
    await user.enter('/DOWN 1000');
    expect(user.said()).toContain('takes 1 to 999');
    expect(first(user)).toBe(1);
  });

  test('the logical screen ends at LROWS, and says so', async () => {
    const user = await start({ screens: { LONG }, lrows: 50 });
    await user.enter('LONG');
    expect(user.cycle.lines).toHaveLength(49);
    expect(user.text()).toContain('full at 50 lines');
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { shareHeights } from '../../../src/commands/workspaces/heights.ts';
import { scratch } from '../../support/folders.ts';
import { click, open, openOwn, placeOf, selectedLine, subpanel, typeAndWait } from './support.ts';

const THREADS = 'Threads (?!and)';

test('Try it: from all systems to the blocker, and cancelling it', async () => {
  const user = await open('KOBSTART', { scenario: undefined, at: '20s' });
  expect(user.screen()).toMatch(/DB2A +DB2 +CRITICAL +\d+ +trouble .*INTCALC/);
  await user.press('down', 'enter');
  expect(user.screen()).toMatch(/KDPSTART[\s\S]*Lock conflicts[\s\S]*Threads[\s\S]*over time/);
  await user.press('down');
  expect(selectedLine(user)).toMatch(/^│>INTCALC/);
  await typeAndWait(user, '/');
  expect(user.screen()).toMatch(/P +CANCEL THREAD/);
  await typeAndWait(user, 'P');
  expect(user.screen()).toMatch(/Press ENTER to CANCEL/);
  expect(await user.site.rows('threads', { plan: 'INTCALC' })).toHaveLength(1);
  await user.press('enter');
  await user.wait('5s');
  expect(await user.site.rows('threads', { plan: 'INTCALC' })).toHaveLength(0);
});

describe.each([
  [80, 24],
  [132, 43],
  [200, 55],
])('at %ix%i', (columns, rows) => {
  test.each(['DB2A', 'IMS1'])('every workspace of %s fills the window exactly, with no error', async (system) => {
    const user = await open('KOBSTART', { scenario: undefined, system, columns, rows });
    const overview = system === 'DB2A' ? 'KDPSTART' : 'KIPSTART';
    for (const name of ['KOBSTART', 'KOBSITST', overview, 'KOBTHRD', 'KOBLOCKS', 'KOBWAITS', 'KOBRESP']) {
      await user.enter(name);
      expect([user.cycle.page.space.name, user.cycle.problems, user.cycle.lines.length]).toEqual([name, [], rows - 1]);
      for (const line of user.screen().split('\n')) if (line.startsWith('│')) expect(line).toHaveLength(columns);
    }
  });
});

test('short subpanels get what they need, and the long ones share the rest', () => {
  const flexible = (...wanted) => wanted.map((each) => ({ wanted: each, isFixed: false }));
  expect(shareHeights(flexible(2, 50, 50), 20, true)).toEqual([2, 9, 9]);
  expect(shareHeights([...flexible(2, 4), { wanted: 5, isFixed: true }], 20, true)).toEqual([2, 13, 5]);
  expect(shareHeights(flexible(2, 4), 20, false)).toEqual([2, 4]);
  expect(shareHeights(flexible(9, 9, 9), 4, true)).toEqual([3, 3, 3]);
});

describe('scrolling', () => {
  test('Down reaches every row under a fixed heading, with no request, and moves no other subpanel', async () => {
    const user = await open('KDPSTART');
    const conflicts = subpanel(user, 'Lock conflicts');
    await user.enter('/SUBPANEL 2');
    const execute = vi.spyOn(user.site.engine, 'execute');
    const seen = [];
    for (let row = 0; row < 32; row++) {
      seen.push(/HOLDER|WAITER|JOB\d\d/.exec(selectedLine(user))?.[0]);
      if (row < 31) await user.press('down');
    }
    expect(seen).toEqual(user.rows('THDA').map(({ plan }) => plan));
    expect(subpanel(user, THREADS)[0]).toMatch(/Rows \d+-32 of 32/);
    expect(subpanel(user, THREADS)[1]).toContain('Elapsed');
    expect(subpanel(user, 'Lock conflicts')).toEqual(conflicts);
    expect(execute).not.toHaveBeenCalled();
    await user.wait('5s');
    expect(selectedLine(user)).toContain('JOB30');
    await user.press('enter');
    expect(user.screen()).toMatch(/Plan\w*=JOB30/);
    await user.press('escape');
    expect(selectedLine(user)).toContain('JOB30');
    await user.press(...Array(31).fill('up'));
    expect(selectedLine(user)).toContain('HOLDER');
    expect(subpanel(user, THREADS)[0]).toMatch(/Rows 1-/);
  });

  test('PF8 skips no row, and says when it is at the end', async () => {
    const user = await open('KDPSTART');
    const seen = new Set();
    while (!user.screen().includes('This is the bottom of Threads')) {
      for (const [plan] of subpanel(user, THREADS)
        .join()
        .matchAll(/JOB\d\d/g))
        seen.add(plan);
      await user.press('pf8');
    }
    expect(seen.size).toBe(30);
    await user.enter('/TOP');
    expect(subpanel(user, THREADS)[0]).toMatch(/Rows 1-/);
  });

  test('the wheel scrolls the subpanel under the pointer, and its arrows a page', async () => {
    const user = await open('KDPSTART');
    user.station.scroll(3, placeOf(user, 'Blocker'));
    expect(subpanel(user, THREADS)[0]).toMatch(/Rows 1-/);
    user.station.scroll(3, placeOf(user, 'JOB01'));
    expect(subpanel(user, THREADS)[0]).toMatch(/Rows 4-/);
    const [, last] = /Rows 4-(\d+)/.exec(subpanel(user, THREADS)[0]);
    await click(user, '[↓]', '2 Threads');
    expect(subpanel(user, THREADS)[0]).toContain(`Rows ${Number(last) + 1}-`);
    await click(user, '[►]', '2 Threads');
    expect(subpanel(user, THREADS).join()).toMatch(/Columns \d+-\d+ of/);
  });

  test('with more subpanels than fit, the selection reaches the last', async () => {
    const user = await openOwn(Array.from({ length: 9 }, (_, at) => ` PANL TITLE="P${at}"\n THDA PLAN=JOB0${at + 1}`));
    await user.press('down', ...Array(8).fill('down'));
    expect(selectedLine(user)).toContain('JOB09');
  });
});

describe('controls', () => {
  test('a click collapses, maximizes, closes and reopens one subpanel', async () => {
    const user = await open('KDPSTART');
    const before = subpanel(user, THREADS).length;
    await click(user, '▼', 'Lock conflicts');
    expect(subpanel(user, 'Lock conflicts')).toEqual([expect.stringMatching(/^► 1 Lock conflicts WARNING/)]);
    expect(subpanel(user, THREADS).length).toBeGreaterThan(before);
    await click(user, '[+]', '2 Threads');
    expect(subpanel(user, THREADS)).toHaveLength(20);
    await user.press('escape');
    expect(user.screen()).toContain('KDPSTART');
    await click(user, '[x]', 'Lock conflicts');
    expect(subpanel(user, 'Lock conflicts')).toEqual([]);
    await click(user, '[1 Lock conflicts WARNING]');
    expect(subpanel(user, 'Lock conflicts').join()).toContain('WAITER');
  });

  test('Enter works a control, and a command acts on the subpanel of the selection', async () => {
    const user = await open('KDPSTART');
    user.pointAt('[+]');
    await user.press('enter');
    expect(subpanel(user, 'Lock conflicts')).toHaveLength(20);
    await user.press('pf3', 'home', 'down');
    user.station.enter('/MAXIMIZE');
    await user.station.settled();
    expect(subpanel(user, 'Lock conflicts')).toHaveLength(20);
    expect(selectedLine(user)).toMatch(/^│>HOLDER/);
    await user.enter('/MAX threads and');
    expect(subpanel(user, 'Threads and').filter((line) => /^│ +\d* [+|]/.test(line)).length).toBeGreaterThan(14);
    await user.enter('/CLOSE 9');
    expect(user.screen()).toContain('There is no subpanel "9". Choose from: 1 Lock conflicts');
  });

  test('the action bar opens with a click, and leads to the other workspaces', async () => {
    const user = await open('KDPSTART');
    await click(user, 'Navigate');
    await click(user, 'KOBLOCKS');
    expect(subpanel(user, 'Blocking tree').join()).toContain('HOLDER');
    await user.enter('/MENU');
    await typeAndWait(user, 'V');
    await typeAndWait(user, '2');
    expect(subpanel(user, 'Contested locks')).toHaveLength(20);
  });

  test('no item of the action bar is refused', async () => {
    const user = await open('KDPSTART', { at: '2m' });
    for (const menu of ['FILE', 'EDIT', 'VIEW', 'TOOLS', 'NAVIGATE', 'HELP', 'SYSTEMS']) {
      await user.enter(`/MENU ${menu}`);
      const entries = user.session.popup.items.map(({ entry }) => entry).filter((entry) => entry !== '/STOP');
      await user.press('escape');
      for (const entry of entries) {
        await user.enter(entry);
        expect([entry, user.cycle.messages.filter(({ isError }) => isError)]).toEqual([entry, []]);
        await user.press('reset', 'reset', 'pf1');
        for (const reset of ['/DEF OFF', 'ZMENU', 'KDPSTART']) await user.enter(reset);
      }
    }
  });
});

describe('your own', () => {
  test('a copy keeps its subpanels and title, can be edited, and joins the Navigate menu', async () => {
    const home = scratch();
    const user = await open('KDPSTART', { home });
    await user.enter('/COPY');
    await user.enter('mine');
    await user.enter('/DEF ON');
    user.pointAt('THDA');
    user.type('THDA PLAN=JOB07');
    await user.press('enter');
    await user.enter('/REP');
    expect(subpanel(user, THREADS)[0]).toContain(' 1 row ');
    expect(readFileSync(join(home, 'screens/MINE'), 'utf8')).toMatch(
      /TITLE="Db2 overview"[\s\S]*\n THDA PLAN=JOB07\n PANL/,
    );
    await user.enter('/MENU NAVIGATE');
    expect(user.screen()).toMatch(/1 +MINE/);
  });

  test('a subpanel holds a major with its minors, and a failed command makes it unknown', async () => {
    const user = await openOwn([
      ' PANL',
      ' PLAN WAITER',
      ' wait',
      ' PANL TITLE="Bad"',
      ' NOSUCH',
      ' PANL TITLE="IMS"',
      ' IREG',
    ]);
    expect(subpanel(user, 'PLAN WAITER').join()).toMatch(/Plan\w*=WAITER/);
    expect(subpanel(user, 'Bad').join()).toMatch(/Bad UNKNOWN.*Unknown command NOSUCH/);
    expect(subpanel(user, 'IMS').join()).toMatch(/IMS UNKNOWN.*not available/);
  });

  test.each([
    [24, '►'],
    [43, '▼'],
  ])('at %i rows STATE=AUTO starts as %s', async (rows, mark) => {
    const user = await openOwn([' PANL STATE=AUTO', ' THDA'], { rows });
    expect(subpanel(user, 'THDA')[0]).toMatch(new RegExp(`^${mark}`));
  });

  test('the INFO-line says when a closed subpanel could not be read', async () => {
    const user = await openOwn([' PANL', ' THDA', ' PANL STATE=CLOSED', ' IREG']);
    expect(user.screen()).toMatch(/^.*UNCHECKED[\s\S]*\[2 IREG UNKNOWN\]/);
  });

  test.each([
    ['ROWS=0', 'ROWS takes 3 to 200 lines'],
    ['ROWS=101%', 'ROWS takes 3 to 200 lines'],
    ['STATE=SHUT', 'STATE takes OPEN, COLLAPSED, CLOSED or AUTO'],
    ['Threads', 'Write TITLE="text"'],
    ['COLS=3', 'does not take COLS='],
  ])('PANL %s is refused', async (operands, message) => {
    const user = await openOwn([` PANL ${operands}`, ' THDA']);
    expect(user.cycle.problems).toEqual([expect.stringContaining(message)]);
    expect(user.screen()).toContain(message);
  });
});

test("Classic's entries work from a workspace", async () => {
  const user = await open('KDPSTART');
  await user.enter('XLOK');
  expect(user.rows('XLOK')).toHaveLength(2);
  await user.press('pf3');
  await user.enter('.VAR SET &A 1');
  await user.press('pf3');
  expect(user.session.page.program().join()).not.toContain('.VAR');
  await user.enter('T');
  expect(user.screen()).toContain('ZALLT');
});

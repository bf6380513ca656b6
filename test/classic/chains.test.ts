import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { start } from './support.ts';

/** The screen that is shown now and in each of so many updates. */
async function shown(user, updates) {
  const names = [user.name()];
  for (let count = 0; count < updates; count++) {
    await user.wait();
    names.push(user.name());
  }
  return names;
}

describe('.SGO and .FGO', () => {
  test('.SGO shows each screen for a cycle, and .FGO runs one without showing it', async () => {
    const screens = { ONE: ['.SGO TWO'], TWO: ['.VAR SET &SEEN YES', '.FGO THREE'], THREE: ['.VAR LIST &SEEN'] };
    const user = await start({ screens });
    await user.enter('ONE');
    expect(await shown(user, 2)).toEqual(['ONE', 'THREE', 'THREE']);
    expect(user.text()).toMatch(/&SEEN += YES/);
  });

  test.each([
    ['2', 2],
    ['B', 11],
  ])('%s.SGO counts down, and fetches in the cycle after it reaches 0', async (label, delay) => {
    const user = await start({ screens: { ONE: [`${label}.SGO SAMPLE`], SAMPLE: ['>'] } });
    await user.enter('ONE');
    expect(user.text()).toBe(`${label}.SGO SAMPLE`);
    expect(await shown(user, delay)).toEqual(Array(delay + 1).fill('ONE'));
    expect([user.text(), user.program()]).toEqual(['0.SGO SAMPLE', [`${label}.SGO SAMPLE`]]);
    expect(await shown(user, 1)).toEqual(['ONE', 'SAMPLE']);
  });

  test('of several, the last that is executable wins', async () => {
    const screens = { ONE: ['.FGO TWO', '.FGO THREE', '.FGO FOUR MODE=DED'], TWO: ['>'], THREE: ['>'], FOUR: ['>'] };
    const user = await start({ screens });
    await user.enter('ONE');
    expect(user.name()).toBe('THREE');
  });

  test('conditions', async () => {
    const user = await start({ screens: { SAMPLE: ['>'] } });
    await user.run('.VAR SET &N 150', '.VAR SET &M 150.0', '.VAR SET &UNIT 05E1', ".VAR SET &ODD 'A NE B'");
    const truths = ['MODE=VTM', 'mode eq vtm', 'PREFIX=O2', 'SMFID = DB2A', 'IMSID NE IMS1', 'USER=/C', 'USER=#P'];
    truths.push('UNIT=05E1', 'UNIT EQ 05E1', '&N GT 99', '&N GE 150', '&N LT 1000', '&N LE &M', '&N=&M', '&N¬=1');
    truths.push('&UNSET NE X', "&ODD='A NE B'", '&ZFRSTSS=ZMENU');
    const falsehoods = [
      'OPSYS=310',
      'OPSYS EQ XA1',
      'CPSER GT 0',
      '&N GT 150',
      '&N LT 99',
      '&UNSET=X',
      '&ODD=A',
      '&N NE &M',
    ];
    for (const condition of [...truths, ...falsehoods]) {
      await user.run(`.FGO SAMPLE ${condition}`);
      expect([condition, user.name(), user.cycle.problems]).toEqual([
        condition,
        truths.includes(condition) ? 'SAMPLE' : '',
        [],
      ]);
    }
    expect(await user.run('.SGO SAMPLE MODE')).toContain('A condition looks like');
    expect(await user.run('.SGO SAMPLE MOOD=VTM')).toContain('Did you mean MODE?');
  });

  test('a missing screen is refused in place, and a problem on a screen that was not shown is still told', async () => {
    const user = await start({ screens: { ONE: ['NOPE', '.FGO T.A'] } });
    expect(await user.run('.SGO NOWHERE')).toContain('There is no screen space NOWHERE');
    await user.enter('ONE');
    expect(user.name()).toBe('ZALLT');
    expect(user.said()).toMatch(/^ONE: NOPE: Unknown command/);
  });

  test('after FGOLIMIT fetches .FGO acts as .SGO, until FGOLOOP is turned off', async () => {
    const screens = { PING: ['.FGO PONG'], PONG: ['.FGO PING'], HOP: ['.FGO L'] };
    const user = await start({ screens });
    await user.enter('PING');
    expect(user.said()).toContain('.FGO fetched 64 screen spaces in a row');
    expect(await shown(user, 2)).toEqual(['PING', 'PONG', 'PING']);
    await user.enter('HOP');
    expect(user.name()).toBe('HOP');
    expect(await user.run('.SET')).toMatch(/FGOLOOP += ON/);
    await user.run('.SET FGOLLOOP=OFF FGOLIMIT=3');
    await user.enter('PING');
    expect(user.said()).toContain('fetched 3 screen spaces');
  });

  test('the user can break into a chain: by going elsewhere, by /DEF ON, or by changing the line', async () => {
    const user = await start({ screens: { PING: ['.SGO PONG'], PONG: ['.SGO PING'] } });
    await user.enter('PING');
    user.type('ZM');
    await shown(user, 4);
    user.type('ENU');
    await user.press('enter');
    expect(await shown(user, 1)).toEqual(['ZMENU', 'ZMENU']);
    await user.enter('PING');
    user.typeOver(' .SGO', '>');
    await user.press('enter');
    expect(await shown(user, 1)).toEqual(['PING', 'PING']);
    await user.enter('PONG');
    await user.enter('/DEF ON');
    expect(await shown(user, 1)).toEqual(['PONG', 'PONG']);
  });

  test('a feature fetches a screen at the next cycle, and then the page that it left', async () => {
    const user = await start({ screens: { ALERT: ['XLOK'] } });
    await user.run('> unsaved');
    const { session } = user;
    const { page } = session;
    session.fetchNext('ALERT');
    expect(await shown(user, 1)).toEqual(['', 'ALERT']);
    session.fetchNext(page);
    await user.wait();
    expect(user.text()).toBe('> unsaved');
  });
});

test('.WAT02 holds back the commands below it for two seconds, with the keyboard free', async () => {
  const user = await start({ screens: { ONE: ['.PRM', '.WAT02', '.FGO MYSCREEN'], MYSCREEN: ['>'] } });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  await user.enter('ONE');
  vi.advanceTimersByTime(1999);
  await user.enter();
  expect(user.text()).toMatch(/IOMODE[\s\S]*Waiting 2 s/);
  vi.advanceTimersByTime(1);
  await user.station.settled();
  expect(user.name()).toBe('MYSCREEN');
});

describe('variables', () => {
  const valueIn = (user, name) => user.session.variables.get(name);

  test('they pass values to a screen space, which keeps the names', async () => {
    const user = await start({ screens: { GENERIC: ['THDA PLAN=&PLAN', '.SGO &NXTSCRN'], MONITOR: ['>'] } });
    await user.run('.VAR SET &NXTSCRN MONITOR', '.var set &plan WAITER');
    await user.enter('GENERIC');
    expect(user.text()).toContain('THDA PLAN=WAITER');
    expect(user.rows('THDA').map(({ plan }) => plan)).toEqual(['WAITER']);
    expect(user.program()).toEqual([' THDA PLAN=&PLAN', ' .SGO &NXTSCRN']);
    expect(await shown(user, 1)).toEqual(['GENERIC', 'MONITOR']);
  });

  test.each([
    ['YES', 'A'],
    ['NO', 'B'],
    ['MAYBE', 'C'],
  ])('C.VAR with &SWITCH=%s', async (position, system) => {
    const user = await start();
    await user.run(
      `.VAR SET &SWITCH ${position}`,
      'C.VAR SET &SYSTEM A &SWITCH=YES',
      'C.VAR SET &SYSTEM B &SWITCH=NO',
      'C.VAR SET &SYSTEM C &SWITCH=MAYBE',
      'C.VAR SET &TOKEN IMS PREFIX=OI',
    );
    expect([valueIn(user, 'SYSTEM'), valueIn(user, 'TOKEN')]).toEqual([system, undefined]);
  });

  test('quotes, && and DELETE', async () => {
    const user = await start();
    await user.run(".VAR SET &A 'x && y'", '.VAR SET &B &A', '.VAR DELETE &A');
    expect([valueIn(user, 'A'), valueIn(user, 'B')]).toEqual([undefined, 'x & y']);
    expect(await user.run('.VAR SET &USER ME')).toContain('built in');
    expect(await user.run('.VAR SET &9 ME')).toContain("A variable's name");
  });

  test('one that would expand without end is refused, and keeps its value', async () => {
    const user = await start();
    expect(await user.run('.VAR SET &A &A')).toContain('&A would refer to itself');
    expect(await user.run('.VAR SET &B &C', '.VAR SET &C &B')).toContain('&C would refer to itself');
    await user.run('.VAR SET &D xxxx');
    await user.run('.VAR SET &D &D&D');
    await shown(user, 6);
    expect(user.text()).toContain('limit of 64 characters');
    expect(valueIn(user, 'D')).toBe('x'.repeat(64));
  });
});

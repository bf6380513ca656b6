import { describe, expect, test } from 'vitest';
import { start } from './support.ts';

describe('overtype forms', () => {
  test('.SET and OPTN show the defaults of the manuals', async () => {
    const user = await start();
    await user.run('.SET', 'OPTN');
    expect(user.rows('.SET')[0]).toMatchObject({
      FGOLIMIT: '64',
      FGOLOOP: 'OFF',
      INTERVAL: '5.00',
      IODELAY: '1',
      PAGELIMIT: '400',
    });
    expect(user.rows('OPTN')[0]).toMatchObject({
      ASF: 'OFF',
      BELL: 'OFF',
      BELLINT: '5.00',
      DATEFORMAT: 'USA',
      SCROLL: 'PAGE',
    });
    expect(user.text()).toMatch(/^: +FGOLIMIT += 64 +FGOLOOP += OFF$/m);
  });

  test('ON typed over OFF, and a number over a longer one', async () => {
    const user = await start();
    await user.run('OPTN', '.SET');
    await user.setField('BELL', 'ON');
    await user.setField('INTERVAL', '12');
    expect(user.infoLine()).toMatch(/ B( |$)/);
    expect(user.station.intervalMs).toBe(12_000);
  });

  test('a bad value is refused in place, the old one stays, and the good ones are taken', async () => {
    const user = await start();
    await user.run('.SET');
    await user.setField('INTERVAL', 'soon');
    expect(user.text()).toMatch(/INTERVAL must be a number from 0.5 to 99, not "soon"[\s\S]*INTERVAL += 5.00/);
    await user.run('.SET INTERVAL=100 IODELAY=7 FGOLIMT=3');
    await user.wait();
    expect(user.text()).toMatch(/not "100"[\s\S]*Did you mean FGOLIMIT/);
    expect(user.rows('.SET')[0]).toMatchObject({ INTERVAL: '5.00', IODELAY: '7' });
  });

  test('keywords on the line do not undo a later change in the form', async () => {
    const user = await start();
    await user.run('OPTN BELL=ON');
    await user.setField('BELL', 'OFF');
    await user.wait();
    expect(user.rows('OPTN')[0].BELL).toBe('OFF');
  });

  test('a form saved on the host is taken whole, with the settings that mean nothing here', async () => {
    const OLD = [
      ' .SET',
      ':  FGOLIMIT = 32      FGLOOP = OFF',
      ':  GDEVUCBS = 200     INTERVAL = 7.00',
      ':  LOOPTIME = 150.00  LOOPCOUNT = 50000',
      ':  PEEKSIZE = 16384   STATUSMODE = OFF',
      ' .SCC',
      ':  Display=COLOR  ProfileDefinitionMode=OFF',
      ':  ExtendedHighlighting=ON  DBCS=OFF',
      '+',
      ':  Major=WHITE  Minor=PINK  Immed=WHITE  Default=WHITE',
      ' IOPT',
      ':  NONSWAP = OFF  PAGEFIX = ON',
    ];
    const user = await start({ screens: { OLD } });
    await user.enter('OLD');
    expect(user.cycle.problems).toEqual([]);
    expect(user.rows('.SET')[0]).toMatchObject({ FGOLIMIT: '32', INTERVAL: '7.00' });
    expect(user.rows('.SCC')[0].MINOR).toBe('PINK');
    expect(await user.run('/.SET')).toMatch(/PEEKSIZE .*It does nothing here/);
  });

  test('MINORCASE, SCREENCASE and DATEFORMAT change the display', async () => {
    const user = await start();
    expect(await user.run('OPTN MINORCASE=UPPER', 'PLAN WAITER', 'act')).toMatch(/^ ACT/m);
    expect(await user.run('OPTN SCREENCASE=UPPER DATEFORMAT=EUROPEAN', 'THDA')).not.toMatch(/[a-z]/);
    expect(user.infoLine()).toContain('05/01/26');
  });

  test('ZEROS=OFF blanks figures of zero', async () => {
    const user = await start();
    const waiter = () =>
      user
        .text()
        .split('\n')
        .find((line) => line.includes('WAITER'));
    await user.run('THDA');
    expect(waiter()).toMatch(/ 0 /);
    await user.run('OPTN ZEROS=OFF', 'THDA');
    expect(waiter()).not.toMatch(/ 0 /);
  });
});

describe('the panels', () => {
  test.each([
    ['M', 'ZDISP'],
    ['M.A.B', 'ZPEEKAB'],
    ['M.A.C', 'ZPEEKAC'],
    ['M.B', 'ZPEEKBB'],
    ['M.F', 'ZCOMM'],
    ['P', 'ZPROF'],
    ['P.A', 'ZOPTH'],
    ['P.A.A', 'ZOPTH'],
    ['P.A.B', 'ZSET'],
    ['P.A.C', 'ZOUTP'],
    ['P.A.E', 'ZIOPT'],
    ['P.C', 'ZLIST'],
    ['P.D', 'ZDESC'],
    ['P.E', 'ZSAVEU'],
    ['P.F', 'ZDELTU'],
    ['P.G', 'ZSAVEI'],
    ['P.H', 'ZDELTI'],
    ['P.I.A', 'ZXLFOPT'],
    ['P.K', 'ZCHANGE'],
    ['P.L', 'ZPFLT'],
  ])('%s is %s, runs, and fits 80 columns', async (path, name) => {
    const user = await start();
    await user.enter(path);
    expect([user.name(), user.cycle.problems]).toEqual([name, []]);
    expect(
      user
        .text()
        .split('\n')
        .filter(({ length }) => length > 80),
    ).toEqual([]);
  });
});

import { expect, test } from 'vitest';
import { logOn } from '../../../support/user.ts';

/** WAITER has waited 109 seconds for HOLDER, which is past the 100 of WTRE. */
const waiting = { scenario: 'two-jobs-one-page', at: '110s' };
const names = (user, command = 'EXSY') => user.rows(command).map(({ name }) => name);

test('a message names the thread, zooms to it, and has advice', async () => {
  const user = await logOn(waiting);
  await user.enter('E');
  expect(user.screen()).toMatch(/THREAD EXCEPTIONS[^\n]*\n.*PLAN=WAITER[\s\S]*WTRE Lock wait is 109 seconds.*\*HIGH\*/);
  await user.zoomOn('WTRE');
  expect(user.screen()).toMatch(/THREAD DETAIL[\s\S]*Plan=WAITER/);
  await user.press('pf3');
  user.pointAt('WTRE');
  await user.press('pf10');
  expect(user.screen()).toMatch(/threshold\s+(\+ )?is 100[\s\S]*LTRE[\s\S]*HOLDER/);
});

test('with nothing tripped the all-clear text shows, and XTXT changes it', async () => {
  const user = await logOn({ ...waiting, at: '2s' });
  expect(await user.run('LEXSY')).toContain('NO EXCEPTIONS TRIPPED ON THIS CYCLE');
  expect(await user.run("XTXT 'All''s well'", 'LEXSY')).toMatch(/Analysis\n\+ All's well/);
});

test('a threshold is typed over; one out of range is refused and the old one stays', async () => {
  const user = await logOn(waiting);
  await user.run('XACB LIST=WTRE', 'XGRPTH');
  user.pointAt(/(?<=Threshold=)100/);
  user.type('120');
  await user.press('enter');
  expect(names(user, 'XGRP')).not.toContain('WTRE');
  expect(await user.run('XACB LIST=SUSL THRESHOLD=101 TERSE')).toMatch(/from 1 to 100[\s\S]*Threshold=5 /);
});

test('the field that an exception watches stands out on a panel', async () => {
  const user = await logOn({ ...waiting, at: '599s' });
  const styleOfElapsed = () =>
    user.cycle.lines.flatMap(({ spans }) => spans).find(({ text }) => /00:\d\d:\d\d/.test(text)).style;
  await user.run('THDA');
  expect(styleOfElapsed()).toBeUndefined();
  await user.run('XACB LIST=ETIM THRESHOLD=598 TERSE', 'THDA');
  expect(styleOfElapsed()).toBe('critical');
});

test('TEST shows a sample with a T, NDSP counts without showing, and a group switch overrides', async () => {
  const user = await logOn(waiting);
  expect(await user.run('XACB LIST=SUSL STATE=TEST TERSE', 'XGRPSY')).toContain('+TSUSL n threads');
  await user.run('XGSW GROUP=TH STATE=NDSP', 'LEXSY', 'XTRP');
  expect(names(user)).toEqual(['SUSL']);
  expect(names(user, 'XTRP')).toContain('WTRE');
  expect(names(user, 'XTRP')).not.toContain('SUSL');
});

test('a box goes around the message', async () => {
  const user = await logOn(waiting);
  expect(await user.run("XACB LIST=WTRE BOXCHAR='#' BOXCLR=RE TERSE", 'XGRPTH')).toMatch(
    /WTRE #{20,}\n\+ +# Lock wait.* #\n\+ +#{20,}/,
  );
});

test('XTRP counts one trip a cycle, keeps the worst, and RESET forgets them', async () => {
  const user = await logOn(waiting);
  await user.run('LEXSY', 'XGRPTH', 'XTRP GROUP=TH');
  await user.wait('5s');
  expect(user.rows('XTRP')).toContainEqual(
    expect.objectContaining({ name: 'WTRE', last: 114, worst: 114, trips: 2, tripsSinceReset: 2 }),
  );
  expect(user.session.variables.expand('&ZXWTREV &ZXWTRET')).toBe('114 100');
  await user.run('XTRP RESET', 'XTRP');
  expect(user.rows('XTRP')).toContainEqual(
    expect.objectContaining({ name: 'WTRE', worst: null, trips: 2, tripsSinceReset: 0 }),
  );
});

test.each([
  ['STOP=2', ['LEXSY'], [true, true, false, false]],
  ['EXNCYC=3', ['LEXSY'], [true, false, false, true]],
  ['EXNCYC=3', ['XGRPTH', 'LEXSY'], [true, false, false, true]],
])('%s limits the checks of %j', async (option, lists, expected) => {
  const user = await logOn(waiting);
  await user.run(`XACB LIST=WTRE ${option} TERSE`, ...lists);
  const seen = [];
  for (const _ of expected) {
    seen.push(names(user).includes('WTRE'));
    await user.wait('5s');
  }
  expect(seen).toEqual(expected);
});

test("the manual's three rules for ETIM: the first that a thread meets decides", async () => {
  const job = (plan, connection, authid) => ({ plan, connection, authid, steps: [{ think: '1h' }] });
  const jobs = [
    job('KO2PLAN', 'batch', 'OMPEUSER'),
    job('OTHER', 'batch', 'X'),
    job('KO2PLAN', 'tso', 'X'),
    job('QUERY', 'tso', 'X'),
  ];
  const user = await logOn({ scenario: { db2: { jobs } }, at: '301s' });
  await user.run(
    'XTHD ETIM FUNCTION=ADD(01) PLAN=KO2PLAN AUTHID=OMPEUSER THRESHOLD=300',
    'XTHD ETIM FUNCTION=ADD(02) CONNTYPE=BATCH THRESHOLD=1200',
    'XTHD ETIM FUNCTION=ADD(03) PLAN=KO2* EXCLUDE=YES',
    'LEXSY',
  );
  const tripped = () =>
    user
      .rows('EXSY')
      .filter(({ name }) => name === 'ETIM')
      .map(({ subject }) => subject.split(' ', 2).join(' '))
      .sort();
  expect(tripped()).toEqual(['KO2PLAN BATCH']);
  await user.wait('300s');
  expect(tripped()).toEqual(['KO2PLAN BATCH', 'QUERY TSO']);
  await user.wait('600s');
  expect(tripped()).toEqual(['KO2PLAN BATCH', 'OTHER BATCH', 'QUERY TSO']);
});

test('a rule with a wrong value is not added', async () => {
  const user = await logOn(waiting);
  expect(await user.run('XTHD WTRE FUNCTION=ADD(01) EXCLUDE=YES CONNTYPE=FTP', 'LEXSY')).toContain('CONNTYPE must be');
  expect(names(user)).toContain('WTRE');
});

test('GDFN moves exceptions to a new group, which XGRP then checks', async () => {
  const user = await logOn(waiting);
  expect(await user.run("GDFN GROUP=AP, NAME='Pay roll', LIST=WTRE,SUSL, POSITION=1", 'XGRPAP', 'XGRPTH')).toContain(
    "POSITION=1  NAME='Pay roll'",
  );
  expect(user.rows('XGRP').filter(({ name }) => name === 'WTRE')).toMatchObject([{ group: 'AP' }]);
  expect(await user.run('GDFN GROUP=AP DELETE=GROUP', 'XGRPAP')).toContain('There is no group AP');
});

test('typing over a number in LEXC moves the exception', async () => {
  const user = await logOn(waiting);
  await user.run('LEXC');
  user.pointAt(/(?<=WTRE = )/);
  user.type('1  ');
  await user.press('enter');
  expect(user.rows('LEXC')[0]).toEqual({ name: 'WTRE', position: 1 });
});

test('MSGE shows a watched message once', async () => {
  const lock = { lock: { object: 'A.B', level: 'X' } };
  const jobs = [
    { plan: 'HOLDER', steps: [lock, { think: '1h' }] },
    { plan: 'WAITER', at: '1s', every: '1m', steps: [lock] },
  ];
  const user = await logOn({ scenario: { db2: { irlm: { timeout: '10s' }, jobs } } });
  await user.run('XGRPSY');
  await user.wait('12s');
  expect(user.text()).toMatch(/MSGE DSNT376I/);
  await user.wait('5s');
  expect(user.text()).not.toContain('MSGE');
  await user.run('XMSG DELETE=DSN', 'XGRPSY');
  await user.wait('1m');
  expect(user.text()).not.toContain('MSGE');
});

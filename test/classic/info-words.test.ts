import { expect, test } from 'vitest';
import { screenName } from '../support/keystrokes.ts';
import { logOn } from '../support/user.ts';

test.each([
  ['DB2A', { locks: 'L.A', History: 'H', threads: 'T.A', backends: 'T.A', 'blocking tree': 'L.B', blockers: 'L.B' }],
  ['DB2A', { summary: 'S', exceptions: 'E.A', exception: 'E.A', resources: 'R', misc: 'M', profile: 'P' }],
  ['IMS1', { locks: 'L.A', regions: 'A.A', transactions: 'T.A', bottlenecks: 'B', databases: 'D.A' }],
])("on %s a menu's words open its options, from any screen", async (system, paths) => {
  const user = await logOn({ system });
  const reached: Record<string, string | undefined> = {};
  for (const word of Object.keys(paths)) {
    await user.enter(word);
    reached[word] = user.cycle.page.space.header.PATH;
  }
  expect(reached).toEqual(paths);
});

test.each(['DB2A', 'IMS1'])('on %s every label of the main menu leads where its letter does', async (system) => {
  const user = await logOn({ system });
  const { menus, page } = user.session;
  for (const { space } of menus.optionsOf(page.space)) {
    await user.press('pf4');
    const expected = await user.enter(space.header.PATH).then(() => user.cycle.page.space.lines);
    await user.press('pf4');
    await user.enter(space.header.LABEL.toLowerCase());
    expect(user.session.page.program().slice(0, 1), space.header.LABEL).toEqual(expected.slice(0, 1));
  }
});

test('a plan name or a token zooms to its thread, and Back returns', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page', at: '10s' });
  const [{ id }] = await user.site.rows('threads', { plan: 'WAITER' });
  for (const entry of ['waiter', `/LOCATE ${id}`]) {
    await user.enter(entry);
    expect([screenName(user), user.rows('PLAN')[0].plan]).toEqual(['ZDTTL', 'WAITER']);
    await user.press('pf3');
    expect(screenName(user)).toBe('ZMENU');
  }
});

test("each of the default site's plans, transactions and regions is found by its name", async () => {
  const user = await logOn();
  for (const plan of new Set((await user.site.rows('threads')).map((thread) => thread.plan).filter(Boolean))) {
    await user.enter(plan);
    expect(user.cycle.page.subjects.get('THREAD')?.name).toBe(plan);
  }
  await user.enter('IMS1');
  for (const { code } of await user.site.rows('imsTransactions')) {
    await user.enter(code);
    expect(user.cycle.page.subjects.get('TRANSACTION')?.name).toBe(code);
  }
  for (const { name } of await user.site.rows('imsRegions', { dependent: true })) {
    await user.enter(name);
    expect(user.cycle.page.subjects.get('REGION')?.name).toBe(name);
  }
});

test('a wrong entry gets advice for this system', async () => {
  const user = await logOn();
  for (const [entry, advice] of [
    ['thraeds', 'Did you mean THREADS (T)?'],
    ['lcoks', 'Did you mean LOCKS (L)?'],
    ['Y', 'This screen has S E W'],
    ['99999', 'No thread has the plan name, correlation id or token "99999" now.'],
    ['regions', 'There is no option or screen space REGIONS.'],
    ['/', 'No row is selected.'],
  ]) {
    await user.enter(entry);
    expect(user.cycle.messages[0]?.text).toContain(advice);
    expect(screenName(user)).toBe('ZMENU');
  }
});

test.each(['THDA', 'DCNS10', 'LEXSY', 'PLAN INTCALC'])('%s is still a command', async (entry) => {
  const user = await logOn();
  await user.enter(entry);
  expect(user.session.page.program().map((line) => line.trim())).toEqual([entry]);
});

import { expect, test } from 'vitest';
import { textOf } from '../../../src/classic/display/styled.ts';
import { infoline } from '../../support/program.ts';
import { logOn } from '../../support/user.ts';
import { heldPages, plans, said } from './support.ts';

async function onThreads(waiters = 4, options = {}) {
  const user = await logOn({ ...heldPages(waiters), ...options });
  await user.run('THDA');
  return user;
}

// At 4.5 s, HOLDER has run for 4.5 s, W01 for 3.5 s, and so on.
test.each([
  ['plan=W02', 'W02'],
  ['Planname = w0?', 'W01 W02 W03 W04'],
  ['PLAN<>W*', 'HOLDER'],
  ['plan=W01,W03', 'W01 W03'],
  ['plan<>W01,W03,elapsed>1', 'HOLDER W02'],
  ['plan>W02', 'W03 W04'],
  ['elapsed>2s', 'HOLDER W01 W02'],
  ['elapsed LT 1600ms', 'W03 W04'],
  ['elapsed>=0:03 elapsed<00:00:04', 'W01'],
  ['ELAPTIME>3 DB2STAT=WAIT-LOCK', 'W01'],
  ['inDb2=no', 'HOLDER'],
  ['getpages<1K plan=H*', 'HOLDER'],
  ['waitResource="*PG=00000003"', 'W03'],
  ['Lock Wait>3s', 'W01'],
  ['old', 'HOLDER'],
  ['wait-lock !w02', 'W01 W03 W04'],
  ['"00:00:02.5"', 'W02'],
])('FILTER %s', async (filter, expected) => {
  const user = await onThreads();
  await user.enter(`filter ${filter}`);
  expect(said(user)).toBe('');
  expect(plans(user).join(' ')).toBe(expected);
  expect(user.rows('THDA').map(({ plan }) => plan)).toEqual(expected.split(' '));
});

test.each([
  ['plna=X', /THDA has no column "plna"\. Did you mean/],
  ['zzzzzz=1', /no column "zzzzzz"\. It has Elapsed, /],
  ['constructor=1', /no column "constructor"/],
  ['co=1', /"co" could be Commit.* or /],
  ['elapsed>soon', /Elapsed takes a duration such as 5s.*, not "soon"/],
  ['getpages=many', /takes a number .*, not "many"/],
  ['inDb2=maybe', /takes YES or NO, not "maybe"/],
  ['plan=', /plan= needs a value/],
  ['plan= status=X', /plan= needs a value/],
  ['=W01', /Put a column before =/],
  ['elapsed=>5', /"=>" is not a comparison/],
  ['elapsed>1,2', /takes one value/],
  ['plan="W01', /quote .* is not closed/],
  ['a '.repeat(17), /at most 16 conditions/],
])('FILTER %s is refused, and the filter stays as it was', async (filter, message) => {
  const user = await onThreads();
  await user.enter('FILTER plan=W02');
  await user.enter(`FILTER ${filter}`);
  expect(user.cycle.messages).toEqual([{ text: expect.stringMatching(message), isError: true }]);
  expect(plans(user)).toEqual(['W02']);
});

test('a filter is in view however far the list is scrolled, and lasts until it is turned off', async () => {
  const user = await onThreads(28);
  await user.enter('FILTER plan=W*');
  await user.wait('100ms');
  await user.press('pageDown');
  expect(user.screen().split('\n')[0]).toContain('FILTER');
  expect(user.screen()).toContain('FILTER plan=W*: 28 of 29 rows.');
  await user.enter('FILTER OFF');
  expect(plans(user)).toHaveLength(29);
  expect(user.screen()).not.toContain('FILTER');
});

test('PF2 filters by what is typed, or asks', async () => {
  const user = await onThreads();
  user.type('w03');
  await user.press('pf2');
  expect(plans(user)).toEqual(['W03']);
  await user.press('pf2');
  await user.enter('w04');
  expect(plans(user)).toEqual(['W04']);
  await user.press('pf2', 'enter');
  expect(plans(user)).toHaveLength(5);
});

test('a filter and a sort apply before the limits of the screen and of THREADLIM', async () => {
  const user = await onThreads(20, { lrows: 24 });
  expect(plans(user)).not.toContain('W20');
  await user.enter('FILTER w20');
  expect(plans(user)).toEqual(['W20']);
  expect(user.cycle.reports[0].truncated).toBeUndefined();
  await user.run('THDA THREADLIM=2');
  await user.enter('FILTER plan=W1*');
  await user.enter('SORT plan');
  expect(plans(user)).toEqual(['W19', 'W18']);
  expect(user.text()).toContain('These are the first 2 of 10 rows.');
});

test('past the 20,000 rows of one read, a comparison still finds a row, and a search says that it is cut', async () => {
  const user = await onThreads(1);
  const provider = user.site.engine.providers.get('threads');
  const [model] = provider.rows();
  const many = Array.from({ length: 20_010 }, (_, n) => ({
    id: `${n}`,
    idle: model.idle,
    plan: `P${n}`,
    elapsed: 1e5 - n,
  }));
  provider.rows = () => many;
  await user.wait('1s');
  await user.enter('FILTER plan=P20009');
  expect(user.cycle.reports).toMatchObject([{ rows: [{ plan: 'P20009' }], summary: { rowsBeforeFilter: 20_010 } }]);
  expect(user.cycle.reports[0].truncated).toBeUndefined();
  await user.enter('FILTER P20009');
  expect(user.text()).toContain('searched only the first 20000 of 20010 rows');
  expect(user.cycle.reports[0].truncated).toBe(true);
}, 60_000);

test('a filter that hides every conflict does not say that there is none', async () => {
  const user = await logOn(heldPages(2));
  await user.run('XLOK', 'LTRE');
  await user.enter('FILTER nothing-like-it');
  expect(user.text()).toContain('The filter hides every row: 4 not shown.');
  expect(user.text()).not.toContain('No thread is waiting');
  expect(user.rows('LTRE')).toHaveLength(3);
});

test('rows without a value are counted, and N/A finds them', async () => {
  const user = await onThreads();
  await user.enter('FILTER lockWait>3');
  expect(user.text()).toContain('1 of 5 rows, and 1 not known (N/A).');
  await user.enter('FILTER lockWait=N/A');
  expect(plans(user)).toEqual(['HOLDER']);
});

test('FILTER acts on the table that holds the selection', async () => {
  const user = await logOn(heldPages(2));
  await user.run('THDA', 'XLOK');
  user.type('FILTER w02');
  user.pointAt('OWN');
  await user.press('enter');
  expect([user.rows('THDA').length, user.rows('XLOK').length]).toEqual([3, 1]);
});

test('the selection stays in its table, also in a workspace, whatever the filter hides', async () => {
  const user = await logOn({ ...heldPages(2), rows: 43 });
  await user.enter('KDPSTART');
  const counts = () => user.cycle.reports.map(({ summary }) => summary?.filter).filter(Boolean);
  const last = user.cycle.lines.findLastIndex((line) => line.table && !line.heading && /W02/.test(textOf(line)));
  const { entry } = user.cycle.lines[last];
  user.station.editor.moveTo({ row: last + 1, column: 2 });
  for (const filter of ['holder', 'nothing-like-it', 'w01']) {
    await user.press('pf2');
    user.type(filter);
    await user.press('enter');
    expect(counts()).toEqual([filter]);
    expect(user.cycle.lines.find((line) => textOf(line).includes(`FILTER ${filter}:`)).entry).toBe(entry);
  }
  user.type('filter off');
  await user.press('enter');
  expect(counts()).toEqual([]);
  expect(user.session.page.program().join()).not.toMatch(/filter/i);
});

test('lines of a screen filter and sort the table above them, or else the first', async () => {
  const user = await logOn(heldPages(4));
  await user.run('FILTER w01', 'XLOK', 'THDA', '> a comment', 'FILTER plan=W*', 'FILTER elapsed<3', 'SORT elapsed ASC');
  expect(plans(user)).toEqual(['W01', 'W04', 'W03', 'W02']);
  await user.wait();
  expect(plans(user)).toEqual(['W01', 'W04', 'W03', 'W02']);
  await user.run('THDA', 'FILTER nope=1', '.VER', 'SORT plan');
  expect(user.cycle.problems.join('\n')).toMatch(/THDA has no column "nope".*SORT was not applied/s);
});

test('infoline run takes FILTER lines and --filter, and fails on a wrong column', async () => {
  const run = (input, ...more) =>
    infoline(['run', '-', '--scenario', 'two-jobs-one-page', '--at', '5s', '--format', 'json', ...more], { input });
  const expected = { filter: 'plan=WAIT*', rowsBeforeFilter: 2, rows: [{ plan: 'WAITER' }] };
  expect(JSON.parse((await run(' THDA\n FILTER plan=WAIT*\n')).stdout).commands).toMatchObject([expected]);
  expect(JSON.parse((await run(' THDA\n', '--filter', 'plan=WAIT*')).stdout).commands).toMatchObject([expected]);
  expect(await run(' THDA\n', '--sort', 'nope')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no column "nope"/),
  });
});

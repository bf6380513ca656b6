import { expect, test } from 'vitest';
import { anchorAt, placeOf } from '../../src/classic/input/anchor.ts';
import type { ShownLine } from '../../src/classic/runtime/page.ts';
import { job, update } from '../commands/db2/support.ts';
import { logOn, type User } from '../support/user.ts';

const GONE = /The row that the cursor was on.* has gone, so nothing was done/;

/** Threads that begin a second apart, so that they are listed in this order, and that end after so many seconds. */
function threadsLasting(...seconds: number[]): object {
  const jobs = seconds.map((time, at) =>
    job(`PLAN${at + 10}`, [update({ page: at + 1 }), { think: `${time}s` }, 'commit'], { at: `${(at + 1) * 100}ms` }),
  );
  return { scenario: { db2: { jobs } }, at: '10s' };
}

function lineAtCursor(user: User): string {
  return user.screen().split('\n')[user.station.frame().cursor.row] ?? '';
}

function zoomedOn(user: User): string | undefined {
  return user.cycle.page.subjects.get('THREAD')?.name;
}

async function pointingAt(plan: string, site: object): Promise<User> {
  const user = await logOn(site);
  await user.run(' THDA');
  user.pointAt(plan);
  return user;
}

test('the cursor stays on the third of four threads when the first ends', async () => {
  const user = await pointingAt('PLAN12', threadsLasting(20, 900, 900, 900));
  await user.wait('30s');
  expect(user.screen()).not.toContain('PLAN10');
  expect(lineAtCursor(user)).toContain('PLAN12');
  await user.press('pf11');
  expect(zoomedOn(user)).toBe('PLAN12');
});

test('while its row has gone, zoom, typing and a click do nothing to the next, until the cursor is moved', async () => {
  const user = await pointingAt('PLAN11', threadsLasting(900, 20, 900, 900));
  await user.wait('30s');
  for (const act of [() => user.press('pf11'), () => user.type('K'), () => user.press('delete')]) {
    await user.press('reset');
    await act();
    expect(user.screen()).toMatch(GONE);
    expect(user.station.editor.typedInBody).toBe(false);
    await user.wait('5s');
  }
  await user.press('pf10', 'pf7', 'pf11');
  expect(user.screen()).toMatch(GONE);
  user.station.click(user.station.frame().cursor);
  await user.station.settled();
  expect(zoomedOn(user)).toBeUndefined();
  user.pointAt('PLAN12');
  await user.press('right', 'pf11');
  expect(zoomedOn(user)).toBe('PLAN12');
});

test('the cursor follows its row through a sort and a resize, and the screen scrolls to keep it in view', async () => {
  const user = await pointingAt('PLAN11', threadsLasting(...Array(40).fill(900)));
  await user.press('pf10');
  expect(user.cycle.page.top).toBeGreaterThan(0);
  expect(lineAtCursor(user)).toContain('PLAN11');
  for (const [columns, rows] of [
    [132, 50],
    [80, 12],
  ]) {
    user.station.resize(columns, rows);
    await user.station.settled();
    expect(lineAtCursor(user)).toContain('PLAN11');
  }
  await user.press('pf10');
  expect(lineAtCursor(user)).toContain('PLAN11');
  await user.press('pf11');
  expect(zoomedOn(user)).toBe('PLAN11');
});

test('a scroll key leaves the cursor in its place, and so chooses the row that comes there', async () => {
  const user = await pointingAt('PLAN15', threadsLasting(...Array(60).fill(900)));
  await user.press('pageDown');
  await user.wait('1s');
  const [plan] = /PLAN\d\d/.exec(lineAtCursor(user)) ?? [];
  expect(plan).not.toBe('PLAN15');
  await user.press('pf11');
  expect(zoomedOn(user)).toBe(plan);
});

test('Back returns the cursor to its row, or knows that the row has gone', async () => {
  const user = await pointingAt('PLAN12', threadsLasting(20, 900, 60, 900));
  await user.press('pf11');
  await user.wait('30s');
  await user.press('pf3');
  expect(lineAtCursor(user)).toContain('PLAN12');
  await user.press('pf11');
  await user.wait('60s');
  await user.press('pf3', 'pf11');
  expect(user.screen()).toMatch(GONE);
  expect(zoomedOn(user)).toBeUndefined();
});

test('a key that is pressed while an update is under way acts on the row that was seen', async () => {
  const user = await logOn(threadsLasting(...Array(10).fill(20), ...Array(40).fill(900)));
  await user.run(' THDA');
  await user.press('pageDown');
  user.pointAt('PLAN33');
  await user.site.advance('30s');
  user.station.tick();
  await user.press('pf11');
  expect(zoomedOn(user)).toBe('PLAN33');
});

test('in a lock tree the cursor stays with its thread', async () => {
  const holding = (plan: string, page: number, think: string, at: string): object =>
    job(plan, [update({ page }), { think }, 'commit'], { at });
  const jobs = [
    holding('HOLDER1', 1, '15s', '0s'),
    holding('WAITER1', 1, '1s', '1s'),
    holding('HOLDER2', 2, '900s', '2s'),
    holding('WAITER2', 2, '1s', '3s'),
  ];
  const user = await logOn({ scenario: { db2: { jobs } }, at: '5s' });
  await user.run(' LTRE');
  user.pointAt('HOLDER2');
  await user.wait('15s');
  expect(user.screen()).not.toContain('HOLDER1');
  await user.press('pf11');
  expect(zoomedOn(user)).toBe('HOLDER2');
});

test('in an across-list the cursor stays with its item', async () => {
  const user = await logOn({ system: 'IMS1' });
  await user.run(' RGNA');
  const names = user.rows('RGNA').map(({ name }) => name);
  const regions = await user.site.rows('imsRegions');
  const stopped = regions.find(({ name, type }) => type === 'MPP' && names.includes(name));
  const chosen = names[names.indexOf(stopped.name) + 1];
  user.pointAt(chosen);
  const { column } = user.station.frame().cursor;
  const operator = await logOn({ site: user.site, system: 'IMS1' });
  await operator.run(` ICMD /STOP REGION ${stopped.name}`);
  await user.wait('10s');
  expect(user.screen()).not.toContain(stopped.name);
  expect(user.station.frame().cursor.column).toBeLessThan(column);
  await user.press('pf11');
  expect(user.cycle.page.subjects.get('REGION')?.id).toBe(chosen);
});

test("the cursor stays with an exception's thread when the one above it ends", async () => {
  const user = await logOn(threadsLasting(700, 2000, 2000));
  await user.site.advance('11m');
  await user.run(' LEXSY');
  user.pointAt('PLAN11');
  await user.wait('1m');
  expect(user.text()).not.toContain('PLAN10');
  await user.press('pf11');
  expect(zoomedOn(user)).toBe('PLAN11');
});

test('in a history report the cursor stays on the letter field of its period', async () => {
  const user = await logOn({ scenario: { db2: { jobs: [job('TICK', ['commit'], { every: '1m' })] } }, at: '70m' });
  await user.run(' HARP');
  user.pointAt('_10:00');
  const periodAtCursor = (): string | undefined => /\d\d:\d\d/.exec(lineAtCursor(user))?.[0];
  const [period, { row }] = [periodAtCursor(), user.station.frame().cursor];
  await user.wait('10m');
  expect(user.station.frame().cursor.row).not.toBe(row);
  expect(periodAtCursor()).toBe(period);
});

test('a row with the same name or key is another row if it leads to another subject, as after a PID is reused', () => {
  const rowOf = (id: string): ShownLine => ({
    spans: [],
    regions: [{ from: 0, to: 80, rowKey: 'locks 4711', zoom: { kind: 'THREAD', id, name: '4711' } }],
  });
  const anchor = anchorAt([rowOf('4711-100')], 0, 5);
  const places = ['4711-100', '4711-200'].map((id) => anchor && placeOf(anchor, [{ spans: [] }, rowOf(id)]));
  expect(places).toEqual([{ index: 1, column: 5 }, undefined]);
});

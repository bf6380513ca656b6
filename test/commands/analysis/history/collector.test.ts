import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { historyCollector } from '../../../../src/engine/collectors/history/collector.ts';
import { HistoryFile } from '../../../../src/engine/collectors/history/file.ts';
import { HistoryStore } from '../../../../src/engine/collectors/history/store.ts';
import { Engine } from '../../../../src/engine/engine.ts';
import { smallSource } from '../../../sources/recording/support.ts';
import { scratch, scratchFolders } from '../../../support/folders.ts';
import { NINE, OWNER, openSite, startSite } from '../../../support/site.ts';
import { logOn } from '../../../support/user.ts';

const scenario = 'two-jobs-one-page';

async function watch(source, store = new HistoryStore()) {
  const engine = await Engine.start(source, [(view) => historyCollector(view, store)]);
  onTestFinished(() => engine.close());
  return async (table, values = {}) => {
    const where = Object.entries(values).map(([field, value]) => ({ field, is: '=', value }));
    const [outcome] = (await engine.execute([{ read: { table, where } }], OWNER)).outcomes;
    return outcome.rows ?? outcome;
  };
}

test("an interval has a counter's growth, and none is made up for a time that the server was down", async () => {
  const source = smallSource({ startMs: NINE - 1000 });
  const read = await watch(source);
  await source.pass(121);
  source.down = true;
  await source.pass(150);
  source.down = false;
  await source.pass(110);
  const intervals = async (step) =>
    (await read('pastIntervals', { table: 'meter', step })).map((row) => [
      (row.intervalEnd - NINE) / 1000,
      row.intervalSeconds,
      row.count,
    ]);
  expect(await intervals(60)).toEqual([
    [380, 20, 200],
    [360, 60, 600],
    [120, 60, 600],
    [60, 60, 600],
  ]);
  expect(await intervals(3600)).toEqual([[380, 200, 2000]]);
  const points = await read('pastValues', { table: 'meter', field: 'count' });
  expect(points.map(({ value }) => value)).toEqual([10, 610, 1210, null, 3010, 3610, 3810]);
});

test('a field that is asked for gets a point every 5 seconds from then on', async () => {
  const source = smallSource();
  const read = await watch(source);
  await read('pastValues', { table: 'meter', field: 'count' });
  await source.pass(20);
  expect((await read('pastValues', { table: 'meter', field: 'count' })).map(({ rate }) => rate)).toEqual([
    null,
    10,
    10,
    10,
  ]);
});

test.each([
  [{ records: 11, bytes: 1e6 }, (status) => expect(status.intervals).toBe(10)],
  [{ records: 1000, bytes: 3000 }, (status) => expect(status.size).toSatisfy((size) => size > 2000 && size <= 3000)],
])('the oldest intervals give way at %j, on disk too', async (limits, check) => {
  const [source, path] = [smallSource(), join(scratch(), 'h.ilh')];
  const store = new HistoryStore(new HistoryFile(path), limits);
  const read = await watch(source, store);
  await source.pass(30 * 60);
  const [status] = await read('historyStatus');
  check(status);
  expect(status.status).toBe('FULL');
  expect(store.records.at(-1).time).toBe(NINE + 30 * 60_000);
  store.close();
  const again = new HistoryFile(path);
  expect(again.load()).toEqual(store.records);
  again.close();
});

test('the records cannot be read past the tables that guard them', async () => {
  expect(await (await watch(smallSource()))('historyRecords')).toHaveProperty('refused');
});

test("a shared engine's history outlasts it, and an earlier simulation's comes before the new one", async () => {
  const folders = scratchFolders();
  for (let restart = 0; restart < 2; restart++)
    await (await startSite({ scenario, folders, shared: true, at: '10m30s' })).close();
  const user = await logOn({ site: await openSite({ scenario, folders, shared: true }) });
  await user.run(' HAFL PLAN=HOLDER', ' HATH', ' act', ' H2DS');
  expect(user.rows('ACT').map(({ endTime }) => (NINE - endTime) / 60_000)).toEqual([2, 14]);
  expect(user.rows('H2DS')).toMatchObject([
    { status: 'ACTIVE', intervals: 22, dataset: expect.stringContaining(folders.user) },
  ]);
});

test('a history file that is foreign, or in use, is left alone', async () => {
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => complaints.mockRestore());
  const folders = scratchFolders();
  const [{ dataset }] = await (await openSite({ scenario, folders, shared: true })).rows('historyStatus');
  const second = await openSite({ scenario, folders, shared: true });
  expect(await second.rows('historyStatus')).toMatchObject([
    { medium: 'MEMORY', problem: expect.stringContaining('in use by another program') },
  ]);

  const other = scratchFolders();
  const foreign = dataset.replace(folders.user, other.user);
  mkdirSync(join(other.user, 'history'));
  writeFileSync(foreign, 'notes\n'.repeat(100));
  const third = await openSite({ scenario, folders: other, shared: true, at: '2m' });
  expect(await third.rows('historyStatus')).toMatchObject([{ status: 'UNAVAIL', intervals: 2 }]);
  expect(readFileSync(foreign, 'utf8')).toBe('notes\n'.repeat(100));
  // The second engine finds the session history in use too.
  expect(complaints).toHaveBeenCalledTimes(3);
});

test('a history file of version 1 opens', async () => {
  const folders = scratchFolders();
  mkdirSync(join(folders.user, 'history'));
  copyFileSync('test/fixtures/v1/history.ilh', join(folders.user, 'history', `DB2A-${scenario}.ilh`));
  const site = await openSite({ scenario, folders, shared: true });
  expect((await site.rows('pastEntries', { table: 'completedThreads' })).map(({ plan }) => plan)).toEqual([
    'WAITER',
    'HOLDER',
  ]);
});

test('COPT stops and starts the collector, and CREC counts what it holds', async () => {
  const user = await logOn({ scenario, at: '2m' });
  await user.run(' COPT STOP', ' CREC');
  await user.wait('20m');
  expect(user.rows('COPT')).toMatchObject([{ state: 'STOPPED' }]);
  await user.run(' COPT START', ' CREC');
  await user.wait('3m');
  expect(user.rows('CREC')[0]).toMatchObject({
    type: 'Statistics',
    count: 5,
    first: NINE + 60_000,
    last: NINE + 25 * 60_000,
  });
});

import { expect, test } from 'vitest';
import { logOn } from '../../../support/user.ts';
import { disk, job, select, siteOf, update } from '../support.ts';

const sum = (rows, field) => rows.reduce((total, row) => total + row[field], 0);

test.each([0, 60])(
  'from %i s, getpages agree by thread, object and pool, and I/O by object, extent and volume',
  async (at) => {
    const site = await siteOf({ scenario: 'small-buffer-pool', at: 0 });
    await site.act('objectAnalysis.start', { minutes: 1 });
    await site.advance(at);
    const poolsBefore = await site.rows('bufferPools');
    const volumesBefore = await site.rows('db2Volumes');
    await site.advance('20s');
    const objects = await site.rows('objectActivity');
    const threads = await site.rows('threadObjectActivity');
    expect(sum(objects, 'getpages')).toBeGreaterThan(5000);
    for (const { pool, getpages } of await site.rows('bufferPools')) {
      const before = poolsBefore.find((row) => row.pool === pool).getpages;
      expect(await site.sum('objectActivity', 'getpages', { pool }), pool).toBe(getpages - before);
    }
    for (const { database, space, number, getpages, syncReads, ios } of objects) {
      const own = threads.filter((row) => row.database === database && row.space === space && row.number === number);
      expect([sum(own, 'getpages'), sum(own, 'syncReads'), sum(own, 'ios')], space).toEqual([getpages, syncReads, ios]);
      expect(await site.sum('extentActivity', 'ios', { database, space, number })).toBe(ios);
    }
    for (const { volume, db2Ios } of await site.rows('db2Volumes')) {
      const shown = await site.one('volumeActivity', { volume });
      const since = db2Ios - (volumesBefore.find((row) => row.volume === volume)?.db2Ios ?? 0);
      expect((await site.sum('objectActivity', 'ios', { volume })) + shown.logIos, volume).toBe(since);
      expect(shown.ios).toBeGreaterThanOrEqual(since);
    }
  },
);

test('with a small pool, O.B names the space, O.C its volume, and a trace of its plan the statement', async () => {
  const user = await logOn({ scenario: 'small-buffer-pool' });
  await user.enter('O.B');
  const worst = user.rows('OJOS').find(({ space }) => space && user.text().includes(space));
  expect(worst.pool).toBe('BP1');
  await user.zoomOn(worst.space);
  const volumes = user.rows('OJO2').map(({ volume }) => volume);
  await user.enter('C');
  const [{ plan }] = user.rows('OJT7');
  await user.enter('O.C');
  expect(volumes).toContain(user.rows('OJVS')[0].volume);

  await user.run(` ATRQ PLANNAME=${plan}`);
  await user.wait('5s');
  await user.enter('ZATVP');
  const scan = user.rows('ATVP').find(({ object, access }) => access && object === `${worst.database}.${worst.space}`);
  expect(scan.syncReads).toBeGreaterThan(0);
  await user.enter('ZATD1');
  expect(user.text()).toMatch(/scan of \w+\.\w+\n\+ (SELECT|UPDATE)/);
});

// One read of 10 ms a second, from a space far larger than its pool.
const READER = {
  volumes: disk('10ms', { paths: 1 }),
  db2: {
    bufferPools: [{ name: 'BP0', pages: 50 }],
    tableSpaces: [{ name: 'PAYDB.ACCOUNTS', pages: 1_000_000, volume: 'DISK' }],
    jobs: [job('READER', [select(), 'commit'], { at: '500ms', every: '1s', connection: 'batch' })],
  },
};

test('zooming from a volume down to its extents shows the same I/O at each step', async () => {
  const user = await logOn({ scenario: READER, at: '20s' });
  await user.enter('O.C');
  expect(user.rows('OJVS')).toMatchObject([{ volume: 'DISK', busy: 1, service: 0.01, queued: 0, ios: 20 }]);
  for (const [step, row] of [/^\+ DISK/, /^\+ PAYDB/, /^\+ ACCOUNTS/, /^\+ +1 /].entries()) {
    await user.zoomOn(row);
    expect(user.rows(`OJV${step + 1}`)).toMatchObject([{ ios: 20, readRate: 1 }]);
    await user.enter('C');
    expect(user.rows(`OJT${step + 1}`)).toMatchObject([{ plan: 'READER', readIos: 20 }]);
    await user.enter('A');
  }
  await user.enter('O.A');
  for (const row of [/^\+ PAYDB/, /^\+ ACCOUNTS/, /^\+ +1 /]) await user.zoomOn(row);
  expect(user.rows('OJA3')[0]).toMatchObject({ extent: 1, lowPage: 0, volume: 'DISK' });
});

test('display options filter and show rates, and say what they hide', async () => {
  const user = await logOn({ scenario: READER, at: '20s' });
  await user.run(' OJOO RATE=YES', ' OJOS');
  expect(user.rows('OJOS')[0].syncReads).toBe(1);
  expect(await user.run(' OJOO DATABASE=X*', ' OJAS')).toContain('hide 1 of 1 rows: DATABASE=X*');
  expect(await user.run(' OJVO VOLSERV>9', ' OJVS')).toContain('DISK');
  expect(await user.run(' OJVO VOLSERV>10', ' OJVS')).not.toContain('DISK');
  expect(await user.run(' OJVO VOLUTIL>101')).toContain('VOLUTIL must be a number from 0 to 100');
});

test('the collector stops and starts on Enter only, and counts afresh in each interval', async () => {
  const user = await logOn({
    scenario: { db2: { jobs: [job('W', [update(), 'commit'], { at: '500ms', every: '1s' })] } },
  });
  await user.enter('O.F.B');
  user.pointAt('>OJTM');
  user.type(' ');
  await user.press('pf8');
  await user.wait('5s');
  expect(user.rows('OJST')[0].active).toBe(true);
  await user.press('enter');
  expect(await user.run(' OJOS')).toContain('Object analysis is stopped.');
  expect(await user.run(' OJIN INTERVAL=0')).toContain('from 1 to 1440');
  await user.run(' OJIN INTERVAL=1', ' OJT6');
  await user.wait('60s');
  const whole = user.rows('OJT6').find(({ plan }) => plan === 'W').getpages;
  await user.wait('10s');
  expect(user.rows('OJT6').find(({ plan }) => plan === 'W').getpages * 6).toBe(whole);
});

test('the sort key orders a summary, and reverses it', async () => {
  const user = await logOn({ at: 0 });
  await user.enter('O.A');
  for (const sign of [-1, 1]) {
    user.pointAt('Tracks');
    await user.press('pf10');
    const tracks = user.rows('OJAS').map((row) => row.tracks);
    expect(new Set(tracks).size).toBeGreaterThan(2);
    expect(tracks).toEqual(tracks.toSorted((a, b) => sign * (a - b)));
  }
});

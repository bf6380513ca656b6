import { afterEach, expect, test, vi } from 'vitest';
import { NINE, openSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';
import { meter, newFile, recordSmall, smallSource } from './support.ts';

afterEach(() => vi.restoreAllMocks());

/** Ten minutes from 10:00 local time. LOCK trips at 10:01 and 10:07, CPUS at 10:02; the server is down 10:04 to 10:06. */
function night() {
  const source = smallSource();
  return recordSmall(newFile(), source, async () => {
    for (const [seconds, change] of [
      [59, { tripped: ['LOCK'] }],
      [60, { tripped: ['CPUS'] }],
      [60, { tripped: [] }],
      [61, { down: true }],
      [119, { down: false }],
      [60, { tripped: ['LOCK'] }],
      [181, {}],
    ]) {
      await source.pass(seconds);
      Object.assign(source, change);
    }
  });
}

async function replayer(options = {}) {
  const user = await logOn({ replay: await night(), ...options });
  user.after = async (command) => {
    await user.enter(command);
    return /\d+:\d\d:\d\d REPLAY.*/.exec(user.screen().split('\n')[0])[0];
  };
  return user;
}

test('a replay steps, and goes to a time however that is spelt', async () => {
  const user = await replayer();
  expect(await user.after('')).toBe('10:00:00 REPLAY');
  expect(await user.after('/NEXT')).toBe('10:00:05 REPLAY');
  expect(await user.after('/NEXT 12')).toBe('10:01:05 REPLAY');
  expect(await user.after('/PREV 30s')).toBe('10:00:35 REPLAY');
  for (const place of ['10:03', '10.03', '01/05/2026 10:03', '05.01.2026 10.03', '2026-01-05T10:03:02', '3m']) {
    await user.enter('/GOTO START');
    expect(await user.after(`/GOTO ${place}`), place).toBe('10:03:00 REPLAY');
  }
  expect(await user.site.rows(meter)).toMatchObject([{ count: 1800, rate: 10 }]);
  expect(await user.after('/GOTO -1m')).toBe('10:02:00 REPLAY');
  expect(await user.after('/GOTO END')).toBe('10:10:00 REPLAY END');
});

test.each([
  ['/PREV', 'This is the first sample'],
  ['/GOTO 11:00', 'That time is not in the recording'],
  ['/GOTO 2h', 'past the end of the recording'],
  ['/GOTO 02/30/2026 10:00', 'Give a place such as'],
  ['/NEXT soon', 'takes a number of samples or a duration'],
  ['/PLAY 20000', 'The speed must be a number'],
  ['/XPREV', 'No exception trips before'],
  ['/RECORD ON', 'This is a recording'],
])('%s is refused, and the replay stays where it is', async (command, reason) => {
  const user = await replayer();
  expect(await user.after(command)).toBe('10:00:00 REPLAY');
  expect(user.screen()).toContain(reason);
});

test('a gap has no figures, says so, and is stepped over', async () => {
  const user = await replayer();
  expect(await user.after('/GOTO 10:05')).toBe('10:05:00 REPLAY GAP');
  await expect(user.site.rows(meter)).rejects.toThrow(
    'Nothing was recorded between 2026-01-05 10:04:00 and 2026-01-05 10:06:00.',
  );
  expect(await user.after('/PREV')).toBe('10:04:00 REPLAY');
  expect(await user.after('/NEXT')).toBe('10:06:00 REPLAY');
  expect(user.screen()).toContain('Nothing was recorded between');
});

test('keys and zoom lead from exception to exception, and the timeline shows them and the gap', async () => {
  const user = await replayer();
  await user.enter('H.R');
  expect(await user.after('/XNEXT')).toBe('10:01:00 REPLAY');
  expect(user.screen()).toContain('LOCK is too high');
  expect(await user.after('/XNEXT lock')).toBe('10:07:00 REPLAY');
  await user.press('pf17');
  expect(await user.after('')).toBe('10:02:00 REPLAY');
  expect(user.rows('XTML').map(({ name, lasted, here }) => [name, lasted, here])).toEqual([
    ['LOCK', 60, ''],
    ['CPUS', 60, '>'],
    ['LOCK', 180, ''],
  ]);
  expect(user.text()).toMatch(/={27} {12}={27}\n\+ LOCK \.{6}#{8}\.{13} {12}\.{7}#{20} +2\n/);
  await user.zoomOn('10:07:00');
  expect(user.screen()).toMatch(/ZRPLY .*10:07:00 REPLAY/);
});

test('playing follows real time at its speed, in either direction', async () => {
  const user = await replayer();
  let realMs = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => realMs);
  await user.enter('/PLAY 60');
  realMs += 2001;
  expect(await user.after('')).toBe('10:02:00 REPLAY x60');
  await user.enter('/PLAY -10');
  realMs += 3000;
  expect(await user.after('/PLAY')).toBe('10:01:30 REPLAY');
  realMs += 60_000;
  expect(await user.after('')).toBe('10:01:30 REPLAY');
});

test('SEEK moves a screen space once', async () => {
  const user = await replayer();
  await user.run(' SEEK +1m', ' RPLY');
  await user.press('enter');
  expect(user.rows('RPLY')).toMatchObject([{ offset: 60, samples: 98 }]);
});

test('past values come from the file, up to the place in it, with the gap', async () => {
  const site = await openSite({ replay: await night(), at: '7m' });
  const points = await site.rows('pastValues', { table: 'meter', field: 'count' });
  const known = points.filter(({ value }) => value !== null);
  expect(known).toHaveLength(49 + 13);
  expect(known.every(({ time, value }) => value === (time - NINE) / 100)).toBe(true);
  expect(points.slice(48, 52).map(({ value, rate }) => [value, rate])).toEqual([
    [2400, 10],
    [null, null],
    [3600, null],
    [3650, 10],
  ]);
  await expect(site.rows('pastValues', { table: 'meter', field: 'cuont' })).rejects.toThrow('Did you mean count?');
});

test('rates are right on both sides of a restart of the source, though its clock starts over', async () => {
  const file = newFile();
  for (const perSecond of [10, 3]) {
    const source = smallSource({ perSecond });
    await recordSmall(file, source, () => source.pass(60), { append: true });
  }
  const site = await openSite({ replay: file });
  const rates = [];
  for (let sample = 0; sample < 26; sample++) {
    rates.push((await site.rows(meter))[0].rate);
    if (sample < 25) await site.act('replay.step', { samples: 1 });
  }
  expect(rates).toEqual([null, ...Array(12).fill(10), null, ...Array(12).fill(3)]);
});

test('on a live source the replay panel says how to get a replay', async () => {
  const user = await logOn({ scenario: 'two-jobs-one-page' });
  await user.enter('H.R');
  expect(user.screen()).toContain('infoline --replay FILE');
});

test('the screen is updated more often while a replay plays fast', async () => {
  const user = await replayer();
  const intervals = [];
  for (const command of ['', '/PLAY 1', '/PLAY -2', '/PLAY 60', '/PAUSE']) {
    await user.enter(command);
    intervals.push(user.station.intervalMs);
  }
  expect(intervals).toEqual([5000, 5000, 2500, 500, 5000]);
});

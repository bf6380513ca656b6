import { describe, expect, test } from 'vitest';
import { STATES } from '../../../src/model/ims/execution-states.ts';
import { NINE } from '../../support/site.ts';
import { byState, INQ, onStage, PAY, stage } from './stage.ts';

const counts = (user, command, by) => user.rows(command).map((row) => `${row[by]} ${row.count}`);

/** Ends one transaction every second. */
async function steady(site, seconds, work, times) {
  for (let second = 0; second < seconds; second++) {
    await site.advance(0.5);
    site.end(work, times);
    await site.advance(0.5);
  }
}

describe('IRSP', () => {
  test('R0 is I or PI plus P, R1 adds O, and I and PI are means over their own messages', async () => {
    const { site, user } = await onStage();
    site.end(PAY, { i: 100, p: 40, o: 8, count: 3 });
    site.end(PAY, { i: 20, p: 80, switched: true });
    const text = await user.run('IRSP01 INT=SHORT');
    expect(user.rows('IRSP')).toMatchObject([{ group: 'CLASS 1', interval: 60, count: 4 }]);
    expect(text).toMatch(/CLASS 1 +4 +100ms +20.0ms +50.0ms +6.00ms +130ms +136ms +140ms +140ms +140ms/);
  });

  test('percentiles are within 1% of the sorted times, from microseconds to an hour', async () => {
    const { site, user } = await onStage();
    const times = Array.from({ length: 2000 }, (_, index) => Math.round(1.011 ** index) / 1000);
    for (const p of times) site.end(PAY, { p });
    await user.run('IRSP');
    for (const percent of [50, 95, 99]) {
      const exact = times[(times.length * percent) / 100 - 1] / 1000;
      expect(Math.abs(user.rows('IRSP')[0][`r0p${percent}`] / exact - 1)).toBeLessThan(0.01);
    }
  });

  test('an interval is whole at its last instant, and is then cleared', async () => {
    const { site, user } = await onStage();
    await steady(site, 300, PAY, { p: 10 });
    await user.run('IRSP GRP=SYSTEM');
    expect(counts(user, 'IRSP', 'interval')).toEqual(['60 60', '300 300', '1800 300']);
    await steady(site, 7, PAY, { p: 10 });
    await user.wait();
    expect(counts(user, 'IRSP', 'interval')).toEqual(['60 7', '300 7', '1800 307']);
  });

  test('an idle system has no count and no times', async () => {
    const { user } = await onStage();
    await user.run('IRSP');
    expect(user.rows('IRSP')[0]).toMatchObject({ group: 'SYSTEM', count: 0, r0: null, r0p95: null });
    expect(await user.run('IRSP TRAN=PAY1')).toContain('No such transaction has ended');
  });

  test('marks work that is above its threshold, and zooms to its bottlenecks', async () => {
    const { site, user } = await onStage();
    site.present = [
      [PAY, STATES.cpuInIms, 1],
      [INQ, STATES.piWait, 1],
    ];
    await site.advance('5s');
    site.end(PAY, { p: 300 });
    site.end(INQ, { p: 300 });
    await user.run('RTHR GRP=CLASS2 R0=250ms', 'RTHR TRAN=pay1 .2');
    await user.enter('R');
    expect(user.text()).toMatch(/^\+ CLASS 1.*\n\+\*CLASS 2/m);
    await user.zoomOn('CLASS 2');
    expect(user.text()).toContain('Group 2 (CLASS 2)');
    expect(byState(user, 'PDEX')['PI Wait']).toBe(100);
    await user.press('pf3');
    await user.enter('B');
    expect(user.rows('IRSP').map(({ group, slow }) => [group, slow])).toEqual([
      ['INQ1', false],
      ['PAY1', true],
    ]);
    await user.zoomOn('PAY1');
    expect(byState(user, 'PDEX')['Using CPU']).toBe(100);
  });

  test('a source of batches has counts and R0, and N/A for the rest', async () => {
    let trouble: unknown;
    const { site, user } = await onStage({ kind: 'postgres', batches: true, whyNoBatches: () => trouble });
    site.end({ transaction: 'SELECT accounts by name' }, { count: 40, p: 100 });
    expect(await user.run('IRSP TRAN=*')).toMatch(
      /SELECT accounts by name +40 .* 2.50ms +N\/A[\s\S]*reports only counts/,
    );
    expect(user.rows('IRSP')[0]).toMatchObject({
      r0: 0.0025,
      inputQueue: null,
      outputQueue: null,
      r1: null,
      r0p95: null,
    });
    trouble = 'Install the extension.';
    expect(await user.run('IRSP')).toContain(trouble);
  });
});

describe('control', () => {
  test('stops, starts and clears, each once', async () => {
    const { site, user } = await onStage();
    await steady(site, 20, PAY, { p: 10 });
    expect(await user.run('IRTA OFF', 'IRSP01 INT=LONG')).toMatch(
      /^>IRTA OFF >> RTA is now stopped[\s\S]*stopped since 09:00:20/,
    );
    await steady(site, 20, PAY, { p: 10 });
    await user.run('IRTA ON', 'IRTA ON', 'IRSP01 INT=LONG');
    await steady(site, 5, PAY, { p: 10 });
    await user.wait();
    expect(counts(user, 'IRSP', 'interval')).toEqual(['1800 25']);
    await user.run('IRTA CLEAR', 'IRSP01 INT=LONG', 'SRSP01', 'RMON');
    expect([...site.rows('rtaTrend'), ...user.rows('IRSP'), ...user.rows('SRSP'), ...user.rows('RMON')]).toEqual([]);
    await steady(site, 3, PAY, { p: 10 });
    await user.wait();
    expect(counts(user, 'IRSP', 'interval')).toEqual(['1800 3']);
  });

  test('ISET starts the intervals afresh', async () => {
    const { site, user } = await onStage();
    await steady(site, 30, PAY, { p: 10 });
    await user.run('ISET 2 4 8', 'IRSP GRP=SYSTEM');
    await steady(site, 125, PAY, { p: 10 });
    await user.wait();
    expect(counts(user, 'IRSP', 'interval')).toEqual(['120 5', '240 125', '480 125']);
  });

  test.each([
    ['ISET 1 5', 'three intervals'],
    ['ISET 2 5 30', '5 is not, after 2'],
    ['ISET 0 5 30', '1 to 1440'],
    ['ISET 1 5 1445', '1 to 1440'],
    ['SSET 0900-1000 0930-1100', 'overlaps'],
    ['ASSET 0930-0945', 'overlaps'],
    ['SSET 2300-0100 0030-0200', 'overlaps'],
    ['SSET 0900-0900', 'two different times'],
    ['SSET 0900-2500', '0000 to 2400'],
    ['DSSET 0900-0930', 'no slot 0900-0930'],
    ['RTHR R0=2h', '1ms to 1h'],
    ['RTHR GRP=NOPE R0=1s', 'no group NOPE'],
    ['RTHR TRAN=P* R0=1s', 'without wildcards'],
    ['IRTA MAYBE', 'ON, OFF or CLEAR'],
    ['IRSP INT=9', 'SHORT, MEDIUM or LONG'],
    ['IRSP01 TRAN=A', 'Give one of'],
  ])('%s is refused and changes nothing', async (typed, reason) => {
    const { site, user } = await onStage();
    const before = ['rtaStatus', 'rtaThresholds'].map(site.rows);
    await user.run(typed);
    expect(user.cycle.problems.join()).toContain(reason);
    expect(['rtaStatus', 'rtaThresholds'].map(site.rows)).toEqual(before);
  });

  test('a day has 48 slots at most', async () => {
    const { user } = await onStage();
    expect(await user.run('SSET HALFHOURLY', 'SSET')).toContain('48 slots a day');
    await user.run('DSSET 0900-0930', 'ASSET 0900-0910 0910-0930');
    expect(user.cycle.problems.join()).toContain('48 slots at most');
  });
});

test('SRSP counts by the local time of day, skips gaps, and keeps a slot until it comes round again', async () => {
  const { site, user } = await onStage({ zoneMinutes: -300 });
  await user.run('IDEG', 'END', 'SSET 0400-0401 4:02-4:04', 'SRSP GRP=SYSTEM');
  await steady(site, 300, PAY, { p: 10 });
  await user.wait();
  expect(counts(user, 'SRSP', 'slot')).toEqual(['0402-0404 120', '0400-0401 60']);
  await site.advance(86_400 - 300);
  await steady(site, 10, PAY, { p: 10 });
  await user.wait();
  expect(counts(user, 'SRSP', 'slot')).toEqual(['0400-0401 10', '0402-0404 120']);
  expect(user.text()).toContain('Slot 0400-0401 on 01/06/26');
});

test('a slot may cross midnight', async () => {
  const { site, user } = await onStage({ zoneMinutes: -542 });
  await user.run('SSET 2359-0001 0001-0002', 'SRSP GRP=SYSTEM');
  await steady(site, 300, PAY, { p: 10 });
  await user.wait();
  expect(counts(user, 'SRSP', 'slot')).toEqual(['0001-0002 60', '2359-0001 120']);
});

test('RMON ranks transactions and terminals, within a group or a transaction too, and forgets', async () => {
  const { site, user } = await onStage();
  site.end(PAY, { p: 100 });
  site.end({ ...PAY, lterm: 'TELL2' }, { p: 900 });
  site.end(INQ, { p: 700 });
  await site.advance('35s');
  const names = async (line) => {
    await user.run(line);
    return user.rows('RMON').map(({ name, r0 }) => `${name} ${r0}`);
  };
  expect(await names('RMON')).toEqual(['INQ1 0.7', 'PAY1 0.5', 'TELL2 0.9', 'ATM1 0.7', 'TELL1 0.1']);
  expect(await names('RMON02')).toEqual(['INQ1 0.7', 'ATM1 0.7']);
  expect(await names('RMON TRAN=PAY1')).toEqual(['PAY1 0.5', 'TELL2 0.9', 'TELL1 0.1']);
  await site.advance('60s');
  expect(await names('RMON')).toEqual([]);
});

test('the recent figures stand beside the threshold and what was usual', async () => {
  const site = await stage();
  await steady(site, 300, PAY, { p: 50 });
  await steady(site, 70, PAY, { p: 2000 });
  expect(site.rows('rtaRecent').find(({ group }) => group === 'PAY1')).toMatchObject({
    since: NINE + 330_000,
    count: 40,
    perSecond: 1,
    r0: 2,
    threshold: 1,
    usualR0: 0.05,
  });
});

test('reading the tables changes nothing in them', async () => {
  const tables = ['rtaIntervals', 'rtaRecent', 'rtaSlots', 'rtaTrend', 'rtaMinutes', 'rtaWorst'];
  const [watched, left] = [await stage(), await stage()];
  for (let step = 0; step < 200; step++) {
    for (const site of [watched, left]) {
      await site.advance(0.7);
      site.end(step % 3 ? PAY : INQ, { i: step, p: 7 });
      await site.advance(0.3);
    }
    tables.map(watched.rows);
  }
  expect(tables.map(watched.rows)).toEqual(tables.map(left.rows));
});

describe('GRSP', () => {
  async function withGap(options) {
    const { site, user } = await onStage(options);
    await steady(site, 200, PAY, { p: 100 });
    await site.advance('200s');
    await steady(site, 200, PAY, { p: 400 });
    return user;
  }

  /** The columns of the plot that have something drawn in them, as a row of # and blanks. */
  function inked(text, ink) {
    const rows = text.split('\n').flatMap((line) => /^\+ .{6} [+|](?!-*\+-)(.*)/.exec(line)?.[1] ?? []);
    const width = Math.max(...rows.map(({ length }) => length));
    return Array.from({ length: width }, (_, column) =>
      rows.some((row) => ink.test(row.charAt(column))) ? '#' : ' ',
    ).join('');
  }

  test('draws in braille, leaves a gap where nothing ended, and is drawn again for a new size', async () => {
    const user = await withGap();
    const text = await user.run('GRSP R0');
    expect(inked(text, /[⠁-⣿]/)).toMatch(/^ ?#{21,23} {22,24}#{21,23}$/);
    expect(text).toMatch(/400ms \+ +[⠁-⣿]+$/m);
    expect(text).toContain('* R0: 400ms  (low 100ms, high 400ms)');
    user.station.resize(132, 43);
    await user.wait();
    expect(inked(user.text(), /[⠁-⣿]/)).toMatch(/^ {0,2}#{38,41} {39,42}#{38,41}$/);
  });

  test('has a plain form for terminals without Unicode, which its lines also carry for logs', async () => {
    const user = await withGap();
    await user.run('GRSP');
    const logged = user.cycle.lines.flatMap(({ plain }) => plain?.trimEnd() ?? []).join('\n');
    user.session.unicode = false;
    const text = await user.run('GRSP');
    expect(text).toMatch(/^[ -~\n]*$/);
    expect(inked(text, /\*/)).toMatch(/^ ?#{21,23} {22,24}#{21,23}$/);
    expect(logged).toMatch(/\*{20}/);
    expect(text).toContain(logged);
  });

  test('scrolls with the screen', async () => {
    const user = await withGap();
    await user.run('GRSP ROWS=30');
    const tenth = user.screen().split('\n')[10];
    await user.enter('/DOWN 9');
    expect(user.screen().split('\n')[1]).toBe(tenth);
  });

  test('takes components, a longer span, each group, and the threshold', async () => {
    const user = await withGap();
    expect(await user.run('RTHR01 R0=200ms', 'GRSP01 I P R0 FOR=1h')).toMatch(
      /every 60 seconds[\s\S]*- - - - [\s\S]*\* I: 0 +o P: 400ms +# R0: 400ms +- - limit: 200ms/,
    );
    user.site.end(INQ, { p: 900 });
    await user.site.advance('10s');
    expect(await user.run('GRSP GRP=*')).toContain('* CLASS 2 R0: 900ms   o CLASS 1 R0: N/A');
    expect(await user.run('GRSP TRAN=NONE')).toContain('No such transaction has ended');
    expect(await user.run('GRSP FOR=2h')).toContain('30s to 1h');
    expect(await user.run('GRSP R2')).toContain('GRSP draws I PI P O R0 R1');
  });
});

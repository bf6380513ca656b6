import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { STATES } from '../../../src/model/ims/execution-states.ts';
import { scratch } from '../../support/folders.ts';
import { byState, INQ, onStage, PAY, stage } from './stage.ts';

const GLOBALS = readFileSync('test/fixtures/v1/KIPGLB01.yaml', 'utf8');

async function entriesOf(user, number) {
  await user.run(`LSETG${number}`);
  return user.rows('SETG').map(({ name, kind, value }) => `${name} ${kind}=${value}`);
}

describe('SETG', () => {
  test('creates, adds, deletes and empties', async () => {
    const { user } = await onStage();
    expect(await user.run('CSETG11 name=pay tran=pay1,pay2 PSB=X*')).toContain(
      '>CSETG11 name=pay tran=pay1,pay2 PSB=X* >> Group 11 created',
    );
    await user.run('ASETG11 TERM=(TELL1,TELL2) TRAN=PAY1', 'DSETG11 TRAN=PAY2');
    expect(await entriesOf(user, 11)).toEqual(['PAY TRAN=PAY1', 'PAY PSB=X*', 'PAY TERM=TELL1', 'PAY TERM=TELL2']);
    expect(await user.run('SETG11')).toMatch(/Group #11 \(Name=PAY\) +Tran=PAY1 Psb=X\* Term=TELL1 Term=TELL2/);
    await user.run('CSETG11 NODE=NORTH');
    expect(await entriesOf(user, 11)).toEqual(['GROUP 11 NODE=NORTH']);
    expect(await user.run('XSETG11', 'LSETG11')).toContain('Group #11 is empty');
    expect(await user.run('XSETG99', 'LSETG99')).toContain('No group has an entry');
  });

  test.each(['TRAN=INQ?', 'CLASS=002', 'PSB=INQPSB', 'TERM=ATM*', 'NODE=south'])(
    '%s puts work in a group for both collectors, and in its class too',
    async (entry) => {
      const { site, user } = await onStage();
      site.present = [
        [PAY, STATES.cpuInIms, 1],
        [INQ, STATES.cpuInIms, 2],
      ];
      await site.advance('2s');
      site.end(INQ, { p: 10 });
      await user.run(`CSETG20 NAME=MINE ${entry}`);
      site.end(INQ, { p: 10 });
      site.end(PAY, { p: 10 });
      await site.advance('2s');
      await user.run('IDEG', 'MDEX GRP=MINE', 'IRSP INT=LONG');
      expect(byState(user, 'MDEX')['Using CPU']).toBe(2);
      expect(user.rows('IRSP').map(({ group, count }) => `${group} ${count}`)).toEqual([
        'SYSTEM 3',
        'CLASS 1 1',
        'CLASS 2 2',
        'MINE 1',
      ]);
    },
  );

  test('groups PostgreSQL work by database, user and application', async () => {
    const { site, user } = await onStage({ kind: 'postgres', batches: true });
    const lock = { name: 'Lock: tuple', group: 'Lock Waits', kind: 'executing', help: 'Waits for a row.' };
    site.present = [
      [{ transaction: 'UPDATE', database: 'shop', user: 'web', application: 'my app' }, lock, 1],
      [{ transaction: 'SELECT', database: 'crm', user: 'bi', application: 'psql' }, lock, 2],
    ];
    await user.run('CSETG1 DB=shop', 'CSETG2 USER=bi', 'CSETG3 APPL="my app",psql');
    await site.advance('1s');
    await user.run('IDEG', 'MDEX1', 'MDEX2', 'IMDEX3');
    expect(user.rows('MDEX').flatMap(({ state, longTerm }) => (state === lock.name ? longTerm : []))).toEqual([
      1, 2, 3,
    ]);
    expect(await user.run('CSETG4 CLASS=1')).toContain('not applicable in PostgreSQL');
  });

  test.each([
    ['CSETG31 TRAN=A', '1 to 30'],
    ['CSETG99 TRAN=A', '1 to 30'],
    ['CSETG01', 'Give an entry'],
    ['CSETG01 PAY1', 'such as TRAN=PAY1'],
    ['SETG01 TRAN=A', 'need a label'],
    ['ASETG01 TRAN=A CLASS=1000', 'CLASS must be 1 to 999'],
    ['ASETG01 COLOUR=RED', 'not applicable in IMS'],
    ['ASETG01 NAME=CLASS2', 'Group 2 is named CLASS 2'],
    ['ASETG01 NAME=SYSTEM', 'is not SYSTEM'],
    ['DSETG01 CLASS=1 CLASS=2', 'no entry CLASS=2'],
    ['MAXG0', '1 to 30'],
    ['MAXG31', '1 to 30'],
  ])('%s is refused and changes nothing', async (typed, reason) => {
    const { user } = await onStage();
    const before = await entriesOf(user, 99);
    await user.run(typed);
    expect(user.cycle.problems.join()).toContain(reason);
    expect(await entriesOf(user, 99)).toEqual(before);
  });

  test('MAXG sets groups aside and brings them back', async () => {
    const { user } = await onStage();
    expect(await user.run('MAXG02', 'MAXG')).toContain(' MAXG >> Maximum number of groups is 2 <<');
    expect(await entriesOf(user, 99)).toHaveLength(2);
    expect(await user.run('IDEG', 'PDEX03')).toContain('must be 1 to 2');
    expect(await user.run('CSETG03 TRAN=A')).toContain('must be 1 to 2');
    await user.run('MAXG30');
    expect(await entriesOf(user, 99)).toHaveLength(10);
  });
});

describe('GLBL', () => {
  const settingsOf = (site) => ['workGroups', 'dexanOptions', 'rtaThresholds'].map(site.rows);

  test('loads a version 1 file, and 00 goes back to the built-in defaults', async () => {
    const { site, user } = await onStage({ site: scratch({ 'globals/KIPGLB01.yaml': GLOBALS }) });
    const defaults = settingsOf(site);
    await user.run('IDEG', 'SCAL 3');
    const text = await user.run('GLBL01', 'GLBL', 'MAXG', 'ISET', 'SSET', 'IDEG', 'SCAL');
    expect(text).toMatch(
      /KIPGLB01 is in effect.*\n.*is 12.*\n.*2, 10 and 60.*\n.*\n\+ 0800-1200 1300-1730\n.*\n.*10 is MDEX/,
    );
    expect(await entriesOf(user, 99)).toEqual(['PAYROLL TRAN=PAY*', 'PAYROLL PSB=WAGES', 'GROUP 12 CLASS=2']);
    expect(site.rows('rtaThresholds').map(({ group, threshold }) => [group, threshold])).toEqual([
      ['SYSTEM', 2],
      ['PAYROLL', 0.25],
      ['INQ1', 0.1],
    ]);
    expect(site.rows('dexanOptions')).toEqual([
      {
        sampleTenths: 10,
        shortMinutes: 2,
        longMinutes: 60,
        byDatabase: false,
        excludeBmps: true,
        excludeBatchBmps: false,
        display: 'EXEC',
        countThreshold: 3,
        scale: 10,
        percentThreshold: 2,
      },
    ]);
    await user.run('GLBL00');
    expect(settingsOf(site)).toEqual(defaults);
  });

  test('the engine starts with KIPGLB00, however it was saved', async () => {
    const clean = await stage({ site: scratch({ 'globals/KIPGLB00.yaml': GLOBALS }) });
    const windows = Buffer.from(
      `\ufeff${GLOBALS.toLowerCase()
        .replace(/: (\d+)$/gm, ': "$1"')
        .replaceAll('\n', ' \r\n')}`,
      'utf16le',
    );
    const saved = await stage({ site: scratch({ 'globals/kipglb00.YML': windows }) });
    expect(clean.rows('globals')[0]).toMatchObject({ suffix: '00', builtIn: false, maxGroups: 12 });
    expect(settingsOf(saved)).toEqual(settingsOf(clean));
  });

  test.each([
    ['version: 1', 'version: 2', ':1: version must be 1'],
    ['INTERVAL: 10', 'INTERVAL: 100', ':11: SAMPLE_TIME_INTERVAL must be 1 to 99'],
    ['SCALING_FACTOR', 'SCALING_FACTR', ':19: SCALING_FACTR is not a key here. Did you mean SCALING_FACTOR?'],
    ['MINUTES: 60', 'MINUTES: 2', ':10: The long-term interval'],
    ['number: 12', 'number: 1', ':8: group 1 is given twice'],
    ['[CLASS=2]', '[CLAS=2]', ':9: CLAS= is not applicable'],
    ['2, 10, 60', '2, 10, 25', ':22: Each interval is a larger multiple'],
    ['1300-1730', '1100-1730', ':23: 1100-1730 overlaps 0800-1200'],
    ['100ms', 'fast', ':26: threshold must be OFF or a duration'],
  ])('a file with %s changed to %s is refused at its line, and changes nothing', async (good, bad, message) => {
    const { site, user } = await onStage({ site: scratch({ 'globals/KIPGLB01.yaml': GLOBALS.replace(good, bad) }) });
    const before = settingsOf(site);
    await user.run('IDEG', 'SCAL 3');
    await user.run('GLBL01');
    expect(user.cycle.problems.join()).toContain(`KIPGLB01.yaml${message}`);
    expect(settingsOf(site)).toEqual(before);
    expect(await user.run('IDEG', 'SCAL')).toContain('3 is MDEX');
  });

  test('names the files that there are', async () => {
    const { user } = await onStage({ site: scratch({ 'globals/KIPGLB01.yaml': GLOBALS }) });
    await user.run('GLBLZZ', 'GLBL../x');
    expect(user.cycle.problems.join()).toMatch(/The suffixes are 00, 01.*two letters or digits/);
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { environment, scratch } from '../../../support/folders.ts';
import { infoline } from '../../../support/program.ts';
import { logOn } from '../../../support/user.ts';

const waiting = { scenario: 'two-jobs-one-page', at: '110s' };
const DETAIL = { 'screens/DETAIL': ' XLOK\n .RTN\n' };

function logsIn(home) {
  const files = readdirSync(home, { recursive: true, withFileTypes: true }).filter(
    (file) => file.isFile() && !file.parentPath.endsWith('screens'),
  );
  return files.map((file) => readFileSync(join(file.parentPath, file.name), 'utf8')).join('');
}

/** The name of the screen after each of so many updates. */
async function screensOver(user, cycles, step = '5s') {
  const names = [];
  while (names.length < cycles) {
    await user.wait(step);
    names.push(user.cycle.page.space.name);
  }
  return names;
}

test.each([
  ['', 7],
  ['PERSIST=3', 2],
  ['PERSIST=3 REPEAT=NO', 1],
  ['LIMIT=4', 4],
  ['LIMIT=0', 0],
])('over seven cycles, XLF with "%s" logs %i times', async (options, times) => {
  const home = scratch();
  const user = await logOn({ ...waiting, home });
  await user.run(`XACB LIST=WTRE LOG=ON ${options} TERSE`, 'OPTN XLF=ON', 'LEXSY');
  await screensOver(user, 6);
  expect(logsIn(home).match(/DB2A WTRE Lock wait is .*WAITER/gi) ?? []).toHaveLength(times);
});

test('ASF fetches and logs its screen behind any other, and .RTN comes back with the log off again', async () => {
  const home = scratch(DETAIL);
  const user = await logOn({ ...waiting, at: '95s', home });
  await user.run('XACB LIST=WTRE AUTO=ON SL=DETAIL REPEAT=NO TERSE', 'OPTN ASF=ON');
  await user.enter('S');
  expect(await screensOver(user, 5)).toEqual(['ZSUMM', 'ZSUMM', 'DETAIL', 'ZSUMM', 'ZSUMM']);
  expect(logsIn(home)).toMatch(/DETAIL[\s\S]*WAIT +WAITER/);
  expect(logsIn(home)).not.toContain('DSYS');
  expect(user.session.logging).toBe(false);
});

test('.RTN comes back to the interrupted screen while the exception goes on tripping', async () => {
  const user = await logOn({ ...waiting, home: scratch(DETAIL) });
  await user.run('XACB LIST=WTRE AUTO=ON SS=DETAIL LIMIT=2 TERSE', 'OPTN ASF=ON', 'LEXSY');
  const { name } = user.cycle.page.space;
  expect(await screensOver(user, 5)).toEqual(['DETAIL', name, 'DETAIL', name, name]);
});

test('2.RTN stays for three cycles', async () => {
  const user = await logOn({ ...waiting, home: scratch({ 'screens/DETAIL': '2.RTN ZMENU\n' }) });
  await user.run('XACB LIST=WTRE AUTO=ON SS=DETAIL LIMIT=1 TERSE', 'OPTN ASF=ON', 'XGRPTH');
  expect(await screensOver(user, 5)).toEqual(['DETAIL', 'DETAIL', 'DETAIL', 'ZMENU', 'ZMENU']);
});

test('the bell rings for an exception that asks for it, if OPTN allows', async () => {
  const user = await logOn(waiting);
  await user.run('XACB LIST=WTRE BELL=ON TERSE', 'LEXSY');
  expect(user.bells).toBe(0);
  await user.run('OPTN BELL=ON', 'LEXSY');
  expect(user.bells).toBe(1);
});

// The simulated day is Monday 5 January, from 09:00.
test.each([
  ['TIME=0902 DAY=M', [2]],
  ['TIME=0902 DAY=(TH,F)', []],
  ['TIME=0902 DAY=WEEKEND', []],
  ['TIME=0902 DAY=5', [2]],
  ['TIME=+3', [3, 6]],
])('.TSF01 %s fetches after minutes %j', async (timing, minutes) => {
  const user = await logOn({ ...waiting, at: 0, home: scratch(DETAIL) });
  await user.run(`.TSF01 ${timing} SS=DETAIL`, 'OPTN TSF=ON');
  const names = await screensOver(user, 8, '1m');
  expect(names.flatMap((name, index) => (name === 'DETAIL' ? index : []))).toEqual(minutes);
});

test('.TSF refuses a day that is not unique, and keeps the entry', async () => {
  const user = await logOn(waiting);
  expect(await user.run('.TSF02 TIME=0600 SS=A DAY=T', '.TSF00 1')).toMatch(
    /could be TUESDAY or THURSDAY[\s\S]* 2 +TIME=0000 SS=\*NONE\*/,
  );
});

test.each([
  ['LEXSY', '2s', 0],
  ['LEXSY', '110s', 3],
  ['THDA', '110s', 3],
  ['XGRPSY', '110s', 0],
])('run with %s at %s and --fail-on-exception ends with %i', async (input, at, status) => {
  expect(
    await infoline(['run', '-', '--scenario', waiting.scenario, '--at', at, '--fail-on-exception'], { input }),
  ).toMatchObject({ status });
});

test('ASF and XLF work unattended', async () => {
  const home = scratch({
    ...DETAIL,
    'screens/WATCH': ' XACB LIST=WTRE AUTO=ON LOG=ON SS=DETAIL LIMIT=1\n OPTN ASF=ON XLF=ON\n',
  });
  const { stdout } = await infoline(
    ['run', 'WATCH', '--scenario', waiting.scenario, '--cycles', '5', '--interval', '1m', '--format', 'json'],
    { env: environment({ home }) },
  );
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).screen),
  ).toEqual(['WATCH', 'WATCH', 'WATCH', 'DETAIL', 'WATCH']);
  expect(logsIn(home)).toContain('09:02:00 DB2A WTRE');
});

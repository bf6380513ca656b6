import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { render } from 'ink-testing-library';
import Libsql from 'libsql';
import { createElement } from 'react';
import { expect, test } from 'vitest';
import { RecordView } from '../../../src/app/programs/record-progress.ink.tsx';
import { expand } from '../../../src/files/compression.ts';
import { RecordingReader } from '../../../src/sources/recording/reader.ts';
import { environment } from '../../support/folders.ts';
import { infoline, LAUNCHER } from '../../support/program.ts';
import { NINE, OWNER, openSite, startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';
import { diary, meter, newFile, recordSmall, smallSource } from './support.ts';

const SMALL = ['--scenario', 'two-jobs-one-page'];

function minutes(count, options, source = smallSource(), file = newFile()) {
  return recordSmall(file, source, () => source.pass(count * 60), options);
}

function sql(file, script) {
  const database = new Libsql(file);
  database.exec(script);
  database.close();
}

/** Decodes every table of the last samples, checks the file, and returns how many samples it has. */
function wholeSamples(file) {
  const reader = new RecordingReader(file);
  const count = reader.database.number('SELECT count(*) FROM samples');
  expect(reader.database.number("SELECT count(*) FROM pragma_integrity_check WHERE integrity_check <> 'ok'")).toBe(0);
  expect(reader.database.number('SELECT max(number) - count(*) FROM samples')).toBe(0);
  for (let back = 0; back < Math.min(count, 3); back++) {
    const sample = reader.atOrBefore(Number.MAX_SAFE_INTEGER, back);
    for (const { name } of reader.runOf(sample).tables) reader.rows(sample, name);
    expect(reader.rows(sample, 'subsystem')).toHaveLength(1);
  }
  reader.close();
  return count;
}

test('record makes one private file, which run replays as a report and never overwrites unasked', async () => {
  const file = newFile();
  const recorded = await infoline(['record', file, ...SMALL, '--for', '1m']);
  expect(recorded.stdout).toContain('Recorded 13 samples');
  expect(readdirSync(dirname(file))).toEqual(['night.ilr']);
  expect(statSync(file).mode & 0o777).toBe(0o600);

  const report = ['run', 'L', '--at', '10s', '--cycles', '3', '--format', 'csv'];
  const before = readFileSync(file);
  const [replayed, live, again, past] = await Promise.all([
    infoline([...report, '--replay', file]),
    infoline([...report, ...SMALL]),
    infoline(['record', file, ...SMALL, '--for', '5s']),
    infoline(['run', 'L', '--replay', file, '--at', '55s', '--cycles', '3']),
  ]);
  expect(replayed.stdout).toContain('WAITER');
  expect(replayed).toEqual(live);
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('--append') });
  expect(past).toMatchObject({ status: 1, stderr: expect.stringContaining('past the end of the recording') });
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('after kill -9 at random moments, every whole sample opens and recording goes on in the same file', async () => {
  const file = newFile();
  let count = 0;
  for (const delayMs of fc.sample(fc.nat(150), { seed: 9, numRuns: 4 })) {
    const args = [LAUNCHER, 'record', file, ...SMALL, '--for', '30d', '--append'];
    const child = spawn(process.execPath, args, { env: { ...process.env, ...environment() }, stdio: 'ignore' });
    const exited = once(child, 'exit');
    try {
      // The first sample of this run, which also shows that a file can be replayed while it is written.
      while (child.exitCode === null && (!existsSync(`${file}-wal`) || wholeSamples(file) <= count)) await sleep(25);
      await sleep(delayMs);
    } finally {
      child.kill('SIGKILL');
    }
    expect(await exited).toEqual([null, 'SIGKILL']);
    const after = wholeSamples(file);
    expect(after).toBeGreaterThan(count);
    count = after;
  }
  const site = await openSite({ replay: file, at: '0s' });
  expect(await site.rows('replay')).toMatchObject([{ samples: count }]);
});

test('a disk that fills ends the recording with a message, and loses no sample that was stored', async () => {
  const file = newFile();
  // A limit on the size of files makes writes fail as a full disk does.
  const args = [
    '-c',
    'ulimit -f 1200 && exec "$@"',
    'sh',
    process.execPath,
    LAUNCHER,
    'record',
    file,
    ...SMALL,
    '--for',
    '30d',
  ];
  const full = await new Promise((resolve) =>
    execFile('sh', args, { env: { ...process.env, ...environment() } }, (error, _out, stderr) =>
      resolve({ status: error?.code, stderr }),
    ),
  );
  expect(full).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot be written') });
  const count = wholeSamples(file);
  expect(count).toBeGreaterThan(10);
  await (await startSite({ scenario: SMALL[1], record: file, append: true })).close();
  expect(wholeSamples(file)).toBe(count + 1);
});

test.each([
  ['cut at a page', (file) => writeFileSync(file, readFileSync(file).subarray(0, 8192)), 'is cut short or damaged'],
  ['a byte short', (file) => writeFileSync(file, readFileSync(file).subarray(0, -1)), 'is cut short or damaged'],
  ['empty', (file) => writeFileSync(file, ''), 'is empty'],
  ['text', (file) => writeFileSync(file, 'a list of things to do\n'.repeat(50)), 'is not an infoline recording'],
  ["another program's", (file) => sql(file, 'PRAGMA application_id = 7'), 'is not an infoline recording'],
  ['newer', (file) => sql(file, 'PRAGMA user_version = 2'), 'of version 2, and this release reads up to version 1'],
  ['wrongly described', (file) => sql(file, "UPDATE runs SET about = x'00'"), 'is cut short or damaged'],
])('a file that is %s is named as such, and is not recorded in', async (_what, spoil, complaint) => {
  const file = await minutes(1);
  spoil(file);
  const before = readFileSync(file);
  await expect(startSite({ replay: file })).rejects.toThrow(complaint);
  await expect(minutes(1, { append: true }, smallSource(), file)).rejects.toThrow(file);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('one damaged sample spoils no other', async () => {
  const file = await minutes(1);
  sql(file, 'UPDATE samples SET data = substr(data, 1, 20) WHERE number = 3');
  const site = await openSite({ replay: file, at: '10s' });
  await expect(site.rows(meter)).rejects.toThrow('damaged');
  await site.advance(5);
  expect(await site.rows(meter)).toMatchObject([{ count: 150 }]);
});

test('a recording of other systems is not added to, and overwriting starts afresh', async () => {
  const file = await minutes(1);
  await expect(startSite({ scenario: SMALL[1], record: file, append: true })).rejects.toThrow(
    'is a recording of PG1, not of DB2A',
  );
  await (await startSite({ scenario: SMALL[1], record: file, overwrite: true })).close();
  expect(wholeSamples(file)).toBe(1);
});

test("a log's entries are stored once, and each sample has those that it had then", async () => {
  const file = await minutes(2);
  const reader = new RecordingReader(file);
  const stored = new Libsql(file).prepare('SELECT data FROM entries').all();
  expect(
    stored.flatMap(({ data }) =>
      expand(Buffer.from(data))
        .toString()
        .match(/second/g),
    ),
  ).toHaveLength(120);
  expect(reader.rows(reader.atOrBefore(NINE + 65_000), diary.name).map(({ number }) => number)).toEqual(
    Array.from({ length: 20 }, (_, index) => 46 + index),
  );
});

test('a limit of age drops the oldest samples under a replay that is open', async () => {
  const [file, source] = [newFile(), smallSource({ diarySize: 200 })];
  await recordSmall(
    file,
    source,
    async () => {
      await source.pass(60);
      const site = await openSite({ replay: file });
      await source.pass(29 * 60);
      expect(await site.rows('replay')).toMatchObject([
        { first: NINE + 20 * 60_000, last: NINE + 30 * 60_000, offset: 0 },
      ]);
      expect(await site.rows(meter)).toMatchObject([{ count: 12_000 }]);
      expect(await site.rows(diary)).toHaveLength(200);
    },
    { keepFor: 600 },
  );
});

test('a limit of size holds, and keeps the newest samples', async () => {
  const source = smallSource({ entry: () => randomBytes(1000).toString('hex') });
  const file = await minutes(60, { keepSize: 1_000_000 }, source);
  const [status] = await (await openSite({ replay: file })).rows('replay');
  expect(statSync(file).size).toBeLessThan(1_050_000);
  expect(status.last).toBe(NINE + 3_600_000);
  expect(status.samples).toBeGreaterThan(72);
});

test('masked literals are nowhere in a replay, not even in its history', async () => {
  const [small, file] = [await minutes(1, { maskLiterals: true }), newFile()];
  expect(await (await openSite({ replay: small })).rows(meter)).toMatchObject([
    { sql: 'SELECT a1 FROM t WHERE pin = ? AND n > ?' },
  ]);
  const live = await startSite({ scenario: SMALL[1], record: file, maskLiterals: true, at: '655s' });
  await live.advance(5);
  const statements = async (site) =>
    (await site.rows('pastEntries', { table: 'completedThreads' })).map((row) => row.sql).join('\n');
  expect(await statements(live)).toMatch(/'\w+'| \d+/);
  await live.close();
  const masked = await statements(await openSite({ replay: file, at: '5s' }));
  expect(masked).toContain('?');
  expect(masked).not.toMatch(/'| \d+/);
});

test('/RECORD starts and stops a recording, and a shared engine keeps it in its own folder', async () => {
  const site = await openSite({ scenario: SMALL[1], shared: true });
  const user = await logOn({ site, columns: 200 });
  for (const name of ['../out', '/tmp/out.ilr', 'a/b', '..']) {
    await user.enter(`/RECORD ON ${name}`);
    expect(user.screen()).toContain('records only in its own folder');
  }
  await user.enter('/RECORD ON shift EVERY=10s');
  await user.enter('H.S');
  await user.wait('1m');
  expect(user.rows('RECS')).toMatchObject([{ state: 'RECORDING', samples: 7 }]);
  await user.enter('/RECORD OFF');
  expect(wholeSamples(join(site.folders.user, 'recordings', 'shift.ilr'))).toBe(7);
  await user.enter('/RECORD ON shift');
  expect(user.screen()).toContain('shift.ilr exists. Add APPEND');
});

test('a recording of version 1 opens, and a field that it lacks is N/A', async () => {
  const file = newFile();
  copyFileSync('test/fixtures/v1/lock-wait.ilr', file);
  const user = await logOn({ replay: file, at: '10s' });
  await user.enter('L');
  expect(user.rows('XLOK')).toMatchObject([
    { stat: 'OWN', plan: 'HOLDER' },
    { stat: 'WAIT', plan: 'WAITER' },
  ]);
  const { outcomes } = await user.session.connection.execute([
    { read: { table: 'subsystem', fields: ['lockSuspensions', 'later'] } },
  ]);
  expect(outcomes[0].rows).toEqual([{ lockSuspensions: 1, later: null }]);
});

test('the progress bar shows the share that is done', () => {
  const { lastFrame } = render(
    createElement(RecordView, { file: 'night.ilr', done: 900, seconds: 3600, samples: 181, bytes: 2.5e6 }),
  );
  expect(lastFrame()).toMatch(/#{6}\S*\.{18}\] 25% 0:15:00 of 1:00:00, 181 samples, 2.5 MB/);
});

test('a limit of size leaves the newest 24 samples however large they are, and the recorder says what it kept', async () => {
  const source = smallSource();
  source.tables[0].rows = () => [{ count: 1, sql: randomBytes(60_000).toString('hex') }];
  let said = '';
  const story = async (engine) => {
    await source.pass(50 * 5);
    [said] = (await engine.execute([{ act: 'recording.stop', args: {} }], OWNER)).outcomes[0].messages;
  };
  const file = await recordSmall(newFile(), source, story, { keepSize: 1_000_000 });
  expect(await (await openSite({ replay: file })).rows('replay')).toMatchObject([{ samples: 27 }]);
  expect(said).toMatch(
    /^Recorded 51 samples .* keeps the newest 27; .* dropped the oldest 24\. .* over the limit of 1 MB/,
  );
});

test.each([
  [5, /^Recorded 5 samples in \S+$/],
  [4, /Entries of diary are missing/],
])('with a log of %i entries that gains 5 between samples, the recorder says %s', async (diarySize, summary) => {
  const source = smallSource({ diarySize });
  await recordSmall(newFile(), source, async (engine) => {
    await source.pass(20);
    const { outcomes } = await engine.execute([{ act: 'recording.stop', args: {} }], OWNER);
    expect(outcomes[0].messages[0]).toMatch(summary);
  });
});

import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { addTable } from '../../src/app/server/metrics.ts';
import { programFor } from '../../src/cli/program.ts';
import { features } from '../../src/commands/index.ts';
import { scratch, scratchFolders } from '../support/folders.ts';
import { PostgresServer } from '../support/postgres.ts';
import { LAUNCHER } from '../support/program.ts';
import { openSite } from '../support/site.ts';
import {
  actionArgumentsOf,
  commandNamesOf,
  metricsIn,
  missingFrom,
  optionsOf,
  outputOf,
  protocolOf,
  reportsOf,
  run,
  serve,
} from './surface.ts';

const RELEASE = 'dcf1f83';
const LOCK_SCREEN = ['THDA', 'XLOK', 'LTRE', 'WHY'];

const fixture = (name) => join('test/fixtures/released', name);
const released = JSON.parse(readFileSync(fixture('surface.json'), 'utf8'));
const results = JSON.parse(readFileSync(fixture('results.json'), 'utf8'));

/** The arguments that replay a copy of a system's recording, since SQLite may write beside the file. */
function replayOf(system) {
  const [name, ...options] = released.systems[system].recording;
  const copy = join(scratch(), name);
  copyFileSync(fixture(name), copy);
  return ['--replay', copy, ...options];
}

function expectRows(reports, expected) {
  for (const [command, rows] of Object.entries(expected)) expect(reports[command].rows, command).toMatchObject(rows);
}

function expectReleasedLocks(reports, system) {
  expectRows(reports, results[system].rows);
  expect(reports.WHY.rows[0]).toMatchObject(results[system].why);
}

describe('the released surface', () => {
  test('a missing subject or name is noticed, and an added one is not', () => {
    expect(missingFrom({ a: 'x z', c: '', d: 'x' }, { a: 'x y', b: '', c: '' })).toEqual(['a: y', 'b']);
  });

  test('subcommands and options remain', () => {
    expect(missingFrom(optionsOf(programFor(scratchFolders(), () => {})), released.options)).toEqual([]);
  });

  test('command names, aliases and the arguments of actions remain', () => {
    const commands = features.flatMap((feature) => feature.commands);
    expect(missingFrom(commandNamesOf(commands), released.commands)).toEqual([]);
    expect(missingFrom(actionArgumentsOf(commands), released.actionArguments)).toEqual([]);
  });

  test("the simulator's tables, fields, actions and metric names remain", async () => {
    expect(missingFrom(protocolOf((await openSite()).engine, addTable), released.simulator)).toEqual([]);
  });

  test("PostgreSQL's tables, fields, actions and metric names remain", async () => {
    const server = await PostgresServer.create();
    onTestFinished(() => server.destroy());
    await server.sql('create extension pg_stat_statements');
    const { engine } = await openSite({ postgres: server.url(), allowActions: true, speed: undefined });
    expect(missingFrom(protocolOf(engine, addTable), released.postgres)).toEqual([]);
  });

  test('the routes answer, with the same metric types and labels', async () => {
    const { page } = await serve(LAUNCHER, ['--at', '130s']);
    expect([await page('/health'), await page('/healthz')]).toEqual(['ok\n', 'ok\n']);
    expect(missingFrom(metricsIn(await page('/metrics')), released.metrics)).toEqual([]);
  });
});

describe('files of the release', () => {
  test.each(Object.keys(released.systems))('on %s, screens and fast paths keep their keys and columns', (system) => {
    const before = released.systems[system];
    const { surface, errors } = outputOf(LAUNCHER, replayOf(system), before);
    expect(missingFrom(surface, before.surface)).toEqual([]);
    // A message may be reworded, so errors are compared by their place.
    const placeOf = (error) => error.split(': ').slice(0, 2).join(': ');
    const known = new Set(before.errors.map(placeOf));
    expect(errors.filter((error) => !known.has(placeOf(error)))).toEqual([]);
  });

  test.each(['db2', 'postgres'])('a recording of %s shows the same threads, locks and cause', (system) => {
    expectReleasedLocks(reportsOf(LAUNCHER, replayOf(system), LOCK_SCREEN), system);
  });

  test("no command of Db2 or IMS ends a run on PostgreSQL's tables of the same name", () => {
    const screen = ` ${released.systems.db2.commands.replaceAll(' ', '\n ')}\n`;
    const { stdout, stderr } = run(LAUNCHER, ['-', '--lrows', '9999', ...replayOf('postgres')], screen);
    expect(stdout, stderr).toMatch(/THDX +>> .*not available/);
  });

  test('a history file shows the same intervals', async () => {
    const home = scratch({ 'history/DB2A-IMS1-default.ilh': readFileSync(fixture('bank.ilh')) });
    const { connect } = await serve(LAUNCHER, [], home);
    // The first row of each report is the running simulator's interval. The file has those below it.
    const reports = reportsOf(LAUNCHER, connect, Object.keys(results.history));
    for (const [command, [live, ...stored]] of Object.entries(results.history))
      expect(reports[command].rows, command).toMatchObject([{ intervalStart: live.intervalStart }, ...stored]);
  });
});

const hasRelease = spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`]).status === 0;

describe.skipIf(!hasRelease)(`the released program (skipped in a clone without commit ${RELEASE})`, () => {
  const launchers = { current: LAUNCHER };

  beforeAll(() => {
    const cwd = scratch();
    execFileSync('git', ['archive', '--output', join(cwd, 'release.tar'), RELEASE]);
    execFileSync('tar', ['-xf', 'release.tar'], { cwd });
    symlinkSync(realpathSync('node_modules'), join(cwd, 'node_modules'));
    execFileSync(process.execPath, ['scripts/build.js'], { cwd, stdio: 'pipe' });
    launchers.released = join(cwd, 'bin/infoline.js');
  });

  describe.each([
    ['released', 'current'],
    ['current', 'released'],
  ])('the %s client and the %s engine', (client, engine) => {
    test('read and act on the simulator', async () => {
      const { connect } = await serve(launchers[engine], ['--scenario', 'two-jobs-one-page', '--at', '10s']);
      const { XLOK, WHY } = reportsOf(launchers[client], connect, LOCK_SCREEN);
      expect(XLOK.rows.map(({ stat, plan }) => `${stat} ${plan}`)).toEqual(['OWN HOLDER', 'WAIT WAITER']);
      expect(WHY.rows[0]).toMatchObject({ cause: 'lock', subject: 'HOLDER' });
      expect(reportsOf(launchers[client], connect, ['.SIM STEP 10m', 'XLOK']).XLOK.rows).toEqual([]);
    });

    test('show the lock waits of a PostgreSQL recording', async () => {
      const { connect } = await serve(launchers[engine], replayOf('postgres'));
      expectReleasedLocks(reportsOf(launchers[client], connect, LOCK_SCREEN), 'postgres');
    });
  });
});

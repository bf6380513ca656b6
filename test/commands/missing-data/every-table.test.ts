import { describe, expect, onTestFinished, test } from 'vitest';
import { Refusal, Unavailable } from '../../../src/base/errors.ts';
import { textOf } from '../../../src/classic/display/styled.ts';
import { pileUp, useServer } from '../../sources/postgres/server.ts';
import { newFile } from '../../sources/recording/support.ts';
import { openSite, startSite } from '../../support/site.ts';
import { logOn } from '../../support/user.ts';

const REASON = 'TAKEN-AWAY';
const ALL_CLEAR = /nothing is|no exception|NO EXCEPTIONS|there (are|is|have been) no|\bno \w+ (is|are|has|have)\b/i;

/** Lets a test take one table from an engine. */
function tamperWith({ engine }) {
  const state = { table: undefined, mode: undefined };
  const isTaken = (table, mode) => state.table === table && state.mode === mode;
  const stale = { what: 'the latest rows', reason: REASON };
  for (const [name, provider] of engine.providers) {
    const { rows, select, missing } = provider;
    const touch = () => {
      if (isTaken(name, 'failed')) throw new Unavailable(REASON);
    };
    provider.rows = () => touch() ?? rows.call(provider);
    provider.missing = () => (isTaken(name, 'stale') ? [stale] : (missing?.() ?? []));
    if (!select) continue;
    provider.select = (where, onMissing) => {
      if (isTaken(name, 'stale')) onMissing(stale);
      return touch() ?? select(where, onMissing);
    };
  }
  engine.guard = {
    ...engine.guard,
    mayRead(table) {
      if (isTaken(table, 'denied')) throw new Refusal(REASON);
    },
  };
  return state;
}

function zerosFor(report, whole) {
  if (whole?.rows.length !== 1 || report.rows.length !== 1) return [];
  return report.fields.filter((id) => report.rows[0][id] === 0 && whole.rows[0][id]);
}

/** Runs each screen without each table that it reads. `isSteady` is set where the clock stands still. */
async function faultsOn(site, { isSteady = true, optional = [] } = {}) {
  const state = tamperWith(site);
  const faults = [];
  const done = new Set();
  let runs = 0;
  for (const { id } of site.engine.describe().systems) {
    const { session } = await logOn({ site, system: id, columns: 200 });
    const asked = new Set();
    const { execute } = session.connection;
    session.connection.execute = (steps) => {
      for (const { read } of steps) if (read) asked.add(read.table);
      return execute.call(session.connection, steps);
    };
    const show = async (space, table, mode) => {
      Object.assign(state, { table, mode });
      session.navigation.replace(space);
      return session.cycle({ key: 'update' });
    };
    // A workspace has WHY beside panels that read other tables.
    await show({ name: 'WHY', header: {}, lines: [' WHY'] });
    const readByWhy = new Set(asked);
    for (const space of session.library.all()) {
      const program = session.menus.opened(space).lines.join('\n');
      if (done.has(program)) continue;
      done.add(program);
      // Some screens turn on the checking of exceptions behind every later one.
      await show({ name: 'OFF', header: {}, lines: [' XOPT OFF', ' OPTN ASF=OFF XLF=OFF'] });
      asked.clear();
      const whole = await show(space);
      const wholeLines = new Set(whole.lines.map(textOf));
      for (const table of [...asked].filter((name) => site.engine.providers.has(name) && !optional.includes(name))) {
        for (const mode of ['denied', 'failed', 'stale']) {
          const { lines, reports } = await show(space, table, mode);
          const fault = (what) => faults.push(`${id} ${space.name} without ${table} (${mode}): ${what}`);
          const affected = new Set(lines.filter((line) => textOf(line).includes(REASON)).map(({ entry }) => entry));
          runs++;
          if (affected.size === 0 && whole.problems.length === 0 && !session.marks().includes('UNCHECKED'))
            fault('the screen does not say why');
          for (const line of lines) {
            const isNew = !wholeLines.has(textOf(line));
            const isAllClear = line.allClear || (isNew && ALL_CLEAR.test(textOf(line)));
            if (isAllClear && (affected.has(line.entry) || (isNew && isSteady))) fault(textOf(line));
          }
          for (const report of isSteady ? reports : []) {
            const before = whole.reports.find(({ command }) => command === report.command);
            if (report.rows.length === 0 && before?.rows.length && !report.notChecked)
              fault(`${report.command} is empty`);
            if (report.summary?.verdict === 'healthy' && readByWhy.has(table)) fault('the verdict is healthy');
            for (const field of zerosFor(report, before)) fault(`${report.command} has 0 for ${field}`);
          }
        }
      }
    }
  }
  return { faults, runs };
}

test('no screen gives an all-clear, a zero or an empty list for a table that it cannot read', async () => {
  const { faults, runs } = await faultsOn(await openSite({ at: '70s' }));
  expect(faults).toEqual([]);
  expect(runs).toBeGreaterThan(500);
}, 240_000);

test('nor does a screen on a recording of a healthy site', async () => {
  const file = newFile();
  const live = await startSite({ scenario: 'quiet-bank', record: file, at: '70s' });
  await live.close();
  const { faults, runs } = await faultsOn(await openSite({ replay: file }));
  expect(faults).toEqual([]);
  expect(runs).toBeGreaterThan(500);
}, 240_000);

describe('on PostgreSQL', () => {
  const context = useServer();
  test('nor does a screen on a live server', async () => {
    await pileUp(context.server);
    const site = await startSite({ postgres: context.server.url() });
    onTestFinished(site.close);
    // Both need pg_stat_statements, and WHY must work without any extension.
    const { faults, runs } = await faultsOn(site, { isSteady: false, optional: ['rtaRecent', 'topStatements'] });
    expect(faults).toEqual([]);
    expect(runs).toBeGreaterThan(100);
  }, 240_000);
});

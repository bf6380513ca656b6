import { expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../../src/engine/engine.ts';
import { threads } from '../../../src/model/db2/threads.ts';
import { MAX_ROWS } from '../../../src/model/service.ts';
import { infoline } from '../../support/program.ts';
import { logOn } from '../../support/user.ts';

async function userOn(table, rows, options) {
  const engine = await Engine.start(
    {
      kind: 'test',
      systems: [{ id: 'DB2X', kind: 'db2', description: '' }],
      clock: { now: () => 0, every: () => () => {} },
      tables: [{ table, rows: () => rows }],
      actions: [],
      status: () => ({ timeMs: 0, zoneMinutes: 0, speed: 0, marks: [] }),
      start: async () => {},
      refresh: async () => {},
      close: async () => {},
    },
    [],
  );
  onTestFinished(() => engine.close());
  return logOn({ site: { engine }, ...options });
}

const { id, plan, elapsed } = threads.fields;

test.each([
  ['does not declare', { ...threads, fields: { id, plan, elapsed } }],
  ['gives no value for', threads],
])('a condition on a field that the source %s is unknown, not false', async (_how, table) => {
  const user = await userOn(table, [{ id: '1', plan: 'PAY', elapsed: 5 }]);
  const text = await user.run(' THDA', ' LTRE');
  expect(text).toMatch(/idle field.* not available[\s\S]*inConflict field.* not available/);
  expect(text).not.toContain('No thread');
  expect(user.cycle.reports.map(({ notChecked }) => notChecked.length)).toEqual([1, 1]);
  expect(await user.run(' THDQ')).toContain('PAY');
});

test('rows whose flag is unknown are counted beside those that match', async () => {
  const user = await userOn(threads, [{ id: '1', plan: 'PAY', idle: false }, { id: '2' }]);
  expect(await user.run(' THDA')).toMatch(/Not checked [\s\S]*1 of 2[\s\S]*PAY/);
});

test('past the limit of the protocol, the report is marked as truncated', async () => {
  const rows = Array.from({ length: MAX_ROWS + 1 }, (_, index) => ({ id: String(index), idle: false }));
  const user = await userOn(threads, rows, { reportsEveryRow: true });
  await user.run(' THDA');
  expect(user.cycle.reports).toMatchObject([{ rows: { length: MAX_ROWS }, truncated: true }]);
  expect(user.cycle.warnings).toMatchObject([{ kind: 'truncated' }]);
});

test('a limit that leaves rows out is in the JSON and on standard error', async () => {
  const args = ['run', '-', '--scenario', 'two-jobs-one-page', '--at', '10s', '--format', 'json'];
  const { status, stdout, stderr } = await infoline(args, { input: ' THDA THREADLIM=1\n' });
  expect(JSON.parse(stdout).commands).toMatchObject([{ rows: { length: 1 }, truncated: true }]);
  expect(stderr).toContain('THDA: Not every row is given.');
  expect(status).toBe(0);
});

test('an all-clear is taken back when the link is lost', async () => {
  const user = await logOn({ scenario: { db2: {} } });
  expect(await user.run('LEXSY', ' THDA')).toMatch(/NO EXCEPTIONS[\s\S]*No thread/);
  await user.session.connection.close();
  await user.wait();
  expect(user.text()).not.toMatch(/NO EXCEPTIONS|No thread/);
  expect(user.text()).toContain('Not checked');
});

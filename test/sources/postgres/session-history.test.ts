import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { recorderStatus } from '../../../src/model/common/recording.ts';
import { scratch } from '../../support/folders.ts';
import { eventually } from '../../support/postgres.ts';
import { Pty } from '../../support/program.ts';
import { logOn } from '../../support/user.ts';
import { flat, pileUp, until, useServer } from './server.ts';

const db = useServer();

const averages = (user) => Object.fromEntries(user.rows('ASH').map(({ name, average }) => [name, average]));
const summary = (user) => user.cycle.reports.find(({ command }) => command === 'ASH').summary;

test('a load of known make-up is measured within 5%, by each dimension, and as DEXAN measures it', async () => {
  const { server } = db;
  const { holder } = await pileUp(server, { user: 'clerk' });
  for (const seconds of [100, 200, 300])
    await server.waiting('sleeper', `/* controller:report */ select pg_sleep(${seconds})`);
  await server.connect('idler');
  const user = await db.logOn({ as: 'monitor' });
  await user.run(' ASH', ' IDEG', ' pdex');
  await until(user, () => expect(summary(user).sampled).toBeGreaterThanOrEqual(4));
  const close = (loads) =>
    Object.fromEntries(
      Object.entries(loads).map(([name, load]) => [
        name,
        expect.toSatisfy((seen) => Math.abs(seen / load - 1) <= 0.05),
      ]),
    );
  expect(averages(user)).toEqual(
    close({ 'Timeout:PgSleep': 3, 'Lock:transactionid': 1, 'Lock:tuple': 1, 'Idle in transaction': 1 }),
  );
  for (const { name, share } of user.rows('ASH'))
    expect(user.rows('PDEX').find(({ state }) => state === name).shortTerm, name).toBeCloseTo(share, 0);

  const expected = {
    'BY=class': { Timeout: 3, Lock: 2, 'Idle in transaction': 1 },
    'BY=user': { postgres: 3, clerk: 3 },
    'BY=database': { postgres: 6 },
    'BY=client': { local: 6 },
    'BY=application USER<>clerk': { sleeper: 3 },
    'BY=statement APPLICATION=sl*': { 'select pg_sleep(?)': 3 },
    'BY=blocker CLASS=lock': { [`${holder.pid} (psql, clerk, local)`]: 2 },
  };
  for (const [operands, loads] of Object.entries(expected)) {
    await user.run(` ASH ${operands}`);
    expect(averages(user), operands).toEqual(close(loads));
  }
});

test('after a spike has ended, zooms lead from the chart to its wait, statement, application and blocker', async () => {
  const user = await db.logOn({ as: 'monitor' });
  await user.enter('H.H');
  await until(user, () => expect(summary(user).sampled).toBeGreaterThanOrEqual(3));
  const { holder } = await pileUp(db.server);
  await until(user, () =>
    expect(user.rows('ASH').find(({ name }) => name === 'Lock:tuple').seconds).toBeGreaterThan(2),
  );
  await db.server.disconnectAll();
  await until(user, () => expect(user.rows('ASHC').at(-1).average).toBe(0));
  await user.enter('KPGSTART');
  await user.zoomOn(/(?<=\|.*)L/);
  expect(summary(user).average).toBeGreaterThan(2);
  for (const row of ['Lock:tuple', 'update accounts set balance = balance + ?', 'second']) await user.zoomOn(row);
  expect(user.rows('ASH')[0].name).toBe(`${holder.pid} (psql, postgres, local)`);
  await user.zoomOn(`${holder.pid} (psql`);
  expect(user.rows('ASH')[0].name).toMatch(/^idle in transaction: begin; update accounts set/);
});

test('the overview fits 80x24, shows statements without their leading comments, and takes the letters of the menu', async () => {
  const update = 'update accounts set balance = 0';
  const holder = await db.server.holding('psql', `/* app:web */ begin; ${update}`);
  await db.server.waiting('web', "-- name: ClearBalance\n/* it's /* nested */ */ delete from accounts");
  const user = await db.logOn({ as: 'monitor' });
  await user.enter('KPGSTART');
  await until(user, () => expect(user.screen()).toContain('L Lock'));
  const screen = user.screen();
  expect(screen).toMatch(new RegExp(`:${db.server.port} +primary`));
  expect(screen).toMatch(new RegExp(`${holder.pid}.*\\n.*Last SQL: begin; ${update}`));
  expect(screen).toMatch(/web .*Lock:\w+.* delete from/);
  expect(screen).not.toMatch(/ClearBalance|app:web/);
  expect(user.rows('THDA').map(({ query }) => query)).toContain(`/* app:web */ begin; ${update}`);
  await user.enter('L');
  expect(user.session.page.space.name).toBe('ZLOCKC');
  await user.enter('L.B');
  expect(user.screen()).toContain('Waits in: delete from accounts');
  expect(user.screen().split('\n')[0]).toMatch(new RegExp(` postgres@\\S*:${db.server.port}`));
});

test('a role that cannot see other sessions is told so, and is shown no zero load', async () => {
  await db.server.waiting('sleeper', 'select pg_sleep(100)');
  const user = await db.logOn({ as: 'nobody' });
  await user.run(' ASHC', ' ASH');
  expect(flat(user)).toContain('pg_monitor');
  expect(user.text()).not.toContain('No session was active');
  expect(summary(user).average).toBeNull();
  expect(user.rows('ASHC').map(({ average }) => average)).not.toContain(0);
});

test('a masked recording holds the samples, without the literals of a statement or of a name', async () => {
  const record = join(scratch(), 'pg.ilr');
  await db.server.waiting("select 'hunter2'", "select pg_sleep(100), 'swordfish'");
  const live = await db.logOn({ record, recordInterval: 1, maskLiterals: true });
  await eventually(async () => (await live.site.rows(recorderStatus))[0].samples >= 2);
  const user = await logOn({ replay: record, at: 1 });
  await user.run(' ASH BY=statement', ' ASH BY=application');
  expect(averages(user)).toEqual({ 'select pg_sleep(?), ?': 1, 'select ?': 1 });
  expect(user.screen().split('\n')[0]).toContain('postgres@');
});

test('the monitor opens on the overview, and Back leads to the main menu', async () => {
  const { holder } = await pileUp(db.server);
  const pty = new Pty(['--postgres', db.server.url('monitor')]);
  onTestFinished(() => pty.close());
  await pty.see(new RegExp(`KPGSTART[^]*primary[^]*L Lock[^]*${holder.pid}[^]*Sessions`));
  pty.type('\x1bOR');
  await pty.see('POSTGRESQL MAIN MENU');
});

import { expect, test } from 'vitest';
import { cancelBackend, terminateBackend } from '../../../src/model/postgres/actions.ts';
import { eventually } from '../../support/postgres.ts';
import { pileUp, until, useServer } from './server.ts';

const db = useServer();

async function isAlive({ pid }) {
  return (await db.server.sql(`select from pg_stat_activity where pid = ${pid}`)).length === 1;
}

test('without --allow-actions there is no action, in the menus or in the engine', async () => {
  await pileUp(db.server);
  const user = await db.logOn();
  await user.enter('T');
  await user.zoomOn('psql');
  expect(user.screen()).toContain('LOCKS OWNED');
  expect(user.screen()).not.toMatch(/CANCEL|TERMINATE/);
  expect(await user.run(' PLAN psql', ' term')).toContain('--allow-actions');
  const [{ id }] = await user.site.rows('threads', { plan: 'psql' });
  await expect(user.site.act(terminateBackend, { thread: id })).rejects.toThrow('cannot do');
});

test('only a bare Enter on the question terminates the root, and then the queue drains', async () => {
  const { holder, second } = await pileUp(db.server);
  const user = await db.logOn({ allowActions: true });
  await user.enter('L.B');
  await user.zoomOn('psql');
  await user.enter('K');
  expect(user.screen()).toContain(`Press ENTER to TERMINATE PID ${holder.pid}`);
  await user.wait();
  user.station.resize(100, 30);
  await user.press('pf7');
  await user.enter('/UP');
  await user.enter('NOSUCH');
  expect(user.screen()).toContain('Press ENTER');
  expect(await isAlive(holder)).toBe(true);
  await user.enter();
  expect(user.screen()).toContain(`PID ${holder.pid} was told to terminate`);
  expect(await second.outcome).toBe('done');
});

test('cancel ends the query and keeps the session, and acts once', async () => {
  const { first } = await pileUp(db.server);
  const user = await db.logOn({ allowActions: true });
  expect(await user.run(` PLAN ${first.pid}`, ' tcmd')).toContain('Press ENTER to CANCEL');
  await user.enter();
  expect(await first.outcome).toBe('57014');
  await first.begin('select pg_sleep(100)');
  await user.enter();
  await user.enter();
  expect(await db.server.sql(`select state from pg_stat_activity where pid = ${first.pid}`)).toEqual([
    { state: 'active' },
  ]);
});

test('cancelling an idle transaction says that it takes a terminate', async () => {
  await pileUp(db.server);
  const user = await db.logOn({ allowActions: true });
  const [{ id }] = await user.site.rows('threads', { plan: 'psql' });
  await expect(user.site.act(cancelBackend, { thread: id })).rejects.toThrow(/idle in transaction.*terminate it/);
});

test('when PLAN moves on to another backend, Enter does nothing to that one', async () => {
  const older = await db.server.holding('app', 'begin; select 1');
  const younger = await db.server.holding('app', 'begin; select 1');
  const user = await db.logOn({ allowActions: true });
  expect(await user.run(' PLAN app', ' term')).toContain(`TERMINATE PID ${older.pid}`);
  await older.end();
  await until(user, () => expect(user.text()).toContain(`PID=${younger.pid}`));
  await user.enter();
  await user.enter();
  expect(user.text()).toContain('not the one that was shown');
  expect(await isAlive(younger)).toBe(true);
});

test('a PID that now belongs to a backend with another start is left alone', async () => {
  const app = await db.server.connect('app');
  const { site } = await db.logOn({ allowActions: true });
  const [{ id }] = await site.rows('threads', { pid: app.pid });
  const earlier = id.replace(/-\d{4}/, '-2001');
  await expect(site.act(terminateBackend, { thread: earlier })).rejects.toThrow('has ended. Nothing was done');
  await expect(site.act(terminateBackend, { thread: String(app.pid) })).rejects.toThrow('cannot check');
  expect(await isAlive(app)).toBe(true);
  await site.act(terminateBackend, { thread: id });
  await eventually(async () => !(await isAlive(app)));
});

test('a role that may not signal is told what that takes', async () => {
  const app = await db.server.connect('app', { user: 'clerk' });
  const user = await db.logOn({ as: 'monitor', allowActions: true });
  await user.run(` PLAN ${app.pid}`, ' term');
  await user.enter();
  await user.wait();
  expect(user.text()).toContain('pg_signal_backend');
  expect(await isAlive(app)).toBe(true);
});

import { expect, test } from 'vitest';
import { until, useServer } from './server.ts';

const db = useServer();

test('PF11 and K reach the backend that was chosen, and nothing once that has ended', async () => {
  const clients = [];
  for (const name of ['one', 'two', 'three', 'four']) clients.push(await db.server.holding(name, 'begin; select 1'));
  const [one, , three] = clients;
  const user = await db.logOn({ allowActions: true });
  await user.enter('T');
  user.pointAt(' three ');
  await one.end();
  await until(user, () => expect(user.text()).not.toContain(' one '));
  await user.press('pf11');
  await user.enter('K');
  expect(user.screen()).toContain(`TERMINATE PID ${three.pid}`);
  await user.enter();
  await user.press('pf3');
  await until(user, () => expect(user.text()).not.toContain(' three '));
  await user.press('pf11');
  expect(user.screen()).toContain(`(${three.pid}) has gone, so nothing was done`);
});

test('Enter does not cancel a query that began after the question was shown', async () => {
  const client = await db.server.waiting('app', 'select pg_sleep(100)');
  const user = await db.logOn({ allowActions: true });
  expect(await user.run(` PLAN ${client.pid}`, ' tcmd')).toContain('Press ENTER to CANCEL');
  await db.server.sql(`select pg_cancel_backend(${client.pid})`);
  await client.outcome;
  await client.begin('select pg_sleep(200)');
  await expect.poll(async () => (await user.site.rows('threads', { pid: client.pid }))[0].sql).toContain('200');
  await user.enter();
  expect(user.text()).toContain('gone on to other work');
  const rows = await db.server.sql(`select state from pg_stat_activity where pid = ${client.pid}`);
  expect(rows).toEqual([{ state: 'active' }]);
});

test("a backend's identity is whole in 80 columns", async () => {
  const name = 'a-reporting-job-whose-name-takes-most-of-the-line-by-itself';
  const client = await db.server.holding(name, 'begin; select 1');
  const user = await db.logOn();
  await user.run(` PLAN ${client.pid}`);
  expect(user.screen()).toContain(`=${name}`);
  expect(user.screen()).toContain('Backend Type=client backend');
});

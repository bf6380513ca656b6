import { expect, test } from 'vitest';
import { pileUp, until, useServer } from './server.ts';

const db = useServer();

test('KOBSTART leads to the blocker, and every workspace runs', async () => {
  const { holder } = await pileUp(db.server);
  const user = await db.logOn({ allowActions: true });
  await user.enter('KOBSTART');
  await until(user, () => expect(user.rows('SSUM')).toMatchObject([{ kind: 'PostgreSQL', state: 'CRITICAL' }]));
  await user.press('down', 'enter', 'down');
  expect(user.screen()).toContain('KPGSTART');
  user.type('K');
  await user.press('enter');
  expect(user.screen()).toContain(`Press ENTER to TERMINATE PID ${holder.pid}`);
  for (const name of ['KOBSITST', 'KOBTHRD', 'KOBLOCKS', 'KOBWAITS']) {
    await user.enter(name);
    expect([user.cycle.page.space.name, user.cycle.problems]).toEqual([name, []]);
  }
});

test('a role that cannot see the other sessions is never told that the server is OK', async () => {
  await db.server.holding('psql', 'begin; select 1');
  const user = await db.logOn({ as: 'nobody' });
  await user.enter('KOBSTART');
  await until(user, () => expect(user.text()).toContain('pg_monitor'));
  expect(user.rows('SSUM')).toMatchObject([{ state: 'UNKNOWN', verdict: 'unknown' }]);
});

// Keys are counted from the first screen, at 80x24.
import { expect, test } from 'vitest';
import { pileUp, until, useServer } from '../sources/postgres/server.ts';
import { highlighted, screenName, strike } from '../support/keystrokes.ts';
import { logOn } from '../support/user.ts';

const db = useServer();

test('on the default site the first screen has the blocker and its SQL, and two keys show all of that', async () => {
  const user = await logOn();
  const [waiter] = await user.site.rows('threads', { status: 'WAIT-LOCK' });
  const [{ plan, sql }] = await user.site.rows('threads', { id: waiter.blockers });
  expect(user.screen()).toMatch(new RegExp(`${plan} blocks \\d+ waiters?: ${sql.slice(0, 20)}`));
  expect(await strike(user, 'w', 'enter')).toBeLessThanOrEqual(2);
  expect(user.screen().replace(/\n\+ +/g, ' ')).toContain(sql);
});

test.each(['p enter enter', '/ p enter', '! enter enter'])('on the default site, Down %s ends it', async (keys) => {
  const user = await logOn();
  const [{ id, plan }] = user.rows('BLKR').map((row) => ({ id: row.id, plan: row.application }));
  const asking = await strike(user, 'down', ...keys.split(' ').slice(0, -1));
  expect(user.screen()).toMatch(new RegExp(`Press ENTER to CANCEL .*Token=${id} .*${plan}`));
  expect(asking + (await strike(user, 'enter'))).toBeLessThanOrEqual(5);
  await user.site.advance('10s');
  expect(await user.site.rows('threads', { id })).toEqual([]);
});

test('on PostgreSQL the first screen has the blocker and its SQL, and four keys end it', async () => {
  const { holder, first } = await pileUp(db.server);
  const user = await db.logOn({ allowActions: true });
  await until(user, () => expect(user.screen()).toContain(`${holder.pid} (psql) blocks 2 waiters: `));
  expect(user.screen()).toContain('update accounts set');
  const asking = await strike(user, 'down', '/', 'k');
  expect(user.screen()).toContain(`Press ENTER to TERMINATE PID ${holder.pid}`);
  expect(user.screen()).toContain('update accounts set balance = balance + 1 where id = 7');
  expect(asking + (await strike(user, 'enter'))).toBeLessThanOrEqual(5);
  await first.outcome;
  expect(await db.server.sql(`select pid from pg_locks where pid = ${holder.pid}`)).toEqual([]);
});

test('a read-only monitor offers no K or P, and says why when one is typed', async () => {
  const { holder } = await pileUp(db.server);
  const user = await db.logOn();
  await until(user, () => expect(user.screen()).toContain('blocks 2 waiters'));
  await strike(user, 'down');
  expect(highlighted(user)).toEqual([expect.stringContaining(String(holder.pid))]);
  expect(user.screen()).toMatch(/Enter Zoom {3}\/ Actions$/);
  await strike(user, '/');
  expect(user.screen()).not.toMatch(/TERMINATE|CANCEL/);
  await strike(user, 'escape');
  for (const keys of [['k', 'enter'], ['!'], ['enter', 'k', 'enter']]) {
    await strike(user, ...keys);
    expect(user.screen()).toContain('The monitor is read-only');
    await strike(user, 'escape');
  }
  await user.enter('W.');
  expect(user.text()).not.toMatch(/\b(choose|press|type) [KP]\b/i);
});

test('on PostgreSQL the INFO-line takes a PID, an application and the words of its own menu', async () => {
  const { holder, second } = await pileUp(db.server);
  const user = await db.logOn();
  for (const [entry, { pid }] of [
    [`/LOCATE ${holder.pid}`, holder],
    ['Second', second],
    ...(holder.pid > 99 ? [[String(holder.pid), holder]] : []),
  ]) {
    await user.enter(entry);
    expect(user.rows('PLAN')).toMatchObject([{ pid }]);
  }
  for (const [word, screen] of Object.entries({ locks: 'ZLOCKC', threads: 'ZALLT', statements: 'ZTSQL' })) {
    await user.enter(word);
    expect(screenName(user)).toBe(screen);
  }
  await user.enter('regions');
  expect(user.cycle.messages[0].text).not.toMatch(/IMS|KOI/);
});

import { expect, onTestFinished, test } from 'vitest';
import { logOn } from '../../../../src/app/logon.ts';
import { drillOf } from '../../../../src/app/programs/drill.ts';
import { Station } from '../../../../src/classic/input/station.ts';
import { infoline, Pty } from '../../../support/program.ts';
import { OWNER, openSite } from '../../../support/site.ts';
import { User } from '../../../support/user.ts';

async function trainee(scenario, seed) {
  const site = await openSite({ scenario, seed });
  const drill = drillOf(scenario, seed, site.folders);
  const connection = { description: site.engine.describe(), execute: (steps) => site.engine.execute(steps, OWNER) };
  const user = new User(new Station(await logOn(connection, {}, site.folders, true, drill)), site);
  drill.showTicket(user.session);
  user.station.resize(80, 24);
  await user.station.settled();
  return user;
}

test('from the ticket through E and WHY to the cancel, the cure and the debrief', async () => {
  const user = await trainee('uncommitted-update', 1);
  expect(user.screen()).toMatch(/Payments are slow since \d\d:\d\d/);
  expect(user.screen()).not.toMatch(/uncommitted|lock/i);
  await user.enter('E');
  expect(user.text()).toContain('SUSL');
  await user.enter('W');
  await user.zoomOn(/LOCK +\w+/);
  await user.enter('P');
  await user.press('enter');
  expect(user.screen()).toMatch(/DRILL[\s\S]*IN-ABORT|HAS BEEN CANCELED/);
  await user.wait('1m');
  expect(user.screen()).toContain('CURED');
  await user.enter('E');
  expect(user.text()).not.toContain('SUSL');
  await user.enter('/DRILL END');
  expect(user.text()).toMatch(
    /Cured in 1 min 0 s[\s\S]*Cause: Job[\s\S]*Harmful actions: none[\s\S]*CANCELED[\s\S]*Shortest way/,
  );
});

test('cancelling a victim is harmful, and cures nothing', async () => {
  const user = await trainee('uncommitted-update', 1);
  await user.run('PLAN PAYMENT', 'tcmd');
  await user.press('enter');
  await user.wait('30s');
  await user.enter('/DRILL END');
  expect(user.text()).toMatch(/Not cured after 30 s[\s\S]*Harmful actions: .*PAYMENT/);
});

test('--list lists the incidents', async () => {
  const { stdout } = await infoline(['drill', '--list']);
  expect(stdout).toMatch(/^deadlock-storm +A batch job/m);
  expect(await infoline(['drill', 'bank'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no incident section'),
  });
});

test('an unnamed drill opens on its ticket, and leaves the debrief in the terminal', async () => {
  const pty = new Pty(['drill', '--seed', '4']);
  onTestFinished(() => pty.close());
  await pty.see('TICKET');
  pty.type('/STOP\r');
  expect(await pty.exited).toBe(0);
  expect(pty.screen()).toMatch(/Not cured[\s\S]*infoline drill [a-z-]+ --seed 4/);
});

test('E shows what tripped in IMS, although the drill begins on Db2', async () => {
  const user = await trainee('region-shortage', 1);
  await user.enter('E');
  expect(user.screen()).toMatch(/DB2A[\s\S]*the attached IMS1[\s\S]*ARSP/);
});

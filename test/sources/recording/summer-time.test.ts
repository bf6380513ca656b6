import { expect, test } from 'vitest';
import { instantAt } from '../../../src/base/time-zone.ts';
import { boundsOf } from '../../../src/commands/db2/history/filter-settings.ts';
import { logOn, type User } from '../../support/user.ts';
import { newFile, recordSmall, smallSource } from './support.ts';

// Central European time changes at 01:00 UTC, on the last Sundays of March and October.
const SPRING = { timeMs: Date.parse('2026-03-29T01:00Z'), beforeMinutes: 60, afterMinutes: 120 };
const AUTUMN = { timeMs: Date.parse('2026-10-25T01:00Z'), beforeMinutes: 120, afterMinutes: 60 };

/** A replay of the 90 minutes on either side of a change. */
async function replayAcross({ timeMs, beforeMinutes, afterMinutes }: typeof SPRING): Promise<User> {
  const source = smallSource({ startMs: timeMs - 90 * 60_000 });
  const { status } = source;
  source.status = () => ({ ...status(), zoneMinutes: source.clock.now() < timeMs ? beforeMinutes : afterMinutes });
  return logOn({ replay: await recordSmall(newFile(), source, () => source.pass(3 * 3600)) });
}

async function goTo(user: User, place: string, clock: string): Promise<string> {
  await user.enter(`/GOTO ${place}`);
  expect(user.screen().split('\n')[0], place).toContain(clock);
  return new Date(user.session.status.timeMs).toISOString().slice(11, 16);
}

test('/GOTO crosses the change to summer time either way, and refuses the hour that was skipped', async () => {
  const user = await replayAcross(SPRING);
  expect(await goTo(user, '03:30', ' 3:30:00')).toBe('01:30');
  expect(await goTo(user, '01:30', ' 1:30:00')).toBe('00:30');
  expect(await goTo(user, '2026-03-29 03:00', ' 3:00:00')).toBe('01:00');
  await user.enter('/GOTO 02:30');
  expect(user.screen()).toContain('never showed that time');
  expect(await user.run(' XTML')).toMatch(/03\/29\/26 00:30:00 +03\/29\/26 04:30:00/);
});

test('in the hour that came twice, /GOTO stays on its side of the change', async () => {
  const user = await replayAcross(AUTUMN);
  expect(await goTo(user, '02:30', ' 2:30:00')).toBe('00:30');
  expect(await goTo(user, '03:15', ' 3:15:00')).toBe('02:15');
  expect(await goTo(user, '02:30', ' 2:30:00')).toBe('01:30');
  expect(await goTo(user, '01:59:58', ' 1:59:55')).toBe('23:59');
});

test.each([
  ['2026-03-29T01:30', 'first', '2026-03-29T00:30Z'],
  ['2026-03-29T02:30', 'first', '2026-03-29T01:00Z'],
  ['2026-07-01T12:00', 'last', '2026-07-01T10:00Z'],
  ['2026-10-25T02:30', 'first', '2026-10-25T00:30Z'],
  ['2026-10-25T02:30', 'last', '2026-10-25T01:30Z'],
] as const)('the clock read %s, the %s time, at %s', (clock, which, instant) => {
  const zone = { zoneMinutes: 60, zoneChanges: [SPRING, AUTUMN] };
  expect(instantAt(zone, Date.parse(`${clock}Z`), which)).toBe(Date.parse(instant));
});

test("a history report's times are those of the clock on that day", async () => {
  const user = await logOn();
  await user.run(' HAFL START=01:30 END=03:30');
  Object.defineProperty(user.session, 'status', {
    value: { ...user.session.status, timeMs: SPRING.timeMs + 7_200_000, zoneChanges: [SPRING] },
  });
  expect(boundsOf(user.session)).toMatchObject({ from: SPRING.timeMs - 1_800_000, to: SPRING.timeMs + 1_800_000 });
});

import { expect, test } from 'vitest';
import { formatTime } from '../../../src/classic/display/times.ts';
import { until, useServer } from './server.ts';

// Its summer time is half an hour ahead, and begins on a half hour of UTC.
const db = useServer({ timezone: 'Australia/Lord_Howe' });

test("a time in the past year is shown as the server's own clock read it", async () => {
  const user = await db.logOn();
  await until(user, () => expect(user.session.status.zoneChanges?.length).toBeGreaterThanOrEqual(2));
  const { status } = user.session;
  for (const timeMs of (status.zoneChanges ?? []).flatMap(({ timeMs }) => [timeMs - 1000, timeMs])) {
    const [{ clock }] = await db.server.sql(`select to_char(to_timestamp(${timeMs / 1000}), 'HH24:MI:SS') as clock`);
    expect(formatTime(timeMs, status)).toBe(clock);
  }
});

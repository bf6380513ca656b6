import { number, select } from '../sql.ts';
import { defineView } from '../view.ts';

const zoneAt = (instant: string): string => `date_part('timezone', ${instant}) / 60`;

const HOUR = `to_timestamp(floor(date_part('epoch', now()) / 3600) * 3600)`;
const BEFORE = zoneAt(`quarter - interval '15 min'`);
const AFTER = zoneAt('quarter');

/**
 * The changes of the server's offset from UTC, from 400 days ago until tomorrow. It finds the days that have one, and
 * then the quarter of an hour.
 */
export const zoneChanges = defineView({
  name: "the server's time zone",
  everyMs: 3_600_000,
  query: () =>
    select(
      {
        timeMs: number(`date_part('epoch', quarter) * 1000`),
        beforeMinutes: number(BEFORE),
        afterMinutes: number(AFTER),
      },
      `from generate_series(${HOUR} - interval '9600 h', ${HOUR}, interval '24 h') as start,
      generate_series(start + interval '15 min', start + interval '24 h', interval '15 min') as quarter
    where ${zoneAt('start')} <> ${zoneAt(`start + interval '24 h'`)} and ${BEFORE} <> ${AFTER} order by quarter`,
    ),
});

import * as v from 'valibot';
import { defineAction } from '../action.ts';

/** The most that one request may move a clock; a longer way is several requests. */
export const MAX_ADVANCE_SECONDS = 600;

export const advanceClock = defineAction({
  name: 'clock.advance',
  help: 'Moves a simulated or recorded clock forward without waiting.',
  level: 2,
  args: v.object({ seconds: v.pipe(v.number(), v.minValue(0), v.maxValue(MAX_ADVANCE_SECONDS)) }),
});

import * as v from 'valibot';
import { defineAction } from '../action.ts';

/** The limit per request; a longer advance takes several. */
export const MAX_ADVANCE_SECONDS = 600;

export const advanceClock = defineAction({
  name: 'clock.advance',
  help: 'Moves a simulated or recorded clock forward without waiting.',
  level: 2,
  args: v.object({ seconds: v.pipe(v.number(), v.minValue(0), v.maxValue(MAX_ADVANCE_SECONDS)) }),
});

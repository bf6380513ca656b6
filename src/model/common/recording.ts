import * as v from 'valibot';
import { defineAction } from '../action.ts';
import { bytes, code, counter, duration, flag, gauge, instant, message, ratio, text } from '../field.ts';
import { defineTable } from '../table.ts';

export const MAX_REPLAY_SPEED = 10_000;

export const startRecording = defineAction({
  name: 'recording.start',
  help: 'Starts to record every table of the engine in a file.',
  level: 2,
  args: v.object({
    file: v.optional(v.pipe(v.string(), v.maxLength(1024))),
    intervalSeconds: v.optional(v.pipe(v.number(), v.minValue(1), v.maxValue(3600))),
    append: v.optional(v.boolean()),
    mask: v.optional(v.boolean()),
  }),
});

export const stopRecording = defineAction({
  name: 'recording.stop',
  help: 'Stops recording and closes the file.',
  level: 2,
  args: v.object({}),
});

export const recorderStatus = defineTable({
  name: 'recorder',
  help: 'What the engine is recording.',
  unrecorded: true,
  fields: {
    state: text('State', 'OFF, RECORDING, or FAILING while samples cannot be written.', { alerts: ['FAILING'] }),
    file: text('File', 'The file that is being written.'),
    interval: duration('Interval', 'The time between samples.', 6),
    samples: counter('Samples', 'Samples written since recording started.'),
    size: bytes('Size', 'The space in use in the file.'),
    masked: flag('Masked', 'Whether literals in SQL text are left out.', 'Literals Masked'),
    problem: text('Problem', 'Why the last sample was not written.'),
  },
});

export const stepReplay = defineAction({
  name: 'replay.step',
  help: 'Moves a replay by some samples, or by some seconds, and pauses it. Less than zero is back.',
  level: 1,
  args: v.object({
    samples: v.optional(v.pipe(v.number(), v.safeInteger())),
    seconds: v.optional(v.pipe(v.number(), v.finite())),
  }),
});

export const playReplay = defineAction({
  name: 'replay.play',
  help: 'Plays a replay at a speed; 0 pauses it. With no speed, it pauses or resumes.',
  level: 1,
  args: v.object({
    speed: v.optional(v.pipe(v.number(), v.minValue(-MAX_REPLAY_SPEED), v.maxValue(MAX_REPLAY_SPEED))),
  }),
});

const milliseconds = v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(8e15)));

export const seekReplay = defineAction({
  name: 'replay.seek',
  help: 'Moves a replay to an end, a time from its start, or a time of day with or without a date.',
  level: 1,
  args: v.object({
    end: v.optional(v.picklist(['first', 'last'])),
    offsetMs: milliseconds,
    /** Both are in the recorded system's local time: since midnight, and that midnight as if it were UTC. */
    timeOfDayMs: milliseconds,
    dateMs: milliseconds,
  }),
});

export const seekException = defineAction({
  name: 'replay.exception',
  help: 'Moves a replay to where the next or the previous exception tripped.',
  level: 1,
  args: v.object({ back: v.boolean(), name: v.optional(v.pipe(v.string(), v.maxLength(64))) }),
});

export const replayStatus = defineTable({
  name: 'replay',
  help: 'The recording being replayed, and the replay position.',
  unrecorded: true,
  fields: {
    file: text('File', 'The recording.'),
    source: text('Source', 'What was recorded: the simulator or a PostgreSQL server.'),
    state: text('State', 'PAUSED or PLAYING.'),
    speed: ratio('Speed', 'Recorded seconds per real second, when playing.', { decimals: 1 }),
    first: instant('First', 'The time of the first sample.'),
    last: instant('Last', 'The time of the last sample so far.'),
    offset: duration('Position', 'The time from the first sample to the replay position.', { width: 8, decimals: 0 }),
    length: duration('Length', 'The time from the first sample to the last.', { width: 8, decimals: 0 }),
    sample: code('Sample', 'The number of the sample that is shown.'),
    samples: gauge('Samples', 'How many samples the file holds.'),
    interval: duration('Interval', 'The time between samples.', 6),
    masked: flag('Masked', 'Whether literals in SQL text were left out.', 'Literals Masked'),
  },
});

const exceptionName = text('Name', 'The exception.', 4);

export const exceptionEpisodes = defineTable({
  name: 'exceptionEpisodes',
  help: 'Exception trips in a recording, at default thresholds, around the replay position.',
  key: ['offsetMs', 'name', 'subject'],
  unrecorded: true,
  fields: {
    here: text('', 'An arrow marks the exceptions that are tripped at the replay position.', {
      width: 1,
      alerts: ['>'],
    }),
    time: instant('Tripped', 'The first sample in which it was tripped.'),
    offsetMs: code('Offset', 'Milliseconds from the start of the recording.'),
    lasted: duration('For', 'The time until it cleared, or until recording stopped.', 5),
    name: exceptionName,
    subject: message('Subject', 'The object that tripped it.'),
    text: message('Message', 'Its message when it tripped.', 30),
  },
});

/** The name of the band that shows where there are samples. */
export const RECORDED_BAND = '';

/** Ask with `cells =` for the width. */
export const exceptionBands = defineTable({
  name: 'exceptionBands',
  help: 'For each exception, the parts of a recording in which it was tripped.',
  key: ['name'],
  unrecorded: true,
  fields: {
    name: exceptionName,
    cells: gauge('Cells', 'How many equal parts the recording is cut into.'),
    episodes: gauge('Times', 'How many times it tripped.'),
    band: text('Timeline', 'A # for each part in which it was tripped, and a dot for the others.'),
  },
});

import { parseDuration } from '../../../base/durations.ts';
import { Refusal } from '../../../base/errors.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { recorderStatus, startRecording, stopRecording } from '../../../model/common/recording.ts';
import { infoLine, major } from '../../kit/groups.ts';
import { explainGrid, type Grid, writeDetail } from '../../kit/layout/detail.ts';
import { refuseRepeats } from '../../kit/operands/keywords.ts';
import { isReplay } from './controls.ts';

const USAGE = '/RECORD {ON [name] [EVERY=5s] [MASK] [APPEND] | OFF}';

function start(call: Call, words: readonly string[]): Promise<readonly string[]> {
  const has = (keyword: string): boolean => words.some((word) => word.toUpperCase() === keyword);
  refuseRepeats(
    words.flatMap((word) => (/^EVERY=/i.test(word) ? { keyword: 'EVERY', value: word.toUpperCase() } : [])),
  );
  const keyword = words.find((word) => /^(?!EVERY=)\w+=/i.test(word));
  if (keyword !== undefined) throw new Refusal(`${quoted(keyword)} is not expected. It is written ${USAGE}.`);
  const every = words.find((word) => /^EVERY=/i.test(word))?.slice('EVERY='.length);
  const [file, extra] = words.filter((word) => !/^(MASK$|APPEND$|EVERY=)/i.test(word));
  if (extra !== undefined) throw new Refusal(`"${extra}" is not expected. It is written ${USAGE}.`);
  const seconds = every === undefined ? undefined : (parseDuration(/^\d+$/.test(every) ? `${every}s` : every) ?? 0);
  if (seconds !== undefined && (seconds < 1 || seconds > 3600))
    throw new Refusal(`EVERY must be from 1s to 1h, not "${every}".`);
  return call.act(startRecording, { file, intervalSeconds: seconds, mask: has('MASK'), append: has('APPEND') });
}

const record = infoLine('history', {
  name: '/RECORD',
  ours: true,
  help: 'Starts or stops a recording of everything that the engine sees.',
  usage: USAGE,
  more: [
    "A name is a file in the engine's recordings folder; without one, the date and time are the name. A private engine also takes a path. MASK leaves the literals out of SQL text, and APPEND adds to an existing file.",
  ],
  acts: [startRecording, stopRecording],
  async run(call) {
    const [verb = '', ...words] = call.operands.split(/\s+/);
    const stops = /^(OFF|STOP)$/i.test(verb) && words.length === 0;
    if (!stops && !/^(ON|START)$/i.test(verb))
      throw new Refusal(`${verb && `${quoted(call.operands)} is not expected. `}It is written ${USAGE}.`);
    for (const message of await (stops ? call.act(stopRecording, {}) : start(call, words))) call.paragraph(message);
  },
});

const grid: Grid<typeof recorderStatus> = [['state', 'samples'], ['interval', 'size'], ['masked']];

const recorder = major('history', {
  name: 'RECS',
  ours: true,
  help: 'Whether the engine is recording, and where.',
  explains: explainGrid(recorderStatus, grid),
  async run(call) {
    if (isReplay(call.session)) return call.comment('This is a replay, so there is nothing to record.');
    const { rows } = await call.read(recorderStatus);
    const [row = {}] = rows;
    call.report(Object.keys(recorderStatus.fields), rows);
    if (!row.file)
      return call.comment('The engine is not recording. To start, type /RECORD ON and a name on the top line.');
    call.paragraph(row.file, 'title');
    writeDetail(call, recorderStatus, row, grid);
    if (row.problem) call.paragraph(row.problem, 'warning');
    call.comment('To stop, type /RECORD OFF on the top line.');
  },
});

export const recordingCommands = [record, recorder];

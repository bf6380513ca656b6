import { Refusal } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import type { Action, Arguments } from '../../model/action.ts';
import { dexanStatus, startDexan, stopDexan } from '../../model/common/dexan.ts';
import { historyStatus, startHistory, stopHistory } from '../../model/common/history.ts';
import { recorderStatus, startRecording, stopRecording } from '../../model/common/recording.ts';
import { rtaStatus, startRta, stopRta } from '../../model/common/rta.ts';
import * as model from '../../model/db2/object-analysis.ts';
import type { Row } from '../../model/field.ts';
import type { Table } from '../../model/table.ts';
import { MEMBER_NAME } from './members.ts';

interface IdleKeyword {
  readonly form: RegExp;
  readonly expected: string;
}

const YES_OR_NO: IdleKeyword = { form: /^(YES|NO|Y|N)$/i, expected: 'YES or NO' };

export interface InterfaceTask {
  readonly id: string;
  readonly names: readonly string[];
  readonly keywords: readonly string[];
  /** Keywords of Classic's members that have no effect here. START says so. */
  readonly idle?: Readonly<Record<string, IdleKeyword>>;
  readonly start: Action;
  readonly stop: Action;
  /** Throws `Refusal` for a wrong value. */
  argsFor?(options: ReadonlyMap<string, string>): Arguments;
  /** A table of one row that says whether it runs. */
  readonly status: Table;
  isRunning(row: Row): boolean;
}

function intervalIn(options: ReadonlyMap<string, string>, most: number, unit: string): number | undefined {
  const given = options.get('INTERVAL');
  if (given === undefined) return undefined;
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= most) return Number(given);
  throw new Refusal(`INTERVAL must be from 1 to ${most} ${unit}, not ${excerpt(given, 20)}.`);
}

export const TASKS: readonly InterfaceTask[] = [
  {
    id: 'DX',
    names: ['DEXAN'],
    keywords: ['IDEG'],
    start: startDexan,
    stop: stopDexan,
    argsFor(options) {
      const given = options.get('IDEG')?.toUpperCase();
      if (given !== undefined && given !== 'BEGN') throw new Refusal(`IDEG must be BEGN, not ${excerpt(given, 20)}.`);
      return { begin: given === 'BEGN' };
    },
    status: dexanStatus,
    isRunning: ({ running }) => running === true,
  },
  {
    id: 'MR',
    names: ['RTA', 'DATACOL'],
    keywords: [],
    // They size and tune Classic's buffers inside IMS. Here RTA counts from its start.
    idle: {
      IRTA: { form: /^ON$/i, expected: 'ON' },
      CMPAT: YES_OR_NO,
      BUFNO: { form: /^\d{1,5}$/, expected: 'a whole number' },
    },
    start: startRta,
    stop: stopRta,
    status: rtaStatus,
    isRunning: ({ running }) => running === true,
  },
  {
    id: 'H2',
    names: ['HISTORY', 'H2WLMGR'],
    keywords: [],
    idle: { OPTION: { form: MEMBER_NAME, expected: "a member's name" } },
    start: startHistory,
    stop: stopHistory,
    status: historyStatus,
    isRunning: ({ state }) => state === 'ACTIVE',
  },
  {
    id: 'OA',
    names: ['EVENTMGR', 'OBJECTS'],
    keywords: ['INTERVAL', 'DB2'],
    // It always counts by thread.
    idle: { THREAD: YES_OR_NO },
    start: model.startObjectCollector,
    stop: model.stopObjectCollector,
    argsFor: (options) => ({
      minutes: intervalIn(options, model.MOST_OBJECT_MINUTES, 'minutes') ?? model.USUAL_OBJECT_MINUTES,
    }),
    status: model.objectCollector,
    isRunning: ({ active }) => active === true,
  },
  {
    id: 'RC',
    names: ['RECORDER'],
    keywords: ['FILE', 'INTERVAL'],
    start: startRecording,
    stop: stopRecording,
    argsFor: (options) => ({ file: options.get('FILE'), intervalSeconds: intervalIn(options, 3600, 'seconds') }),
    status: recorderStatus,
    isRunning: ({ state }) => state !== 'OFF',
  },
];

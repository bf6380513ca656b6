import { Refusal } from '../../../base/errors.ts';
import { type Call, LineState } from '../../../classic/runtime/call.ts';
import {
  choiceSetting,
  numberSetting,
  type Setting,
  type Settings,
  textSetting,
} from '../../../classic/settings/settings.ts';
import * as model from '../../../model/db2/application-trace.ts';
import { threads } from '../../../model/db2/threads.ts';
import { namesIn } from '../../kit/operands/words.ts';
import { zoomedThread } from '../../kit/threads/plan-line.ts';
import { TraceState } from './chosen.ts';
import { instantOf } from './instants.ts';
import { requestCommand } from './request-command.ts';

function text(keyword: string, width: number, help: string): Setting<string> {
  return textSetting({ form: 'ATRQ', keyword, help, initial: '' }, width);
}

function yesOrNo(keyword: string, help: string, initial = 'Y'): Setting<boolean> {
  const choice = choiceSetting({ form: 'ATRQ', keyword, help, initial }, ['Y', 'N']);
  const spell = (typed: string): string => choice.spell(/^(yes|no)$/i.test(typed) ? typed.charAt(0) : typed);
  return { ...choice, spell, parse: (typed) => spell(typed) === 'Y' };
}

function number(keyword: string, initial: number, most: number, help: string): Setting<number> {
  return numberSetting(
    { form: 'ATRQ', keyword, help: `${help} From 1 to ${most}.`, initial: String(initial) },
    1,
    most,
  );
}

function names(keyword: string, help: string): Setting<string[]> {
  const parse = (typed: string): string[] => {
    const list = namesIn(typed);
    if (list.length <= model.MOST_NAMES && list.every(({ length }) => length <= 8)) return list;
    throw new Refusal(`${keyword} takes up to ${model.MOST_NAMES} names of up to 8 characters.`);
  };
  return { ...text(keyword, 44, help), parse, spell: (typed) => parse(typed).join(' ') };
}

const dsn = {
  ...text('DSN', 1024, "A trace file: a name in the engine's folder of traces, or on a private engine a path."),
  width: 60,
};
const plans = names('PLANNAME', 'Up to five plans, or ALL.');
const authids = names('AUTHID', 'Up to five authorization ids.');
const origins = {
  tsoUser: text('TSOUSER', 8, 'Only threads of this TSO user.'),
  jobName: text('JOBNAME', 8, 'Only threads of this batch job or utility.'),
  cicsTran: text('CICSTRAN', 8, 'Only threads of this CICS transaction.'),
  cicsConn: text('CICSCONN', 8, 'Only threads of this CICS region.'),
  psbName: text('PSBNAME', 8, 'Only threads of this IMS PSB.'),
  imsId: text('IMSID', 8, 'Only threads of this IMS system.'),
};
const classes = {
  staticSql: { ...yesOrNo('STATSQL', 'Keep the text of static SQL.'), aliases: ['STATICSQL'] },
  sqlData: yesOrNo('SQLDATA', 'Collect SQL statements.'),
  lockData: yesOrNo('LOCKDATA', 'Collect lock, claim and drain events.'),
  scanData: yesOrNo('SCANDATA', 'Collect scans and their I/O.'),
  threadData: yesOrNo('THRDDATA', 'Collect the start and end of threads, commits and rollbacks.'),
  connectData: yesOrNo('CONNDATA', 'Collect sorts.'),
};
const megabytes = number('MEMSIZE', 2, 4, 'The in-memory trace size limit, in MB.');
const minutes = number('TIME', 5, 60, 'The trace time limit, in minutes.');
const flush = number('FLUSH', 300, 300, 'Seconds between file writes.');
const mode = choiceSetting(
  {
    form: 'ATRQ',
    keyword: 'MODE',
    help: 'APPEND keeps what the file holds, and REUSE discards it.',
    initial: 'APPEND',
  },
  ['APPEND', 'REUSE'],
);
const size = number('SIZE', 4, model.MOST_FILE_MEGABYTES, 'The file size limit, in MB.');
const system = text('DB2ID', 8, 'Refuse a trace of any other subsystem.');

function dateAndTime(prefix: string, what: string): [Setting<string>, Setting<string>] {
  return [
    text(`${prefix}DATE`, 10, `The date ${what}: mm/dd/yyyy, dd.mm.yyyy or yyyy-mm-dd; today if it is blank.`),
    text(`${prefix}TIME`, 8, `The time ${what}: hh:mm or hh:mm:ss.`),
  ];
}
const deferred = dateAndTime('ST', 'at which a deferred trace starts');
const from = dateAndTime('START', 'of the first unit of work to show');
const to = dateAndTime('END', 'of the last unit of work to show');

function criteriaIn(values: Settings): model.TraceCriteria {
  const origin = (id: keyof typeof origins): string => values.get(origins[id]).toUpperCase();
  return {
    plans: values.get(plans),
    authids: values.get(authids),
    tsoUser: origin('tsoUser'),
    jobName: origin('jobName'),
    cicsTran: origin('cicsTran'),
    cicsConn: origin('cicsConn'),
    psbName: origin('psbName'),
    imsId: origin('imsId'),
  };
}

const prefilled = new LineState(() => false);

async function fillInFor(call: Call, thread: { id: string; name: string }, values: Settings): Promise<void> {
  const { rows } = await call.read(threads, { where: { id: thread.id }, fields: ['authid'] });
  prefilled.set(call.entry, true);
  values.restore(new Map());
  values.set(plans, thread.name);
  values.set(authids, rows[0]?.authid ?? '');
}

export const requestCommands = [
  requestCommand({
    name: 'ATRQ',
    help: 'Starts an application trace, in memory or to a file, now or later.',
    action: model.startApplicationTrace,
    wide: [plans, authids, dsn],
    narrow: [...Object.values(origins), ...Object.values(classes), minutes, megabytes, flush, mode, ...deferred],
    ignored: [
      yesOrNo('SMF', 'Write to SMF too.', 'N'),
      yesOrNo('GTF', 'Write to GTF too.', 'N'),
      yesOrNo('HOSTVARS', 'Collect host variables.', 'N'),
    ],
    required: plans,
    confirmation: (values) =>
      `START the trace${values.text(dsn) && values.get(mode) === 'REUSE' ? ', and discard what the file holds' : ''}`,
    argumentsOf: (values, call) => ({
      ...criteriaIn(values),
      staticSql: values.get(classes.staticSql),
      sqlData: values.get(classes.sqlData),
      lockData: values.get(classes.lockData),
      scanData: values.get(classes.scanData),
      threadData: values.get(classes.threadData),
      connectData: values.get(classes.connectData),
      dsn: values.get(dsn),
      reuse: values.get(mode) === 'REUSE',
      megabytes: values.get(megabytes),
      minutes: values.get(minutes),
      flushSeconds: values.get(flush),
      startMs: instantOf(call, values, deferred),
    }),
    prefill(call, values) {
      const thread = zoomedThread(call);
      return thread && !prefilled.of(call.entry) ? fillInFor(call, thread, values) : undefined;
    },
  }),
  requestCommand({
    name: 'ATRD',
    help: 'Selects a trace file to view, or the part of it that matches.',
    action: model.openTraceFile,
    wide: [dsn, plans, authids],
    narrow: [...Object.values(origins), ...from, system, ...to],
    ignored: [
      text('MVSID', 8, 'The z/OS system.'),
      classes.staticSql,
      yesOrNo('HOSTVARS', 'Show host variables.', 'N'),
    ],
    required: dsn,
    confirmation: () => 'SELECT this file',
    argumentsOf(values, call) {
      const range = { fromMs: instantOf(call, values, from, 'first'), toMs: instantOf(call, values, to, 'last') };
      call.session.state(TraceState).file = values.get(dsn);
      return { ...criteriaIn(values), dsn: values.get(dsn), system: values.get(system), ...range };
    },
  }),
  requestCommand({
    name: 'LDSC',
    help: 'Creates an empty trace file of a given size. Without one, a trace creates its own of 4 MB.',
    action: model.createTraceFile,
    wide: [dsn],
    narrow: [size],
    ignored: [text('VOLUME', 6, 'The volume for the file.')],
    required: dsn,
    confirmation: () => 'CREATE this file',
    argumentsOf: (values) => ({ dsn: values.get(dsn), megabytes: values.get(size) }),
  }),
];

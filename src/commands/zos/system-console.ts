import { Refusal } from '../../base/errors.ts';
import { wrap } from '../../classic/display/cells.ts';
import { formatTime } from '../../classic/display/times.ts';
import type { Command } from '../../classic/language/command.ts';
import { dropOldOutput } from '../../classic/language/operands.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { varyPath } from '../../model/common/simulation.ts';
import { cancelJob, replyToMount, setCicsLimit } from '../../model/db2/actions.ts';
import { subsystem } from '../../model/db2/subsystem.ts';
import { JOB_CONNECTIONS, threads } from '../../model/db2/threads.ts';
import { stopRegions } from '../../model/ims/actions.ts';
import { consoleMessages } from '../../model/zos/machine.ts';
import { runDb2Command } from '../db2/console/console.ts';
import { GROUPS, immediate, minor } from '../kit/groups.ts';
import { issue } from '../kit/layout/issue.ts';
import { isOwnListRearranged, ownList } from '../kit/table/own-list.ts';
import { sendInterfaceCommand } from '../session/access/interface.ts';

const group = GROUPS.actions;
const DEFAULT_LINES = 10;

/** A LINE without a number shows as many as its CONS asks for. */
function linesWanted({ operands, command, major }: Call): number {
  if (operands === '') return command?.kind === 'minor' && major ? linesWanted(major) : DEFAULT_LINES;
  if (/^\d{1,2}$/.test(operands) && Number(operands) > 0) return Number(operands);
  throw new Refusal(`${command?.name} takes a number of messages from 1 to 99, not "${operands}".`);
}

const MESSAGE_FIELDS = ['time', 'system', 'id', 'text'];

/** The latest messages, oldest first, as a console has them. */
async function showMessages(call: Call, system?: string): Promise<void> {
  const most = linesWanted(call);
  const { rows } = await call.read(consoleMessages, {
    where: system === undefined ? {} : { system },
    sort: ['-number'],
    limit: isOwnListRearranged(call, consoleMessages.fields, MESSAGE_FIELDS) ? undefined : most,
  });
  const { items, isSorted, summary } = ownList(call, consoleMessages.fields, rows, (row) => row, MESSAGE_FIELDS);
  const messages = isSorted ? items.slice(0, most) : items.slice(0, most).reverse();
  call.report(MESSAGE_FIELDS, messages, summary);
  for (const { time, system: from, id, text } of messages) {
    const stamp = `${formatTime(time ?? 0, call.session.status)} ${system === undefined ? `${from?.padEnd(4)} ` : ''}`;
    for (const [index, line] of wrap(`${id} ${text}`, call.width - stamp.length).entries()) {
      call.write([{ text: index === 0 ? stamp : ' '.repeat(stamp.length), style: 'label' }, { text: line }]);
    }
  }
  if (rows.length === 0) call.allClear('There have been no messages.');
}

/** Whether a job name is for Db2 to cancel. Any other is taken as an IMS region, if the source has IMS. */
async function isDb2Job(call: Call, jobName: string): Promise<boolean> {
  const { actions } = call.session.connection.description;
  if (!actions.includes(cancelJob.name)) return false;
  if (!actions.includes(stopRegions.name)) return true;
  const { rows } = await call.read(threads, { where: { jobName }, fields: ['connection'], limit: 1 });
  return rows.some(({ connection }) => JOB_CONNECTIONS.includes(connection ?? ''));
}

async function cancel(call: Call, name: string): Promise<readonly string[]> {
  return (await isDb2Job(call, name.toUpperCase()))
    ? call.act(cancelJob, { job: name })
    : call.act(stopRegions, { names: [name], manner: 'CANCEL' });
}

const SYSTEM_COMMANDS: readonly { usage: string; form: RegExp; run(call: Call, ...parts: string[]): Promise<void> }[] =
  [
    {
      usage: 'VARY PATH(volume),ONLINE brings back a failed path.',
      form: /^V(?:ARY)?\s+PATH\s*\(\s*(\w+)\s*\)\s*,\s*ONLINE$/i,
      run: (call, volume = '') => issue(call, call.act(varyPath, { volume })),
    },
    {
      usage: 'CANCEL jobname ends an IMS region, or a Db2 batch, TSO or utility job, at once.',
      form: /^C(?:ANCEL)?\s+([\w@#$]+)$/i,
      run: (call, name = '') => issue(call, cancel(call, name)),
    },
    {
      usage: "REPLY nn,Y (or R nn,Y) answers the archive log's tape mount request; CONS shows its number.",
      form: /^R(?:EPLY)?\s+(\d{1,4})\s*,\s*(?:Y|'Y')$/i,
      run: (call, reply = '') => issue(call, call.act(replyToMount, { reply: Number(reply) })),
    },
    {
      usage: "F region,DSNC MODIFY TRAN entry n sets the thread limit of a CICS region's entry or POOL.",
      form: /^(?:F|MODIFY)\s+(\S+),DSNC\s+MODI(?:FY?)?\s+TRAN(?:S|SACTION)?\s+(\S+)\s+(\d+)$/i,
      run: (call, region = '', entry = '', limit = '') =>
        issue(call, call.act(setCicsLimit, { region, entry, threads: Number(limit) })),
    },
    {
      usage: "F INFOLINE,command gives the monitor's engine an interface command, such as DISPLAY.",
      form: /^((?:F|MODIFY)\s+\S+,(?!DSNC).*)$/i,
      run: (call, line = '') => sendInterfaceCommand(call, line),
    },
    {
      usage: '-command gives Db2 a command, as DCMD does.',
      form: /^(-.+)$/,
      run: (call, line = '') => runDb2Command(call, line),
    },
  ];

export const systemConsole: readonly Command[] = [
  immediate('actions', {
    name: 'OCMD',
    labels: '-',
    usage: 'OCMD command',
    help: 'Issues a system console command. It runs once and becomes a comment.',
    more: SYSTEM_COMMANDS.map(({ usage }) => usage),
    // Commands passed to Db2 or the engine keep the security level of DCMD or .IFC.
    acts: [varyPath, stopRegions, cancelJob, replyToMount, setCicsLimit],
    actionsOptional: true,
    async run(call) {
      for (const { form, run } of SYSTEM_COMMANDS) {
        const parts = form.exec(call.operands);
        if (parts) return run(call, ...parts.slice(1));
      }
      for (const { usage } of SYSTEM_COMMANDS) call.paragraph(usage, 'comment');
      if (call.operands !== '')
        throw new Refusal(`The console takes only these commands. It does not take "${call.operands}".`);
    },
  }),
  {
    name: 'CONS',
    kind: 'major',
    group,
    usage: 'CONS[nn]',
    help: 'Shows the last nn messages of all systems: timeouts, deadlocks, abends and command responses.',
    more: ['With the minor LINE below it, that shows them instead.'],
    reads: [consoleMessages],
    async run(call) {
      const next = call.entries[call.entries.indexOf(call.entry) + 1];
      if (/^\s*line/i.test(next?.text ?? '')) {
        dropOldOutput(call);
        linesWanted(call);
      } else await showMessages(call);
    },
  },
  minor('actions', {
    name: 'LINE',
    majors: ['CONS'],
    usage: 'line[nn]',
    help: 'Shows the last nn messages on the system console.',
    reads: [consoleMessages],
    run: (call) => showMessages(call),
  }),
  immediate('actions', {
    name: 'DCNS',
    usage: 'DCNS[nn]',
    help: 'Shows the last nn Db2 and IRLM messages.',
    reads: [consoleMessages, subsystem],
    run(call) {
      const db2 = call.session.connection.description.systems.find(({ kind }) => kind === 'db2');
      if (!db2) throw new Refusal('DCNS is for Db2, which this source does not have.');
      return showMessages(call, db2.id);
    },
  }),
];

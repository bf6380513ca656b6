import { Refusal } from '../../../base/errors.ts';
import { type Line, outputLine } from '../../../classic/display/styled.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { textSetting } from '../../../classic/settings/settings.ts';
import { type Exception, subjectOfTrip, type Trip, textOfTrip } from '../../../model/exception.ts';
import { labelOf } from '../../../model/field.ts';
import { profileOf } from '../../../model/registry.ts';
import { MAX_ROWS } from '../../../model/service.ts';
import type { SystemKind } from '../../../model/source.ts';
import { immediate } from '../../kit/groups.ts';
import { analyse, MAX_TRIPS } from './analysis.ts';
import { exceptionNamed, exceptionsFor, groupOf, groupsOf, kindsOf, kindWithGroup } from './catalogue.ts';
import { messageLines, regionsFor } from './messages.ts';
import { groupCode, optionsOf } from './options.ts';
import type { TrippedException } from './records.ts';
import { takesRules } from './thread-rules.ts';

/** The subjects of one exception that are listed. */
const MOST_LISTED = 10;
const REPORTED = ['name', 'group', 'subject', 'value', 'threshold', 'text', 'test'];

const allClear = textSetting(
  {
    form: 'XTXT',
    keyword: 'TEXT',
    help: 'What is shown when no exception trips.',
    initial: '==> *** NO EXCEPTIONS TRIPPED ON THIS CYCLE *** <==',
  },
  60,
);

function threadHeading(exception: Exception, { row }: Trip): string {
  const { table, subject = [] } = exception;
  return subject
    .map((id) => `${(table.fields[id] ? labelOf(table.fields[id]) : id).toUpperCase()}=${row[id] ?? ''}`)
    .join('  ');
}

/** The messages of one group. Those of a thread stand together below its names. */
function groupLines(call: Call, findings: readonly TrippedException[]): Line[] {
  const general: Line[] = [];
  const byThread = new Map<unknown, Line[]>();
  const rest: Line[] = [];
  for (const { exception, state, trips } of findings) {
    for (const trip of trips.slice(0, MOST_LISTED)) {
      const lines = messageLines(call, exception, trip, state === 'TEST');
      const id = takesRules(exception) && exception.zoom ? trip.row[exception.zoom.id] : undefined;
      if (id === undefined) general.push(...lines);
      else {
        const regions = regionsFor(call.session, exception, trip);
        const heading = outputLine([{ text: `     ${threadHeading(exception, trip)}`, style: 'heading' }], { regions });
        byThread.set(id, [...(byThread.get(id) ?? [heading]), ...lines]);
      }
    }
    const more = `${trips.length - MOST_LISTED}${trips.length === call.rowsWanted(MAX_TRIPS) ? ' or more' : ''}`;
    if (trips.length > MOST_LISTED)
      rest.push(outputLine([{ text: `${exception.name} trips for ${more} others too.`, style: 'comment' }]));
  }
  return [...general, ...[...byThread.values()].flat(), ...rest];
}

async function showExceptions(call: Call, kind: SystemKind, title: string, only?: string): Promise<void> {
  const { session } = call;
  const exceptions = exceptionsFor(session, kind).filter(
    (exception) => only === undefined || groupOf(session, exception) === only,
  );
  const findings = (await analyse(call, exceptions)).filter(({ state }) => state !== 'NDSP');
  call.report(
    REPORTED,
    findings.flatMap(({ exception, state, trips }) =>
      trips.map((trip) => ({
        name: exception.name,
        group: groupOf(session, exception),
        subject: subjectOfTrip(exception, trip),
        value: trip.value,
        threshold: exception.limit ? session.settings.get(optionsOf(exception).threshold) : null,
        text: textOfTrip(exception, trip),
        test: state === 'TEST',
      })),
    ),
  );
  call.truncated ||= findings.some(({ trips }) => trips.length === MAX_ROWS);
  call.beside(`   ${title}`, 'heading');
  const names = groupsOf(session, kind);
  const lines = [
    ...new Set([...names.keys(), ...findings.map(({ exception }) => groupOf(session, exception))]),
  ].flatMap((code) => {
    const own = groupLines(
      call,
      findings.filter(({ exception }) => groupOf(session, exception) === code),
    );
    const heading = `===== ${names.get(code) ?? 'OTHER'} EXCEPTIONS `.padEnd(Math.min(call.width, 100), '=');
    return own.length > 0 ? [outputLine([{ text: heading, style: 'rule' }]), ...own] : [];
  });
  const room = call.label === 'L' || only !== undefined ? lines.length : session.rows - 3;
  call.output.push(...lines.slice(0, room));
  if (lines.length > room) call.paragraph(`There are more: put L in column 1 to see them all.`, 'warning');
  if (exceptions.length === 0) call.comment('There are no exceptions to check here.');
  else if (lines.length === 0) call.allClear(session.settings.get(allClear), 'good');
}

const ABOUT_MESSAGES = [
  'On a message, PF10 or PF1 gives advice and PF11 zooms to what tripped it. XACB changes an exception, and XSUM shows how often each has tripped.',
  'With L in column 1 it may fill the whole logical screen, and without it one physical screen.',
];

function analysisOf(name: string, what: string): Command {
  return immediate('exceptions', {
    name,
    labels: 'L',
    usage: `[L]${name}`,
    help: `Checks the exceptions of ${what}, and shows those that trip.`,
    more: ABOUT_MESSAGES,
    run(call) {
      const kind = kindsOf(call.session).find((candidate) => profileOf(candidate).exceptionCommand === name);
      if (!kind) throw new Refusal(`${name} is for ${what}, which this source does not have.`);
      return showExceptions(call, kind, 'Exception Analysis');
    },
  });
}

export const displayCommands = [
  analysisOf('EXSY', 'Db2, PostgreSQL or another database'),
  analysisOf('XIMS', 'IMS'),
  immediate('exceptions', {
    name: 'XATT',
    ours: true,
    labels: 'L',
    usage: '[L]XATT',
    help: 'Checks the exceptions of the attached system: IMS from Db2, and Db2 from IMS.',
    more: ABOUT_MESSAGES,
    run(call) {
      const { system, connection } = call.session;
      const attached = connection.description.systems.find(({ kind }) => kind !== system.kind);
      if (attached) return showExceptions(call, attached.kind, `Exception Analysis: the attached ${attached.id}`);
      call.beside('   No other system is attached.', 'comment');
      return undefined;
    },
  }),
  immediate('exceptions', {
    name: 'XGRP',
    labels: 'L',
    usage: 'XGRPcc',
    help: 'Checks the exceptions of group cc, and shows those that trip. GDFN lists the groups.',
    run(call) {
      if (call.operands === '') throw new Refusal('XGRP needs a group, as in XGRPTH. GDFN lists them.');
      const code = groupCode(call.operands);
      const kind = kindWithGroup(call.session, code);
      return showExceptions(call, kind, `Exception Analysis: ${groupsOf(call.session, kind).get(code)}`, code);
    },
  }),
  immediate('exceptions', {
    name: 'XTXT',
    usage: "XTXT ['text']",
    help: 'Shows or sets the line, of up to 60 characters, that appears when no exception trips.',
    run(call) {
      const { settings } = call.session;
      const [, text] = /^'(.*)'$/.exec(call.operands) ?? [];
      if (call.operands !== '' && text === undefined) throw new Refusal('Put the text between apostrophes.');
      if (text !== undefined) settings.set(allClear, text.replaceAll("''", "'"));
      call.paragraph(`'${settings.get(allClear)}'`);
    },
  }),
  immediate('exceptions', {
    name: 'XADV',
    ours: true,
    usage: 'XADV name',
    help: 'Says what an exception means and what to do about it, and runs the commands that show more.',
    async run(call) {
      const { session } = call;
      if (call.operands === '') throw new Refusal('XADV needs the name of an exception. XSUM lists them.');
      const exception = exceptionNamed(session, call.operands);
      const shown = call.include(exception.see.filter((line) => session.commandsIn([line]).length > 0));
      const threshold = session.settings.text(optionsOf(exception).threshold);
      call.paragraph(`${exception.help}${exception.limit ? ` The threshold is ${threshold}.` : ''}`);
      call.write();
      call.paragraph(exception.advice, 'heading');
      call.write();
      call.output.push(...(await shown));
    },
  }),
];

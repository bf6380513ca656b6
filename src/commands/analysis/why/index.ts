import { Refusal } from '../../../base/errors.ts';
import { wrap } from '../../../classic/display/cells.ts';
import type { Style, Subject } from '../../../classic/display/styled.ts';
import type { Command, Feature } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { GROUPS } from '../../kit/groups.ts';
import type { Finding } from './diagnosis.ts';
import { culpritsOf, harmLines, usableCure } from './explanation.ts';
import type { WaitGraph } from './graph.ts';
import { time } from './text.ts';
import { judge, responsesOf, type Verdict } from './verdict.ts';

const MOST_SHOWN = 5;
const INDENT = 7;
const FIELDS = ['cause', 'subject', 'share', 'delayed', 'headline', 'see', 'cure', 'thread', 'kind', 'advice'];
const STYLES: Readonly<Record<Verdict, Style>> = {
  trouble: 'critical',
  risk: 'warning',
  unknown: 'warning',
  healthy: 'good',
};
const ALL_CLEAR = 'Nothing is wrong: no lock, queue or resource is holding work up.';
const UNKNOWN = 'Whether anything is wrong is not known.';

function writeFinding(call: Call, finding: Finding, namesWork: boolean): void {
  const { cause, subject, share, kind, headline, links, evidence = [], see } = finding;
  const item = (lead: string, text: string, style?: Style, zoom: Subject | undefined = finding.zoom): void => {
    const regions = zoom ? [{ from: 0, to: call.session.columns, zoom }] : [];
    for (const [index, line] of (lead.endsWith('%') ? [text] : wrap(text, call.width - INDENT)).entries()) {
      const margin = (index === 0 ? lead : '').padStart(INDENT - 1).padEnd(INDENT);
      call.write(
        [
          { text: margin, style: share >= 50 && style === 'critical' ? style : 'label' },
          { text: line, style },
        ],
        { regions },
      );
    }
  };
  if (call.output.length > 0) call.write();
  item(
    kind === 'risk' ? 'Risk' : `${share < 1 ? '<1' : share.toFixed(0)}%`,
    `${cause.toUpperCase()}  ${subject}`,
    share >= 50 ? 'critical' : 'warning',
  );
  item('', headline, 'title');
  if (namesWork) item('Slows:', [...new Set(finding.harms.map(({ work }) => work.name))].join(' '));
  for (const { text, zoom } of links) item('->', text, undefined, zoom);
  for (const line of evidence) item('-', line);
  const { command, advice } = usableCure(finding.cure, call.session.connection.description);
  item('Cure:', command ?? advice, command ? 'title' : undefined);
  if (command) item('', advice);
  item('See:', see);
}

function report(call: Call, findings: readonly Finding[], graph: WaitGraph, verdict: Verdict): void {
  const rows = findings.map((finding) => {
    const { cause, subject, share, delayed, headline, see, kind, zoom, links, evidence = [] } = finding;
    const { command, advice } = usableCure(finding.cure, call.session.connection.description);
    return {
      ...{ cause, subject, share, delayed, headline, see, cure: command ?? advice, kind, advice },
      thread: zoom?.kind === 'THREAD' ? zoom.id : null,
      culprits: culpritsOf(finding),
      evidence: [...harmLines(finding.harms, graph), ...links.map(({ text }) => text), ...evidence],
    };
  });
  call.report([...FIELDS, 'culprits', 'evidence'], rows, { verdict });
}

const whyCommand: Command = {
  name: 'WHY',
  kind: 'immediate',
  group: GROUPS.exceptions,
  ours: true,
  usage: 'WHY [BRIEF]',
  help: 'Says what is holding work up, the most important cause first, with the harm, the chain of waits and the cure.',
  more: [
    "It compares the time of each transaction, plan and job with its baseline, and follows the added time from waiter to holder until it reaches a root. A cause's percentage is its part of all the added response time. A risk is something that will run out.",
    'The causes are LOCK, REGIONS, THREADS, POOL, LOAD, CPU, IO, BUFFERPOOL, PAGING, REMOTE, STOPPED and WAIT; PostgreSQL adds INDEX, STATEMENT, STANDBY, CLIENT and its risks. Zoom on a link of the chain to reach its panel. A cure that is a command can be typed on the top line. BRIEF gives one line.',
  ],
  async run(call) {
    const isBrief = call.operands.trim().toUpperCase() === 'BRIEF';
    if (!isBrief && call.operands.trim() !== '')
      throw new Refusal(`WHY takes BRIEF or nothing, not ${call.operands.trim()}.`);
    const { findings, graph, verdict, concerns } = await judge(call);
    call.inconclusive = verdict === 'unknown';
    report(call, findings, graph, verdict);
    if (isBrief) {
      const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : '';
      const text = findings[0]?.headline ?? (verdict === 'unknown' ? UNKNOWN : (concerns[0] ?? ALL_CLEAR));
      const zoom = { kind: 'COMMAND', id: 'WHY', name: 'WHY' };
      call.write([{ text: `${verdict.toUpperCase()}  `, style: STYLES[verdict] }, { text: text + more }], {
        regions: [{ from: 0, to: call.session.columns, zoom }],
      });
      return;
    }
    const all = graph.facts.rows(responsesOf(call)).find(({ scope }) => scope === 'SYSTEM');
    if (all?.count && verdict !== 'trouble')
      call.paragraph(
        `Mean response time in RTA, last 30 to 60 s: ${time(all.r0 ?? 0)}${all.usualR0 ? ` (${time(all.usualR0)} earlier)` : ''}.`,
      );
    if (verdict === 'healthy' && concerns.length === 0) call.allClear(ALL_CLEAR, 'good');
    if (verdict === 'unknown') call.paragraph(UNKNOWN, 'warning');
    for (const text of concerns) call.paragraph(text, 'warning');
    const harms = [...new Set(findings.flatMap((finding) => finding.harms))].sort((a, b) => b.total - a.total);
    for (const text of harmLines(harms, graph)) call.paragraph(text, 'warning');
    for (const finding of findings.slice(0, MOST_SHOWN))
      writeFinding(call, finding, findings.length > 1 && finding.kind === 'delay');
    if (findings.length > MOST_SHOWN)
      call.leaveOut(`${findings.length - MOST_SHOWN} smaller causes are not shown.`, true);
  },
};

export const why: Feature = { commands: [whyCommand] };

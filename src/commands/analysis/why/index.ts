import { plural } from '../../../base/plural.ts';
import { largest, sumOf } from '../../../base/totals.ts';
import { wrap } from '../../../classic/display/cells.ts';
import type { LineRegion, Style } from '../../../classic/display/styled.ts';
import type { Command, Feature } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { GROUPS } from '../../kit/groups.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { refuseOperands } from '../../kit/operands/words.ts';
import { diagnose } from './diagnosis.ts';
import type { Facts } from './facts.ts';
import type { Finding } from './findings.ts';
import { concernsIn, gatherEnough, tooFewSamples } from './verdict.ts';

const MOST_SHOWN = 5;
const MOST_EVIDENCE = 6;
const INDENT = 6;

type Response = Facts['responses'][number];

function againstUsual({ r0, usualR0 }: Response): string {
  return `${shortDuration(r0 ?? 0)}${usualR0 ? ` (${shortDuration(usualR0)} earlier)` : ''}`;
}

/** Work that is stuck has no response time yet, so its queue is given too. */
function writeResponseTime(call: Call, { responses, transactions }: Facts, isWell: boolean): void {
  const all = responses.find(({ scope }) => scope === 'SYSTEM');
  if (!all?.count) return;
  const worst = largest(
    responses.filter(
      ({ scope, count, r0, usualR0 }) => scope === 'TRAN' && count && usualR0 && (r0 ?? 0) > 2 * usualR0,
    ),
    ({ r0, usualR0 }) => (r0 ?? 0) - (usualR0 ?? 0),
  );
  const queued = isWell ? 0 : sumOf(transactions, (transaction) => transaction.queued);
  const ofWorst = worst && worst.count !== all.count ? `; for ${worst.group}, ${againstUsual(worst)}` : '';
  const waiting = queued > 0 ? ` The input queue has ${plural(queued, 'message')}.` : '';
  call.paragraph(`Mean response time, last 30 to 60 s: ${againstUsual(all)}${ofWorst}.${waiting}`);
}

function writeFinding(
  call: Call,
  { cause, subject, share, headline, evidence, see, cure, zoom }: Finding & { share: number },
): void {
  const regions: LineRegion[] = zoom ? [{ from: 0, to: call.session.columns, zoom }] : [];
  const item = (lead: string, text: string, style?: Style): void => {
    for (const [index, line] of wrap(text, call.width - INDENT).entries()) {
      const margin = (index === 0 ? lead : '').padStart(INDENT - 1).padEnd(INDENT);
      call.write(
        [
          { text: margin, style: 'label' },
          { text: line, style },
        ],
        { regions },
      );
    }
  };
  const style = share >= 50 ? 'critical' : 'warning';
  if (call.output.length > 0) call.write();
  call.write(
    [
      { text: `${share.toFixed(0).padStart(4)}% ${cause.toUpperCase()}  ${subject}`, style },
      {
        text: `  (${share > 99.5 ? 'all' : share > 50 ? 'most' : 'part'} of the added response time)`,
        style: 'comment',
      },
    ],
    { regions },
  );
  item('', headline, 'title');
  for (const line of evidence.slice(0, MOST_EVIDENCE)) item('-', line);
  item('See:', see);
  item('Cure:', cure);
}

const whyCommand: Command = {
  name: 'WHY',
  kind: 'immediate',
  group: GROUPS.exceptions,
  ours: true,
  help: 'Says what is holding work up, the most important cause first, with the evidence and the cure.',
  more: [
    "It follows each wait to its root: messages queued for regions that wait for a lock count against the holder of that lock. A cause's percentage is its part of all the work that is being held up, and so of the added response time.",
    'The causes are LOCK, REGIONS, CPU, IO, STOPPED, BUFFERPOOL, PAGING, THREADS, POOL and, on PostgreSQL, WAIT. Zoom on a cause to reach its thread, region or transaction. A cure that is a command can be typed on the top line.',
  ],
  async run(call) {
    refuseOperands(call);
    const facts = await gatherEnough(call);
    const findings = diagnose(facts);
    const concerns = concernsIn(call, facts);
    if (findings.length === 0) call.couldNotCheck(...tooFewSamples(facts));
    const verdict =
      findings.length > 0
        ? 'trouble'
        : call.notChecked.length > 0
          ? 'unknown'
          : concerns.length > 0
            ? 'risk'
            : 'healthy';
    call.inconclusive = verdict === 'unknown';
    call.report(
      ['cause', 'subject', 'share', 'delayed', 'headline', 'see', 'cure', 'thread'],
      findings.map(({ cause, subject, share, delayed, headline, see, cure, zoom }) => ({
        ...{ cause, subject, share, delayed, headline, see, cure },
        thread: zoom?.kind === 'THREAD' ? zoom.id : null,
      })),
      { verdict },
    );
    writeResponseTime(call, facts, findings.length === 0);
    if (verdict === 'healthy')
      call.allClear('Nothing is wrong: no lock, queue or resource is holding work up.', 'good');
    if (verdict === 'unknown') call.paragraph('Whether anything is wrong is not known.', 'warning');
    if (findings.length === 0) for (const text of concerns) call.paragraph(text, 'warning');
    for (const finding of findings.slice(0, MOST_SHOWN)) writeFinding(call, finding);
    if (findings.length > MOST_SHOWN)
      call.paragraph(`${findings.length - MOST_SHOWN} smaller causes are not shown.`, 'comment');
  },
};

export const why: Feature = { commands: [whyCommand] };

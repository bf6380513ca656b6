import { Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { groupedBy, mostOf, sumOf } from '../../../base/totals.ts';
import { COARSE_TREND, FINE_TREND, rtaMinutes, rtaThresholds, rtaTrend } from '../../../model/common/rta.ts';
import { SYSTEM } from '../../../model/common/work-groups.ts';
import type { FieldId, RowOf } from '../../../model/table.ts';
import { major } from '../../kit/groups.ts';
import { answer } from '../../kit/layout/answers.ts';
import { shortDuration } from '../../kit/layout/values.ts';
import { SELECTION_USAGE, selectionOf, titleOf, type WorkSelection } from '../../kit/operands/work-selection.ts';
import { linesInSubpanel } from '../../workspaces/subpanel.ts';
import { frameOf, MAX_LINES, type PlotPoint, SHORTEST_AXIS_MS, spanOf, writePlot } from '../plots/plot.ts';
import { conditionsFor, SELECTING, VIEW_TABLES, viewOf } from './view.ts';

type GraphStep = RowOf<typeof rtaTrend>;

const MEASURES = {
  I: 'inputQueue',
  PI: 'programInputQueue',
  P: 'processing',
  O: 'outputQueue',
  R0: 'r0',
  R1: 'r1',
  P50: 'r0p50',
  P95: 'r0p95',
  P99: 'r0p99',
  MAX: 'r0max',
} as const satisfies Record<string, FieldId<typeof rtaTrend>>;
type Measure = (typeof MEASURES)[keyof typeof MEASURES];

function measuresIn({ words }: WorkSelection): Measure[] {
  const measures = words.map((word) => {
    const measure = Object.entries(MEASURES).find(([name]) => name === word.toUpperCase())?.[1];
    if (!measure) throw new Refusal(`GRSP draws ${Object.keys(MEASURES).join(' ')}, not "${excerpt(word, 20)}".`);
    return measure;
  });
  if (new Set(measures).size > MAX_LINES) throw new Refusal(`A plot has ${MAX_LINES} lines at most.`);
  return [...new Set(measures)];
}

/** A step in which nothing ended has no row, and breaks the line. */
function pointsOf(steps: readonly GraphStep[], measure: Measure, stepMs: number, nowMs: number): PlotPoint[] {
  return steps.flatMap((step, index) => {
    const timeMs = step.time ?? 0;
    const point = { timeMs, value: step[measure] ?? null };
    const next = steps[index + 1]?.time ?? nowMs - (nowMs % stepMs) + stepMs;
    return next - timeMs > stepMs ? [point, { timeMs: timeMs + stepMs, value: null }] : point;
  });
}

/** The steps of each group or transaction, the slowest first. */
function byName(steps: readonly GraphStep[]): [string, GraphStep[]][] {
  const named = groupedBy(steps, ({ group }) => group ?? '');
  const worst = (own: readonly GraphStep[]): number => mostOf(own, ({ r0 }) => r0);
  return [...named].sort(([, a], [, b]) => worst(b) - worst(a));
}

export const grsp = major('rta', {
  name: 'GRSP',
  help: 'A graph of response time over the last 10 minutes, or up to an hour.',
  usage: `GRSP${SELECTION_USAGE} [I PI P O R0 R1 P50 P95 P99 MAX] [FOR=10m] [ROWS=n] [TITLE="text"]`,
  more: [
    'It draws the mean R0 and its 95th percentile for all work, unless you name other measures. GRP=* draws each group, and a TRAN= with wildcards each transaction, the slowest first.',
    SELECTING,
    'Up to FOR=10m a point is 10 seconds, and up to FOR=1h a minute. A gap means that no transaction completed, or that RTA was stopped. The dashed line is the threshold.',
  ],
  reads: [rtaTrend, rtaMinutes, rtaThresholds, ...VIEW_TABLES],
  async run(call) {
    const asked = selectionOf(call, call.operands, { keywords: ['FOR', 'ROWS', 'TITLE'], words: true });
    const named = measuresIn(asked);
    const frame = frameOf(call, asked.keywords);
    const seconds = spanOf(asked.keywords.get('FOR') ?? '10m', COARSE_TREND.keptSeconds, '1h');
    const [table, { stepSeconds }] =
      seconds > FINE_TREND.keptSeconds ? [rtaMinutes, COARSE_TREND] : [rtaTrend, FINE_TREND];
    const selection = asked.transaction === undefined ? { ...asked, group: asked.group ?? SYSTEM } : asked;
    const reading = call.read(table, {
      where: conditionsFor(selection),
      fields: ['time', 'scope', 'group', 'number', 'count', 'failed', ...Object.values(MEASURES)],
    });
    const eachGroup = selection.group === '*';
    const [view, thresholds] = await Promise.all([
      viewOf(call, eachGroup ? { ...selection, group: undefined } : selection, reading),
      call.read(rtaThresholds),
    ]);

    const toMs = call.session.status.timeMs;
    const fromMs = toMs - seconds * 1000;
    // A group that has been replaced may have had the same number under another name.
    const steps = view.rows.filter(({ time, group }) => (time ?? 0) >= fromMs && group === (view.group?.name ?? group));
    const scopes = byName(steps);
    const usual: Measure[] = scopes.length === 1 && view.status.detailed ? ['r0', 'r0p95'] : ['r0'];
    const measures = named.length > 0 ? named : usual;
    const drawn = scopes.slice(0, Math.floor(MAX_LINES / measures.length));
    call.report(['time', 'group', 'count', ...Object.values(MEASURES), 'failed'], steps);
    const title = titleOf(view.group, selection.transaction) ?? (eachGroup ? 'Each group' : 'All work');
    // A dashboard and a subpanel have a title of their own, and no line to spare.
    if (frame.title === undefined && linesInSubpanel(call) === undefined)
      answer(call, `${title}, a point for every ${stepSeconds} seconds`);
    const [first] = steps;
    if (!first) return call.comment('No such transaction has ended in this time.');

    const own = thresholds.rows.find(
      ({ scope, group }) => scopes.length === 1 && scope === first.scope && group === first.group?.toUpperCase(),
    );
    const series = drawn.flatMap(([name, own]) =>
      measures.map((measure) => ({
        name: `${scopes.length > 1 ? `${name} ` : ''}${table.fields[measure].heading}`,
        points: pointsOf(own, measure, stepSeconds * 1000, toMs),
      })),
    );
    const limit = scopes.length === 1 && measures.includes('r0') ? (own ?? thresholds.rows[0])?.threshold : undefined;
    const startMs = asked.keywords.has('FOR') ? fromMs : Math.min(toMs - SHORTEST_AXIS_MS, first.time ?? toMs);
    await writePlot(call, { series, fromMs: startMs, toMs, ...frame, limit, format: shortDuration });
    const failed = sumOf(steps, (step) => step.failed ?? 0);
    if (failed > 0) call.paragraph(`Failed in this time, and not drawn: ${failed}.`, 'warning');
    if (drawn.length < scopes.length) call.comment(`The slowest ${drawn.length} of ${scopes.length} are drawn.`);
  },
});

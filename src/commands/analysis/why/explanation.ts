// A finding in words, for the screen and for JSON alike.
import { sumOf } from '../../../base/totals.ts';
import type { Description } from '../../../model/service.ts';
import { can } from '../../../model/source.ts';
import type { Finding } from './diagnosis.ts';
import type { WaitGraph } from './graph.ts';
import type { Harm } from './harm.ts';
import type { Cure } from './rules.ts';
import { amount, time, titleOf } from './text.ts';

const MOST_HARMS = 3;

function harmText({ work, excess }: Harm, graph: WaitGraph): string {
  const { now, response, usualResponse, comparison } = work;
  const unit = graph.rulesOf(work)?.unit ?? 'request';
  const failed = sumOf(excess, ([wait, count]) => (wait.failed ? count : 0));
  // A baseline that is as slow has the trouble in it.
  const usually =
    work.hasBaseline && usualResponse !== undefined && usualResponse < (response ?? Number.POSITIVE_INFINITY) / 1.5
      ? ` (usually ${time(usualResponse)})`
      : '';
  const parts = [
    ...(now > 0 ? [`${amount(now)} ${unit}${now === 1 ? '' : 's'} queued or running`] : []),
    ...(failed > 0 ? [`${amount(Math.round(failed))} failed in ${time(comparison.seconds)}`] : []),
    ...(response !== undefined
      ? [`response ${time(response)}${usually}`]
      : usually
        ? [`none completed in ${time(comparison.seconds)}${usually}`]
        : []),
  ];
  return `${titleOf(work)}: ${parts.join(', ') || 'delayed'}.`;
}

export function harmLines(harms: readonly Harm[], graph: WaitGraph): string[] {
  const others = harms.slice(MOST_HARMS).map(({ work }) => work.name);
  return [
    ...harms.slice(0, MOST_HARMS).map((harm) => harmText(harm, graph)),
    ...(others.length > 0 ? [`Also delayed: ${[...new Set(others)].join(' ')}.`] : []),
  ];
}

/** The command of a cure if it can be used here, and otherwise its advice with the reason. */
export function usableCure({ advice, command }: Cure, description: Description): { command?: string; advice: string } {
  if (!command) return { advice };
  const [line, { name, level }] = command;
  const { actions, clearance } = description;
  if (can(description, 'seekable') || !actions.includes(name))
    return { advice: `${advice} This session cannot change the system.` };
  if (clearance && clearance.level < level) return { advice: `${advice} That needs security level ${level}.` };
  return { command: line, advice };
}

export function culpritsOf({ subject, culprits = [] }: Finding): string[] {
  return [...new Set([subject, ...culprits].flatMap((name) => name || []))];
}

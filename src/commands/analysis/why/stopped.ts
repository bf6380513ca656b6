import type { WaitGraph } from './graph.ts';
import { type Cause, type Resource, rootedAt, zoomToCommand } from './rules.ts';
import { amount, time } from './text.ts';
import type { Wait } from './work.ts';

/** A wait or a failure for something that is stopped, missing or exhausted. None of it is normal. */
export function stopped(causeOf: (wait: Wait, graph: WaitGraph) => Cause): Resource {
  return {
    kind: 'stopped',
    abnormal: () => 1,
    trace(wait, graph) {
      const { work, state, failed, recent, now, longest } = wait;
      const cause = causeOf(wait, graph);
      const count = now > 0 ? `${amount(now)} now, the longest for ${time(longest)}` : `${amount(recent)} on average`;
      const text = failed
        ? `${work.name} fails ${amount(recent)} times a second: ${state}.`
        : `${work.name} in ${state}: ${count}.`;
      return rootedAt(cause, { text, zoom: zoomToCommand(cause.see.split(', ')[0] ?? '') });
    },
  };
}

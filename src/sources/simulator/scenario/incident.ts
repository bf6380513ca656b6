import * as v from 'valibot';
import { mapping } from '../../../files/yaml-file.ts';
import { duration, list, name, oneOrMore, words } from './values.ts';

/** What makes a scenario a drill. The simulator ignores it. */
export const incidentSpec = mapping({
  /** What the trainee is told. `{since}` stands for the time of day at which it began. */
  ticket: words(500),
  since: v.optional(duration, 0),
  /** The affected IMS transaction. */
  victim: v.optional(name()),
  /** The cause that WHY should find, and its explanation. */
  causes: v.pipe(list(mapping({ cause: words(20), subject: words(40) }), 5), v.minLength(1, 'needs a cause')),
  story: words(1000),
  /** Command lines that fix it. */
  cure: oneOrMore(words(200)),
  /** The shortest path from the main menu to the fix. */
  way: words(500),
  /** Names other than the subjects that may be cancelled or stopped without harm. */
  culprits: v.optional(oneOrMore(words(40))),
});

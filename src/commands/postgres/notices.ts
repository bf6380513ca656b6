import type { Command } from '../../classic/language/command.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { type NoticeTopic, notices } from '../../model/postgres/server.ts';

/**
 * Makes a command PostgreSQL's, and reports why any of its figures are missing. The notices stay out of
 * `reads`, or a security level on one command would restrict them, and so every other panel.
 */
export function withNotices(topics: readonly NoticeTopic[], command: Command): Command {
  return {
    ...command,
    system: 'postgres',
    async run(call: Call) {
      const [{ rows }] = await Promise.all([call.read(notices), (async () => command.run(call))()]);
      for (const { topic, text } of rows)
        if (
          topic &&
          text &&
          topics.some((wanted) => wanted === topic) &&
          !call.notChecked.some(({ reason }) => reason === text)
        )
          call.couldNotCheck({ what: topic, reason: text });
    },
  };
}

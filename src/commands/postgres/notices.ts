import type { Command } from '../../classic/language/command.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { type NoticeTopic, notices } from '../../model/postgres/server.ts';

/**
 * The command as PostgreSQL has it, led by the reasons why any of its figures are missing. The notices stay out of
 * `reads`, or a security level on one command would close them, and every other panel with them.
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

import type { Call } from '../../../classic/runtime/call.ts';
import type { Action, Arguments } from '../../../model/action.ts';
import { issue } from './issue.ts';

/** Sends an action once: on Enter, or at once where there is no terminal. A PF key or an update only asks for Enter. */
export async function issueOnEnter<A extends Arguments>(call: Call, action: Action<A>, args: A): Promise<void> {
  if (call.enterPressed || !call.session.options.interactive) await issue(call, call.act(action, args));
  else call.note = 'Press ENTER to run this.';
}

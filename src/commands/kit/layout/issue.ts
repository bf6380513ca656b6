import type { Call } from '../../../classic/runtime/call.ts';

/** Sees an operator's command through once: the line becomes a comment, and the answer stays beside it. */
export async function issue(call: Call, answered: Promise<readonly string[]>): Promise<void> {
  call.commentOut();
  const messages = await answered;
  call.report(
    ['message'],
    messages.map((message) => ({ message })),
  );
  call.note = messages.join('; ');
}

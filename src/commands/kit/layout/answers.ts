import { widthOf } from '../../../classic/display/cells.ts';
import type { Style } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { Action, Arguments } from '../../../model/action.ts';

const OLD_ANSWER = /\s*>>.*$/s;

/** What was typed after the name, without the previous answer that a reused line still ends in. */
export function operandsWithoutAnswer(call: Call): string {
  if (OLD_ANSWER.test(call.entry.text)) call.rewrite(call.entry.text.replace(OLD_ANSWER, ''));
  return call.operands.replace(OLD_ANSWER, '').trim();
}

export function isQuestion(operands: string): boolean {
  return operands === '' || operands === '?';
}

function fitsBeside(call: Call, text: string): boolean {
  return widthOf(`${call.head.map((span) => span.text).join('')} ${text}`) <= call.session.columns;
}

/** Shows `>> text <<` beside the command, or below it if there is no room. */
export function answer(call: Call, text: string, style: Style = 'status'): void {
  if (fitsBeside(call, `>> ${text} <<`)) call.beside(` >> ${text} <<`, style);
  else call.paragraph(`>> ${text} <<`, style);
}

/** Stores the answer in a line that has commented itself out, so that it survives updates. */
export function keepAnswer(call: Call, text: string): void {
  if (fitsBeside(call, `>> ${text} <<`)) call.rewrite(`${call.entry.text} >> ${text} <<`);
  else answer(call, text);
}

/** Runs an action once, and keeps its answer, or else `done`, on the line. */
export async function actAndAnswer<A extends Arguments>(
  call: Call,
  action: Action<A>,
  args: A,
  done = '',
): Promise<void> {
  const [said = done] = await call.actOnce(action, args);
  keepAnswer(call, said);
}

import { Refusal, suggestion } from '../../../base/errors.ts';

export { dropOldOutput, refuseOperands } from '../../../classic/language/operands.ts';

export function refuseOtherWords(words: readonly string[], allowed: readonly string[]): void {
  const other = words.find((word) => !allowed.includes(word));
  if (other !== undefined) throw new Refusal(`${other} is not an operand here.${suggestion(other, allowed)}`);
}

/** The words of a list separated by blanks or commas, as typed. */
export function wordsIn(list: string): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

export function namesIn(list: string): string[] {
  return wordsIn(list.toUpperCase());
}

import { actionNamed } from '../../src/classic/input/key-actions.ts';
import type { User } from './user.ts';

/** Presses keys one at a time, each a character or the name of an action. Resolves to how many there were. */
export async function strike(user: User, ...keys: readonly string[]): Promise<number> {
  for (const key of keys) {
    if (key.length === 1) user.type(key);
    else if (!actionNamed(key)) throw new Error(`${key} is not one key`);
    await user.press(...(key.length === 1 ? [] : [key]));
  }
  return keys.length;
}

/** The rows of the physical screen that are highlighted. */
export function highlighted(user: User): string[] {
  return user.station
    .frame()
    .rows.filter(({ styles }) => styles.includes('selected'))
    .map(({ cells }) => cells.join('').trimEnd());
}

/** Clicks on the first place where this text is. */
export async function clickOn(user: User, text: string): Promise<void> {
  const lines = user.screen().split('\n');
  const row = lines.findIndex((line) => line.includes(text));
  if (row < 0) throw new Error(`${text} is not on the screen:\n${user.screen()}`);
  user.station.click({ row, column: (lines[row]?.indexOf(text) ?? 0) + text.length - 1 });
  await user.station.settled();
}

export function screenName(user: User): string {
  return user.cycle.page.space.name;
}

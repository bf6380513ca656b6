import { HIGHEST_PF_KEY } from './keys.ts';

/** What the keys that edit the screen do. None of them starts a cycle. */
const EDITING_HELP = {
  up: 'Previous row, or cursor up',
  down: 'Next row, or cursor down',
  left: 'Cursor left',
  right: 'Cursor right',
  tab: 'Next field or row',
  backtab: 'Previous field or row',
  newline: 'First field of a later line',
  home: 'To the INFO-line',
  end: 'To the end of the text',
  backspace: 'Delete to the left',
  delete: 'Delete at the cursor',
  insert: 'Insert or overtype',
  eraseEof: 'Erase to the end of the field',
  eraseField: 'Erase the whole field',
  reset: 'Discard what was typed',
} as const;
export type EditingKey = keyof typeof EDITING_HELP;

const ATTENTION_HELP = {
  enter: 'Run the screen, or zoom on the row',
  clear: 'Clear the screen',
  pageUp: 'Scroll up',
  pageDown: 'Scroll down',
  pa1: 'PA1, attention',
  pa2: 'PA2',
  pa3: 'PA3',
} as const;

const AID_HELP = {
  recall: 'Earlier INFO-line entry',
  recallNext: 'Later INFO-line entry',
  complete: 'Complete a name',
  find: 'Begin a /FIND',
  escape: 'Discard what was typed, or go back',
} as const;

/** These concern the terminal itself, and work even while a cycle is under way. */
const TERMINAL_HELP = {
  redraw: 'Redraw the screen',
  suspend: 'Suspend; fg resumes',
  quit: 'Quit at once',
} as const;
export type TerminalAction = keyof typeof TERMINAL_HELP;

export const ACTION_HELP = { ...ATTENTION_HELP, ...AID_HELP, ...TERMINAL_HELP, ...EDITING_HELP };

export type KeyAction = keyof typeof ACTION_HELP | `pf${number}`;

export function isEditingKey(action: string): action is EditingKey {
  return Object.hasOwn(EDITING_HELP, action);
}

export function isTerminalAction(action: string): action is TerminalAction {
  return Object.hasOwn(TERMINAL_HELP, action);
}

function isNamedAction(action: string): action is keyof typeof ACTION_HELP {
  return Object.hasOwn(ACTION_HELP, action);
}

export const NAMED_ACTIONS = Object.keys(ACTION_HELP).filter(isNamedAction);

/** The action of this name, in any letter case. */
export function actionNamed(written: string): KeyAction | undefined {
  const name = written.trim().toLowerCase();
  const number = Number(/^pf(\d\d?)$/.exec(name)?.[1]);
  if (number >= 1 && number <= HIGHEST_PF_KEY) return `pf${number}`;
  return NAMED_ACTIONS.find((action) => action.toLowerCase() === name);
}

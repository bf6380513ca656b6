import type { Colour, Span, Style } from './styled.ts';

export interface Emphasis {
  readonly isBold?: boolean;
  readonly highlighting?: Span['attribute'];
}

interface Look {
  readonly colour: Colour;
  readonly withColour: Emphasis;
  readonly withoutColour: Emphasis;
}

const NORMAL: Emphasis = {};
const BOLD: Emphasis = { isBold: true };
const UNDERLINED: Emphasis = { highlighting: 'underline' };
const REVERSE: Emphasis = { highlighting: 'reverse' };
const BOLD_REVERSE: Emphasis = { ...BOLD, ...REVERSE };

function look(colour: Colour, withColour: Emphasis, withoutColour: Emphasis): Look {
  return { colour, withColour, withoutColour };
}

/** How each style looks, on a terminal and on a 3270. */
export const STYLE_LOOKS: Readonly<Record<Style, Look>> = {
  plain: look('green', NORMAL, NORMAL),
  status: look('turquoise', NORMAL, NORMAL),
  title: look('white', BOLD, BOLD),
  comment: look('turquoise', NORMAL, NORMAL),
  command: look('white', BOLD, BOLD),
  heading: look('white', NORMAL, BOLD),
  label: look('turquoise', NORMAL, NORMAL),
  rule: look('blue', NORMAL, NORMAL),
  input: look('yellow', NORMAL, UNDERLINED),
  selected: look('white', REVERSE, REVERSE),
  good: look('green', BOLD, NORMAL),
  warning: look('yellow', BOLD, BOLD),
  critical: look('red', BOLD, BOLD_REVERSE),
  notice: look('turquoise', REVERSE, REVERSE),
  error: look('red', BOLD, BOLD_REVERSE),
  red: look('red', NORMAL, BOLD),
  blue: look('blue', NORMAL, NORMAL),
  green: look('green', NORMAL, NORMAL),
  white: look('white', NORMAL, BOLD),
  pink: look('pink', NORMAL, BOLD),
  yellow: look('yellow', NORMAL, BOLD),
  turquoise: look('turquoise', NORMAL, BOLD),
};

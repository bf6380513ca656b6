import { displayMode, extendedHighlighting } from '../classic/display/colours.ts';
import { STYLE_LOOKS } from '../classic/display/looks.ts';
import type { Colour, Span, Style } from '../classic/display/styled.ts';
import type { Settings } from '../classic/settings/settings.ts';
import type { Capabilities } from './protocol/capabilities.ts';

const COLOUR_VALUES: Readonly<Record<Colour, number>> = {
  blue: 0xf1,
  red: 0xf2,
  pink: 0xf3,
  green: 0xf4,
  turquoise: 0xf5,
  yellow: 0xf6,
  white: 0xf7,
};
const HIGHLIGHTING_VALUES = { none: 0, blink: 0xf1, reverse: 0xf2, underline: 0xf4 };
/** Without colour, a field that holds one of these has high intensity. */
const URGENT: ReadonlySet<Style> = new Set(['warning', 'critical', 'error', 'notice', 'selected', 'red', 'yellow']);

export interface Palette {
  /** As `Image.looks` has it. */
  look(style: Style, attribute?: Span['attribute']): number;
  isBright(styles: readonly Style[], from: number, to: number): boolean;
}

/** How the styles look on this terminal, with the choices of `.SCC`. */
export function paletteFor({ hasColour, hasHighlighting }: Capabilities, settings: Settings): Palette {
  const mode = settings.get(displayMode);
  const inColour = hasColour && mode === 'COLOR';
  const highlights = hasHighlighting && (inColour || settings.get(extendedHighlighting));
  return {
    look(style, attribute) {
      const { colour, withColour, withoutColour } = STYLE_LOOKS[style];
      const highlighting = attribute ?? (inColour ? withColour : withoutColour).highlighting ?? 'none';
      return (inColour ? COLOUR_VALUES[colour] << 8 : 0) | (highlights ? HIGHLIGHTING_VALUES[highlighting] : 0);
    },
    isBright: (styles, from, to) =>
      !inColour && mode !== 'LO' && (mode === 'HI' || styles.slice(from, to).some((style) => URGENT.has(style))),
  };
}

import { background, displayMode, extendedHighlighting } from '../classic/display/colours.ts';
import { type Emphasis, STYLE_LOOKS } from '../classic/display/looks.ts';
import type { Colour, Span, Style } from '../classic/display/styled.ts';
import type { Settings } from '../classic/settings/settings.ts';
import type { Capabilities } from './capabilities.ts';

const BOLD = 1;
const UNDERLINE = 2;
const BLINK = 4;
const INVERSE = 8;
const ATTRIBUTES = { none: 0, blink: BLINK, reverse: INVERSE, underline: UNDERLINE };
/** The terminal's own foreground or background. White text uses it, so that it shows on any background. */
const OWN = 0x1ff;

/** The terminal's colour numbers. On a light background, 16 colours have no readable yellow, so it becomes pink. */
const INKS: Readonly<Record<`${'dark' | 'light'}${16 | 256}`, Record<Colour, number>>> = {
  dark16: { red: 9, green: 2, yellow: 3, blue: 12, pink: 5, turquoise: 6, white: OWN },
  light16: { red: 1, green: 2, yellow: 5, blue: 4, pink: 5, turquoise: 4, white: OWN },
  dark256: { red: 203, green: 77, yellow: 220, blue: 69, pink: 213, turquoise: 80, white: OWN },
  light256: { red: 160, green: 22, yellow: 94, blue: 26, pink: 127, turquoise: 24, white: OWN },
};

function bitsOf({ isBold, highlighting }: Emphasis, attribute: Span['attribute']): number {
  return (isBold ? BOLD : 0) | ATTRIBUTES[highlighting ?? 'none'] | ATTRIBUTES[attribute ?? 'none'];
}

/** A cell's attribute as blessed packs it. */
function pack(ink: number, emphasis: number): number {
  return (emphasis << 18) | (ink << 9) | OWN;
}

export const UNSTYLED = pack(OWN, 0);

/** Whether a blank with this attribute looks any different from an empty cell. */
export function showsOnBlank(attribute: number): boolean {
  return ((attribute >> 18) & (INVERSE | UNDERLINE)) !== 0;
}

export type Palette = (style: Style, attribute?: Span['attribute']) => number;

/** How the styles look on this terminal, with the choices of `.SCC`. */
export function paletteFor({ colours, lightBackground }: Capabilities, settings: Settings): Palette {
  const mode = settings.get(displayMode);
  if (mode === 'COLOR' && colours !== 0) {
    const chosen = settings.get(background);
    const inks = INKS[`${chosen === 'LIGHT' || (chosen === 'AUTO' && lightBackground) ? 'light' : 'dark'}${colours}`];
    return (style, attribute) =>
      pack(inks[STYLE_LOOKS[style].colour], bitsOf(STYLE_LOOKS[style].withColour, attribute));
  }
  const allowed = (mode === 'LO' ? 0 : BOLD) | (settings.get(extendedHighlighting) ? UNDERLINE | BLINK | INVERSE : 0);
  return (style, attribute) =>
    pack(OWN, (bitsOf(STYLE_LOOKS[style].withoutColour, attribute) & allowed) | (mode === 'HI' ? BOLD : 0));
}

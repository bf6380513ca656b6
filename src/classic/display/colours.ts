import { choiceSetting, type Setting, type Settings, switchSetting } from '../settings/settings.ts';
import { COLOURS, type Colour, type Style } from './styled.ts';

const form = '.SCC';
const NAMES = ['RED', 'BLUE', 'GREEN', 'WHITE', 'PINK', 'YELLOW', 'TURQUOISE', 'HI', 'LO', 'DEF'] as const;
type Name = (typeof NAMES)[number];
const SHORT_NAMES: Readonly<Record<string, string>> = { HIGH: 'HI', LOW: 'LO', DEFAULT: 'DEF', COLOUR: 'COLOR' };

function choice<const Choice extends string>(
  keyword: string,
  initial: Choice,
  help: string,
  choices: readonly Choice[],
): Setting<Choice> {
  const setting = choiceSetting({ form, keyword, help, initial }, choices);
  const parse = (text: string): Choice => setting.parse(SHORT_NAMES[text.toUpperCase()] ?? text);
  return { ...setting, parse, spell: parse };
}

function colourOf(keyword: string, subject: string, initial: Name = 'DEF'): Setting<Name> {
  return choice(keyword, initial, `The colour of ${subject}: a name, HI, LO, or DEF for the usual look.`, NAMES);
}

export const displayMode = choice(
  'DISPLAY',
  'COLOR',
  'COLOR, or no colour: BASIC has two intensities, HI only the high one and LO only the low one.',
  ['COLOR', 'BASIC', 'HI', 'LO'],
);
export const background = choice(
  'BACKGROUND',
  'AUTO',
  "The terminal's background, which the colours must suit: DARK, LIGHT, or AUTO to ask the terminal.",
  ['AUTO', 'DARK', 'LIGHT'],
);
export const extendedHighlighting = switchSetting({
  form,
  keyword: 'EXTENDEDHIGHLIGHTING',
  help: 'Whether blinking, reverse video and underlining are used when DISPLAY is not COLOR.',
  initial: 'ON',
});

const fields = {
  major: colourOf('MAJOR', 'major commands and their output'),
  minor: colourOf('MINOR', 'minor commands and their output'),
  immediate: colourOf('IMMED', 'immediate commands and their output'),
  other: colourOf('DEFAULT', 'comments, help and other text'),
};

/** CLR1 to CLR7, which stand for colours in exception messages. */
export const exceptionColours = (['RED', 'YELLOW', 'BLUE', 'GREEN', 'TURQUOISE', 'PINK', 'WHITE'] as const).map(
  (name, index) => colourOf(`CLR${index + 1}`, `exceptions that are given CLR${index + 1}`, name),
);

/** The fields of the `.SCC` form. */
export const colourSettings: readonly Setting[] = [
  displayMode,
  extendedHighlighting,
  background,
  ...Object.values(fields),
  ...exceptionColours,
];

type FieldKind = keyof typeof fields;

/** The colour that a setting names, or nothing for the usual look. High intensity is red and low is green. */
export function colourIn(settings: Settings, setting: Setting<Name>): Colour | undefined {
  const name = settings.get(setting);
  return name === 'HI' ? 'red' : name === 'LO' ? 'green' : COLOURS.find((colour) => colour === name.toLowerCase());
}

/** The styles that only say what kind of text this is. Those that warn, or mark a field, are never replaced. */
const ORDINARY: ReadonlySet<Style> = new Set(['plain', 'command', 'comment', 'heading', 'label']);

/** How the user's choices change the styles of each kind of line, or nothing if none has been made. */
export function recolouring(settings: Settings): ((kind: FieldKind, style: Style) => Style) | undefined {
  const chosen = new Map(Object.entries(fields).map(([kind, setting]) => [kind, colourIn(settings, setting)]));
  if (![...chosen.values()].some(Boolean)) return undefined;
  return (kind, style) => (ORDINARY.has(style) && chosen.get(kind)) || style;
}

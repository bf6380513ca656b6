import { Refusal } from '../../../base/errors.ts';
import { COLOURS } from '../../../classic/display/styled.ts';
import { screenName } from '../../../classic/screens/screen-space.ts';
import {
  choiceSetting,
  numberSetting,
  type Setting,
  switchSetting,
  textSetting,
} from '../../../classic/settings/settings.ts';
import type { Exception } from '../../../model/exception.ts';
import { profileOf } from '../../../model/registry.ts';

export const STATES = ['ON', 'OFF', 'TEST', 'NDSP'] as const;
export type State = (typeof STATES)[number];
export const NO_BOX = 'NO BOX';

const ATTRIBUTES = ['NONE', 'BLINK', 'RVRS', 'UNDR'] as const;
const COLOUR_NAMES = COLOURS.map((colour) => colour.toUpperCase());
const DISPLAYS = [...COLOUR_NAMES, ...COLOURS.map((_, index) => `CLR${index + 1}`), 'HI', 'LO', 'DEFAULT', 'NONE'];

type OptionDeclaration = Parameters<typeof textSetting>[0];

/** A setting whose text is its value, once `spell` has accepted it. */
function spelled(declaration: OptionDeclaration, width: number, spell: (text: string) => string): Setting<string> {
  return { ...textSetting(declaration, width), parse: spell, spell };
}

/** A colour may be given by its first two letters. */
function colourSetting(declaration: OptionDeclaration): Setting<string> {
  const choice = choiceSetting(declaration, DISPLAYS);
  const full = (text: string): string =>
    COLOUR_NAMES.find((name) => text.length >= 2 && name.startsWith(text.toUpperCase())) ?? text;
  return spelled(declaration, choice.width, (text) => choice.parse(full(text)));
}

function thresholdSetting({ limit }: Exception, form: string): Setting<number> {
  const declaration = {
    form,
    keyword: 'THRESHOLD',
    help: 'The value at which it trips.',
    initial: String(limit?.threshold ?? 'N/A'),
  };
  const [least, most] = limit?.range ?? [0, 999_999];
  const number = numberSetting(declaration, least, most, 2);
  const parse = (text: string): number => {
    if (limit) return number.parse(text);
    if (text.toUpperCase() === 'N/A') return 0;
    throw new Refusal('THRESHOLD is N/A here: this exception watches for an event.');
  };
  const spell = (text: string): string => {
    const value = parse(text);
    return limit ? String(value) : 'N/A';
  };
  return { ...number, width: 9, parse, spell };
}

export function groupCode(text: string): string {
  if (/^[A-Z0-9]{2}$/i.test(text)) return text.toUpperCase();
  throw new Refusal(`GROUP must be two letters or digits, not "${text}".`);
}

function boxCharacter(text: string): string {
  if (/^NO( ?BOX)?$/i.test(text)) return NO_BOX;
  const [, char] = /^'?(&&|[!-&(-~])'?$/.exec(text) ?? [];
  if (char) return `'${char.charAt(0)}'`;
  throw new Refusal(`BOXCHAR must be one character in apostrophes, or NO BOX, not "${text}".`);
}

function screenOrNone(text: string): string {
  const name = text === '' ? '' : screenName(text);
  if (name === undefined) throw new Refusal(`"${text}" cannot be the name of a screen space.`);
  return name;
}

function declareOptions(exception: Exception) {
  const form = `XACB.${exception.system}.${exception.name}`;
  const of = (keyword: string, initial: string, help: string): OptionDeclaration => ({ form, keyword, initial, help });
  const { loggedScreens } = profileOf(exception.system);
  const times = numberSetting(of('LIMIT', '', ''), 0, 9999);
  return {
    state: choiceSetting(
      of(
        'STATE',
        exception.off ? 'OFF' : 'ON',
        'ON, OFF, TEST for a sample message, or NDSP to check and log it without display.',
      ),
      STATES,
    ),
    group: spelled(of('GROUP', exception.group, 'The group that it belongs to.'), 2, groupCode),
    bell: switchSetting(of('BELL', 'OFF', 'Whether it rings the bell, if OPTN has BELL=ON.')),
    boxChar: spelled(
      of('BOXCHAR', NO_BOX, "The character of a box around its message, as in '#', or NO BOX."),
      6,
      boxCharacter,
    ),
    boxColour: colourSetting(of('BOXCLR', 'NONE', "The box's colour; NONE takes the message's.")),
    boxAttribute: choiceSetting(
      of('BOXATTR', 'NONE', "The box's highlighting: BLINK, RVRS, UNDR or NONE."),
      ATTRIBUTES,
    ),
    threshold: thresholdSetting(exception, form),
    display: colourSetting(
      of('DISPLAY', 'DEFAULT', 'The colour of its message: a name, CLR1 to CLR7, HI, LO or DEFAULT.'),
    ),
    attribute: choiceSetting(
      of('ATTRIBUTE', 'NONE', "The message's highlighting: BLINK, RVRS, UNDR or NONE."),
      ATTRIBUTES,
    ),
    everyCycles: numberSetting(
      of('EXNCYC', '0', 'It is checked on every nth cycle; 0 and 1 mean every cycle.'),
      0,
      9999,
    ),
    stop: numberSetting(
      of(
        'STOP',
        '0',
        'It is no longer checked after this many trips; 0 for no limit. The count so far is in parentheses.',
      ),
      0,
      9999,
    ),
    auto: switchSetting(of('AUTO', 'OFF', 'Whether ASF fetches its screen space when it trips.')),
    log: switchSetting(of('LOG', 'OFF', 'Whether XLF logs its message.')),
    times: spelled(
      of('LIMIT', '200', 'How often XLF and ASF may act for it, or NONE for no limit. What is left is in parentheses.'),
      4,
      (text) => (text.toUpperCase() === 'NONE' ? 'NONE' : times.spell(text)),
    ),
    repeat: choiceSetting(
      of('REPEAT', 'YES', 'YES to act each time that PERSIST is reached, NO to act once until it clears.'),
      ['YES', 'NO'],
    ),
    persist: numberSetting(
      of('PERSIST', '1', 'The consecutive cycles on which it must trip before XLF and ASF act.'),
      0,
      9999,
    ),
    screen: spelled(of('SS', '', 'The screen space that ASF fetches.'), 8, screenOrNone),
    loggedScreen: spelled(
      of('SL', loggedScreens?.[exception.group] ?? '', 'The screen space that ASF fetches and logs.'),
      8,
      screenOrNone,
    ),
    position: numberSetting(of('POSITION', '0', 'Its place in the order of LEXC; 0 for its usual place.'), 0, 999),
  };
}

type ExceptionOptions = ReturnType<typeof declareOptions>;

const declared = new Map<string, ExceptionOptions>();

export function optionsOf(exception: Exception): ExceptionOptions {
  const key = `${exception.system}.${exception.name}`;
  const options = declared.get(key) ?? declareOptions(exception);
  declared.set(key, options);
  return options;
}

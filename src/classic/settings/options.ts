import { Refusal } from '../../base/errors.ts';
import { screenName } from '../screens/screen-space.ts';
import {
  choiceSetting,
  numberSetting,
  type Setting,
  type SettingDeclaration,
  switchSetting,
  textSetting,
} from './settings.ts';

function option(keyword: string, initial: string, help: string): SettingDeclaration {
  return { form: 'OPTN', keyword, initial, help };
}

export const automaticScreens = switchSetting(
  option('ASF', 'OFF', 'Whether an exception may fetch a screen space (the automatic screen facility).'),
);
export const timedScreens = switchSetting(
  option('TSF', 'OFF', 'Whether screen spaces are fetched at the times set with .TSF (the timed screen facility).'),
);
export const exceptionLogging = switchSetting(
  option('XLF', 'OFF', 'Whether exceptions are written to their log (the exception logging facility).'),
);
export const bellEnabled = switchSetting(option('BELL', 'OFF', 'Whether an exception may sound the bell.'));
export const bellInterval = numberSetting(option('BELLINT', '5.00', 'Minimum seconds between bells.'), 0, 99, 2);
export const dateFormat = choiceSetting(option('DATEFORMAT', 'USA', 'USA for mm/dd/yy, EUROPEAN for dd/mm/yy.'), [
  'USA',
  'EUROPEAN',
]);
export const logEnabled = switchSetting(option('LOG', 'OFF', 'Whether every screen is written to the log.'));
export const minorCase = choiceSetting(option('MINORCASE', 'LOWER', 'How the names of minor commands are shown.'), [
  'LOWER',
  'UPPER',
]);
export const screenCase = choiceSetting(option('SCREENCASE', 'MIX', 'UPPER shows the whole screen in capitals.'), [
  'MIX',
  'UPPER',
]);
export const scrollAmount = choiceSetting(
  option('SCROLL', 'PAGE', 'How far the scroll keys go: a screenful (PAGE), or as far as the cursor (CSR).'),
  ['PAGE', 'CSR'],
);
export const showZeros: Setting<boolean> = {
  ...switchSetting(option('ZEROS', 'ON', 'OFF shows zero values as blanks. It is not saved in a profile.')),
  unsaved: true,
};

function parseScreenName(text: string): string {
  if (screenName(text) !== undefined) return text.toUpperCase();
  throw new Refusal(`FIRSTSCREEN must be the name of a screen space or a fast path, not "${text}".`);
}

export const firstScreen: Setting<string> = {
  ...textSetting(option('FIRSTSCREEN', 'ZMENU', 'The screen space that a session with this profile begins on.'), 8),
  parse: parseScreenName,
  spell: parseScreenName,
};

export const fetchLimit = numberSetting(
  { form: '.SET', keyword: 'FGOLIMIT', initial: '64', help: 'The most screen spaces that .FGO may fetch in a row.' },
  1,
  1000,
);
export const fetchLoop = switchSetting({
  form: '.SET',
  keyword: 'FGOLOOP',
  aliases: ['FGLOOP', 'FGOLLOOP'],
  initial: 'OFF',
  help: 'ON makes .FGO act as .SGO. It is set ON when FGOLIMIT is reached.',
});
export const pageLimit = numberSetting(
  {
    form: '.SET',
    keyword: 'PAGELIMIT',
    initial: '400',
    help: 'Pages left before the log stops. It counts down.',
  },
  0,
  99_999,
);

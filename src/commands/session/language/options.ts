import { colourSettings } from '../../../classic/display/colours.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ControlCommand } from '../../../classic/runtime/control.ts';
import * as options from '../../../classic/settings/options.ts';
import {
  ioDelay,
  numberSetting,
  type Setting,
  switchSetting,
  updateInterval,
  withoutEffect,
} from '../../../classic/settings/settings.ts';
import { type FormValues, formCommand } from '../../kit/layout/form.ts';

const HOW = 'Type over a value and press Enter, or put KEYWORD=value after the command. PPRF SAVE keeps the values.';

function idleSwitch(form: string, keyword: string, initial: string, help: string): Setting {
  return withoutEffect(switchSetting({ form, keyword, initial, help }));
}

function idleNumber(keyword: string, initial: string, help: string, most: number, decimals = 0): Setting {
  return withoutEffect(numberSetting({ form: '.SET', keyword, initial, help }, 0, most, decimals));
}

const definesProfile = switchSetting({
  form: '.SCC',
  keyword: 'PROFILEDEFINITIONMODE',
  initial: 'ON',
  help: 'While it is OFF, changes of colour are for this session, and no profile keeps them.',
});

function colourValues({ session: { settings } }: Call): FormValues {
  return {
    text: (setting) => settings.text(setting),
    set(setting, text) {
      if (settings.get(definesProfile)) settings.set(setting, text);
      else settings.setForSession(setting, text);
    },
  };
}

export const optionCommands: readonly ControlCommand[] = [
  formCommand('control', {
    name: 'OPTN',
    help: 'Shows and changes the options of the session and its display.',
    more: [HOW],
    settings: [
      options.automaticScreens,
      options.bellEnabled,
      options.bellInterval,
      options.dateFormat,
      options.firstScreen,
      options.logEnabled,
      options.minorCase,
      options.screenCase,
      options.scrollAmount,
      options.timedScreens,
      options.exceptionLogging,
      options.showZeros,
    ],
  }),
  formCommand('control', {
    name: '.SET',
    help: 'Shows and changes how the session runs.',
    more: [HOW],
    settings: [
      options.fetchLimit,
      options.fetchLoop,
      idleNumber('GDEVUCBS', '200', 'The size of the table of device names.', 99_999),
      updateInterval,
      ioDelay,
      idleNumber('LOOPCOUNT', '15000', 'The most control blocks that PEEK follows.', 60_000),
      idleNumber('LOOPTIME', '25.00', 'The most seconds that PEEK takes.', 999, 2),
      options.pageLimit,
      idleNumber('PEEKSIZE', '32768', "The bytes of PEEK's work area.", 204_800),
      idleSwitch('.SET', 'STATUSMODE', 'OFF', 'Status mode.'),
      idleSwitch('.SET', 'OCMDMASTER', 'ON', 'Whether operator commands come from the master console.'),
      idleSwitch('.SET', 'LOGREC', 'OFF', "Whether program checks go to the host's error log."),
    ],
  }),
  formCommand('control', {
    name: '.SCC',
    help: 'Shows and changes the colours of the screen.',
    more: [HOW],
    settings: [...colourSettings, definesProfile, idleSwitch('.SCC', 'DBCS', 'OFF', 'Double-byte characters.')],
    valuesOf: colourValues,
  }),
  formCommand('control', {
    name: 'IOPT',
    help: "Shows and changes the host's performance options, none of which does anything here.",
    settings: [
      idleSwitch('IOPT', 'NONSWAP', 'OFF', 'Whether the monitor stays swapped in.'),
      idleSwitch('IOPT', 'PAGEFIX', 'OFF', "Whether the monitor's storage is fixed."),
      idleSwitch(
        'IOPT',
        'RESERVE',
        'OFF',
        'Whether the volume is reserved for a save; files are always written whole.',
      ),
      idleSwitch('IOPT', 'TSOPFIX', 'OFF', 'Whether storage is fixed under TSO.'),
    ],
  }),
];

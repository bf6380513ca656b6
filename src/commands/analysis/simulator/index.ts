import type { Feature } from '../../../classic/language/command.ts';
import { cancelThreadMinor } from '../../db2/console/cancel-thread.ts';
import { db2Console } from '../../db2/console/console.ts';
import { systemConsole } from '../../zos/system-console.ts';
import { simulatorControl } from './control.ts';

export const consoles: Feature = {
  commands: [cancelThreadMinor, db2Console, ...systemConsole, ...simulatorControl],
  marks: ({ options, connection, status }) =>
    options.interactive && connection.description.source === 'simulator' && status.speed === 0 ? ['PAUSED'] : [],
};

import { Refusal } from '../../../base/errors.ts';
import type { Feature } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { drillCommand } from './drill.ts';

/** A drill replaces this feature with its own. */
export const noDrill: Feature = { commands: [drillCommand] };

/** For a session that can start a drill without leaving. `choose` shows the list once the cycle has ended. */
export function offeringDrills(choose: () => void): Feature {
  const run = ({ operands }: Call): void => {
    if (operands !== '') throw new Refusal('No drill is running. /DRILL alone lists the drills.');
    choose();
  };
  return { commands: noDrill.commands.map((command) => (command === drillCommand ? { ...command, run } : command)) };
}

import { Refusal } from '../../../base/errors.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { runInterfaceCommand } from '../../../model/common/access.ts';
import { immediate } from '../../kit/groups.ts';

/** Runs one interface command, with or without the console's `F id,` before it, and writes its answer. */
export async function sendInterfaceCommand(call: Call, line: string): Promise<void> {
  for (const message of await call.actOnce(runInterfaceCommand, { line })) {
    if (message.length <= call.width) call.write(message);
    else call.paragraph(message);
  }
}

export const interfaceCommand = immediate('actions', {
  name: '.IFC',
  ours: true,
  help: "Sends an interface command to the engine, as an operator's MODIFY would.",
  usage: '.IFC DISPLAY | START task | STOP ID=id | EXEC member | IF ... | LOG text | HELP',
  more: ['The line becomes a comment, so that it runs once. .IFC HELP describes the commands.'],
  acts: [runInterfaceCommand],
  run(call) {
    if (call.operands === '') throw new Refusal('Type an interface command after .IFC, such as DISPLAY or HELP.');
    return sendInterfaceCommand(call, call.operands);
  },
});

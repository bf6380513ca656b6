import type { ControlFeature } from '../../../classic/runtime/control.ts';
import { interfaceCommand } from './interface.ts';
import { checkCommand, password, resetToLogonLevel } from './levels.ts';
import { linkMarks, noteFreshness } from './staleness.ts';
import { users } from './users.ts';

export const access: ControlFeature = {
  commands: [password, users, interfaceCommand],
  programAttention: { pa1: resetToLogonLevel },
  beforeCommand: checkCommand,
  afterCycle(session, cycle) {
    noteFreshness(session, cycle);
    const { systems } = session.connection.description;
    if (systems.some(({ id }) => id === session.system.id) || !systems[0]) return;
    session.say(`The engine no longer has ${session.system.id}.`, true);
    session.switchTo(systems[0].id);
  },
  marks: linkMarks,
};

import * as v from 'valibot';
import { defineAction } from '../action.ts';
import { code, counter, instant, text } from '../field.ts';
import { DISABLED, type Requirement } from '../service.ts';
import { defineTable } from '../table.ts';

export const MAX_PASSWORD_LENGTH = 64;

export const sessions = defineTable({
  name: 'sessions',
  help: 'The users who are logged on to the engine.',
  key: ['id'],
  unrecorded: true,
  fields: {
    id: code('No', 'The number of the session, as in the audit log.', 4),
    user: text('User ID', "The name of the user's token, or the account that owns the engine."),
    terminal: text('Terminal', 'The address and port that the session comes from, or socket.', 15),
    mode: text('Mode', 'How the session is connected: VTM, as on the INFO-line.'),
    level: code('Lvl', 'Its security level now.', 3),
    started: instant('Started', 'When it logged on.'),
    updated: instant('Updated', 'The time of its last request.'),
    requests: counter('Requests', 'Requests that it has made.'),
  },
});

export const enterPassword = defineAction({
  name: 'security.password',
  help: 'Raises the session to the level that a password belongs to.',
  level: 0,
  args: v.object({ password: v.string('It must be text.') }),
  auditsItself: true,
});

export const resetLevel = defineAction({
  name: 'security.reset',
  help: 'Returns the session to the level that it logged on with.',
  level: 0,
  args: v.object({}),
  auditsItself: true,
});

export const reportCommand = defineAction({
  name: 'security.command',
  help: 'Audits a command that the security table audits or refuses.',
  level: 0,
  args: v.object({ text: v.string(), refused: v.boolean() }),
  auditsItself: true,
});

export const runInterfaceCommand = defineAction({
  name: 'interface.run',
  help: 'Runs one interface command, such as DISPLAY or START DEXAN.',
  level: 3,
  args: v.object({ line: v.pipe(v.string(), v.maxLength(1024)) }),
});

export function securityCheckFailed(needed: Requirement): string {
  const why = needed === DISABLED ? 'disabled by the security table' : `needs level ${needed}; use /PWD`;
  return `OB0921 Security check failed (Internal): ${why}`;
}

import { Refusal } from '../../../base/errors.ts';
import { LineState } from '../../../classic/runtime/call.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { enterPassword, reportCommand, resetLevel, securityCheckFailed } from '../../../model/common/access.ts';
import { infoLine } from '../../kit/groups.ts';

const NAME = '/PWD';

/** What was last reported to the engine, so that an automatic update does not repeat it. */
const reported = new LineState<string | undefined>(() => undefined);

export async function resetToLogonLevel(call: ControlCall): Promise<void> {
  for (const message of await call.act(resetLevel, {})) call.session.say(message);
}

export const password: ControlCommand = infoLine('control', {
  name: NAME,
  help: 'Asks for a password, which raises your security level on a shared engine.',
  more: [
    'The password is not shown as you type it. It gives its own level and those below, until you reset it or the connection is lost.',
    'To go back to the level of your token, press PA1, or press Enter at the prompt with no password.',
  ],
  acts: [enterPassword],
  rawOperands: true,
  run({ session, operands }) {
    if (operands !== '')
      throw new Refusal(`Type ${NAME} alone. Your token says who you are, and the password is asked for next.`);
    session.say('Please enter password on the top line, where it is not shown.');
    session.prompt = {
      hidden: true,
      async answer(text, call) {
        if (text === '') return resetToLogonLevel(call);
        for (const message of await call.act(enterPassword, { password: text })) session.say(message);
      },
    };
  },
});

/** Applies the security table to a command before it runs. The engine applies it again to what the command asks for. */
export function checkCommand({ session, command, entry, typed, operands, major }: ControlCall): void {
  const { clearance } = session.connection.description;
  const rule = clearance?.rules.find(
    ({ name, minor }) => name === command?.name && minor === (command.kind === 'minor'),
  );
  if (!clearance || !command) return;
  const above =
    command.kind === 'minor'
      ? clearance.rules.find(({ name, minor }) => !minor && name === major?.command?.name)
      : undefined;
  const needed = above && above.level > (rule?.level ?? 0) ? above.level : (rule?.level ?? 0);
  const refused = clearance.level < needed;
  if (rule && (refused || rule.audit)) {
    const words = [
      command.kind === 'minor' ? major?.command?.name : '',
      command.name,
      command.name === NAME ? '' : operands,
    ];
    const text = words.filter(Boolean).join(' ');
    if (typed || reported.of(entry) !== `${refused} ${text}`) {
      reported.set(entry, `${refused} ${text}`);
      session.batch
        .send({ act: reportCommand.name, args: { text: text.slice(0, 300), refused } })
        .catch(() => reported.set(entry, undefined));
    }
  }
  if (refused) throw new Refusal(securityCheckFailed(needed));
}

import type { Command } from '../../classic/language/command.ts';
import type { CommandKind } from '../../classic/language/command-info.ts';
import type { SessionContext } from '../../classic/runtime/context.ts';
import { GROUPS, type GroupId } from './groups.ts';

/** Declares a command of one kind, in the group that it is listed in. */
function declarer(kind: CommandKind) {
  return <S extends SessionContext = SessionContext>(
    group: GroupId,
    declaration: Omit<Command<S>, 'kind' | 'group'>,
  ): Command<S> => ({ kind, group: GROUPS[group], ...declaration });
}

export const major = declarer('major');
export const minor = declarer('minor');
export const immediate = declarer('immediate');
export const infoLine = declarer('info-line');

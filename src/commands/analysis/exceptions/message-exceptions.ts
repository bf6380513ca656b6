import type { SessionContext } from '../../../classic/runtime/context.ts';
import { type Exception, exceptionsOf } from '../../../model/exception.ts';
import type { SystemKind } from '../../../model/source.ts';
import { consoleMessages } from '../../../model/zos/machine.ts';
import { SavedList } from './lists.ts';

/** The beginnings of the ids that MSGE watches for: timeouts, deadlocks, escalations and abends. */
export const db2Messages = new SavedList('XMSG', 'IDS', ['DSNT375I', 'DSNT376I', 'DSNI031I', 'DSN3201I']);
/** The ids that are the exceptions M001, M002 and so on. A deleted one leaves a dash, so that the others keep their names. */
export const imsMessages = new SavedList('MSGD', 'IDS', ['DFS554']);
export const DELETED = '-';

export function messageExceptionName(index: number): string {
  return `M${String(index + 1).padStart(3, '0')}`;
}

function forMessages(session: SessionContext, kind: SystemKind, name: string, prefixes: readonly string[]): Exception {
  const systemId = session.connection.description.systems.find((system) => system.kind === kind)?.id ?? '';
  return exceptionsOf(
    kind,
    kind === 'db2' ? 'SY' : 'IM',
  )({
    name,
    help: `The system wrote a message since the last cycle whose id begins ${prefixes.join(' or ') || 'as listed'}.`,
    advice: `The console has the messages around it. ${kind === 'db2' ? 'XMSG' : 'MSGD'} chooses which ones are exceptions.`,
    see: ['CONS'],
    table: consoleMessages,
    where: [{ field: 'system', is: '=', value: systemId }],
    subject: ['id'],
    also: ['text', 'number'],
    only: ({ id }) => prefixes.some((prefix) => id?.startsWith(prefix)),
    message: ({ id, text }) => `${id} ${text}`,
  });
}

/** The exceptions that come from the user's lists of message ids. */
export function messageExceptions(session: SessionContext, kind: SystemKind): Exception[] {
  if (kind === 'db2') return [forMessages(session, kind, 'MSGE', db2Messages.of(session))];
  if (kind !== 'ims') return [];
  return imsMessages
    .of(session)
    .flatMap((id, index) => (id === DELETED ? [] : forMessages(session, kind, messageExceptionName(index), [id])));
}

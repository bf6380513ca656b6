import { codeOf, Refusal } from '../../base/errors.ts';
import { PREPARED_MARK } from './backend-rows.ts';
import { causeOf, type ServerSession } from './connection/session.ts';
import { rowsOf } from './probe.ts';
import { flag, orNull, select, text } from './sql.ts';
import { STARTED } from './views/activity.ts';

const DENIED = '42501';

/** The check and the signal are one statement. A cancel is not sent to a backend that has nothing to cancel. */
const signal = (kind: 'cancel' | 'terminate', pid: number, started: bigint) =>
  select(
    {
      state: orNull(text('state')),
      sent: orNull(
        flag(
          kind === 'cancel'
            ? `case when state like 'idle%' then null else pg_cancel_backend(pid) end`
            : 'pg_terminate_backend(pid)',
        ),
      ),
    },
    `from (select * from pg_stat_get_activity(${pid}) where ${STARTED} = '${started}' and pid <> pg_backend_pid()
      offset 0) as shown`,
  );

/** Signals the backend that has this id, if its PID still belongs to it. It is sent once, and never again on a new connection. */
export async function signalBackend(session: ServerSession, kind: 'cancel' | 'terminate', id: string): Promise<string> {
  if (id.startsWith(PREPARED_MARK))
    throw new Refusal('A prepared transaction has no process. End it with COMMIT PREPARED or ROLLBACK PREPARED.');
  const [, pid, started] = /^(\d{1,9})(?:-(\d{20}))?$/.exec(id) ?? [];
  if (!pid) throw new Refusal('That is not the id of a backend.');
  if (!started)
    throw new Refusal(
      `This role cannot check that PID ${pid} is still the same backend. It needs pg_monitor for that.`,
    );
  const [outcome] = await rowsOf(session, signal(kind, Number(pid), BigInt(started))).catch((error: unknown) => {
    if (session.lost) throw new Refusal(`The connection was lost, and PID ${pid} may not have received the signal.`);
    const advice =
      codeOf(error) === DENIED ? ' That takes pg_signal_backend, or a superuser to signal a superuser.' : '';
    throw new Refusal(`The server refused: ${causeOf(error)}.${advice}`);
  });
  if (!outcome) throw new Refusal(`The backend that had PID ${pid} has ended. Nothing was done.`);
  if (outcome.sent === null)
    throw new Refusal(
      `PID ${pid} is ${outcome.state}, so there is no query to cancel. To free its locks, terminate it.`,
    );
  if (!outcome.sent) throw new Refusal(`PID ${pid} is not a backend that can be signalled.`);
  return kind === 'cancel' ? `The query of PID ${pid} was told to cancel.` : `PID ${pid} was told to terminate.`;
}

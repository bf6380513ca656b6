import { Refusal } from '../../base/errors.ts';
import type { Command } from '../../classic/language/command.ts';
import { cancelBackend, terminateBackend } from '../../model/postgres/actions.ts';
import { backends } from '../../model/postgres/backends.ts';
import type { RowOf } from '../../model/table.ts';
import { minor } from '../kit/groups.ts';
import { type ActionTarget, confirmAction } from '../kit/layout/confirm.ts';
import { chosenBackend } from './chosen-backend.ts';

function signalMinor(
  declaration: Pick<Command, 'name' | 'help' | 'ours'>,
  action: typeof cancelBackend,
  ask: (backend: RowOf<typeof backends>) => Omit<ActionTarget, 'id'>,
): Command {
  return minor('actions', {
    ...declaration,
    majors: ['PLAN'],
    system: 'postgres',
    more: [
      'It asks first, and acts when you press Enter with nothing typed. The server checks that the PID still belongs to the backend that was shown. The monitor must have been started with --allow-actions.',
    ],
    reads: [backends],
    acts: [action],
    asksFirst: true,
    unavailableMessage: `The monitor is read-only. ${declaration.name} needs --postgres with --allow-actions.`,
    run(call) {
      return confirmAction(call, {
        act: (thread) => call.act(action, { thread }),
        async find() {
          const fields = ['id', 'pid', 'state', 'gid', 'query'] as const;
          const [backend] = (await call.read(backends, { ...chosenBackend(call), fields })).rows;
          if (!backend?.id) return undefined;
          if (backend.pid === null)
            throw new Refusal(
              'A prepared transaction has no process. End it with COMMIT PREPARED or ROLLBACK PREPARED.',
            );
          return { id: backend.id, ...ask(backend) };
        },
      });
    },
  });
}

export const signals = [
  signalMinor(
    { name: 'TCMD', help: 'Cancels the query that the backend is running. The session stays connected.' },
    cancelBackend,
    ({ pid, state, query }) => ({
      work: query ?? '',
      summary: `CANCEL the query of PID ${pid}`,
      caution: state?.startsWith('idle')
        ? `It is ${state}, so there is no query to cancel. To release its locks, terminate it (K).`
        : undefined,
    }),
  ),
  signalMinor(
    {
      name: 'TERM',
      ours: true,
      help: 'Terminates the backend: its transaction rolls back and its client is disconnected.',
    },
    terminateBackend,
    ({ pid }) => ({
      summary: `TERMINATE PID ${pid}`,
      caution: 'Its transaction will roll back, and its client will lose the connection.',
    }),
  ),
];

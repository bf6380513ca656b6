import { Refusal } from '../../base/errors.ts';
import { type Call, LineState } from '../../classic/runtime/call.ts';
import { explainBackend, explainStatement } from '../../model/postgres/actions.ts';
import { backends } from '../../model/postgres/backends.ts';
import { statements } from '../../model/postgres/server.ts';
import { minor } from '../kit/groups.ts';
import { chosenBackend } from './chosen-backend.ts';
import { writeSql } from './sql-text.ts';
import { chosenStatement } from './statements.ts';

type Answer = { readonly messages: readonly string[] } | { readonly refusal: string };

/** Kept, so that an automatic update does not plan the statement again. */
const answers = new LineState<Answer | undefined>(() => undefined);

async function requestPlan(call: Call): Promise<readonly string[]> {
  if (call.major?.command?.name === 'STMT') {
    const [row] = (await call.read(statements, { ...chosenStatement(call), fields: ['id'] })).rows;
    if (row?.id) return call.act(explainStatement, { statement: row.id });
  } else {
    const [row] = (await call.read(backends, { ...chosenBackend(call), fields: ['id'] })).rows;
    if (row?.id) return call.act(explainBackend, { thread: row.id });
  }
  throw new Refusal('No plan: there is no statement to explain.');
}

async function answerTo(call: Call): Promise<Answer> {
  try {
    return { messages: await requestPlan(call) };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  }
}

export const explain = minor('actions', {
  name: 'EXPL',
  ours: true,
  majors: ['PLAN', 'STMT'],
  system: 'postgres',
  help: "The estimated plan of the backend's statement, or of the selected statement, from EXPLAIN without ANALYZE.",
  more: [
    'It asks the server once; type the command or choose the panel again for a new plan. The statement is never executed. The monitor must have been started with --allow-actions.',
  ],
  reads: [backends],
  acts: [explainBackend, explainStatement],
  unavailableMessage: 'The monitor is read-only. EXPL needs --postgres with --allow-actions.',
  async run(call) {
    const kept = call.typed || call.major?.typed ? undefined : answers.of(call.entry);
    const answer = kept ?? (await answerTo(call));
    answers.set(call.entry, answer);
    if ('refusal' in answer) {
      call.problem = 'Not done.';
      return call.paragraph(answer.refusal, 'warning');
    }
    const [query = '', ...rest] = answer.messages;
    const gap = rest.indexOf('');
    const [notes, plan] = [rest.slice(0, gap), rest.slice(gap + 1)];
    call.report(
      ['line'],
      plan.map((line) => ({ line })),
      { query, notes: notes.join(' ') },
    );
    if (call.major?.command?.name !== 'STMT') writeSql(call, query);
    for (const note of notes) call.comment(note);
    writeSql(call, plan.join('\n'));
  },
});

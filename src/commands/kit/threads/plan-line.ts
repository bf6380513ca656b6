import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { ReadOptions } from '../../../classic/runtime/read-options.ts';
import type { FieldId, RowOf, Table } from '../../../model/table.ts';
import { minor } from '../groups.ts';
import type { CommandDeclaration } from '../layout/declaration.ts';

/** The thread that the user zoomed on, unless the PLAN line names another plan. */
export function zoomedThread({ session, operands }: Call): { id: string; name: string } | undefined {
  const subject = session.page.subjects.get('THREAD');
  return subject && ['', subject.name.toUpperCase()].includes(operands.toUpperCase()) ? subject : undefined;
}

/** The PLAN line itself, from that line or from one of its minors. */
export function planLineOf(call: Call): Call {
  return call.command?.kind === 'minor' ? (call.major ?? call) : call;
}

type Write<T extends Table> = (thread: RowOf<T>) => void;

export interface PlanMinor<T extends Table> extends CommandDeclaration, Pick<Command, 'explains'> {
  readonly fields: readonly FieldId<T>[];
  /**
   * Starts its own reads, if it has any, and returns what to do with the thread's row. That is not called when there
   * is no thread, which PLAN has already said.
   */
  show(call: Call): Promise<Write<T>> | Write<T>;
}

/** A minor of PLAN, about the row of `table` that `chosen` finds. Only one with a `usage` takes operands. */
export function planMinor<T extends Table>(
  table: T,
  chosen: (call: Call) => ReadOptions<T>,
  declaration: PlanMinor<T>,
): Command {
  return minor('threads', {
    majors: ['PLAN'],
    ...declaration,
    reads: [table, ...(declaration.reads ?? [])],
    async run(call) {
      const [{ rows }, write] = await Promise.all([
        call.read(table, { ...chosen(call), fields: declaration.fields }),
        declaration.show(call),
      ]);
      if (rows[0]) write(rows[0]);
    },
  });
}

import { Refusal } from '../../base/errors.ts';
import type { Subject } from '../../classic/display/styled.ts';
import type { Command } from '../../classic/language/command.ts';
import { quoted } from '../../classic/language/operands.ts';
import type { Call } from '../../classic/runtime/call.ts';
import type { ReadOptions } from '../../classic/runtime/read-options.ts';
import type { SystemKind } from '../../model/source.ts';
import type { FieldId, Table } from '../../model/table.ts';
import { infoLine } from './groups.ts';

interface NamedRows<T extends Table> {
  readonly from: T;
  /** The fields that a name is looked for in, in this order. */
  readonly by: readonly FieldId<T>[];
  /** Which of several rows is meant, and the words for that one. */
  readonly first?: { readonly sort: ReadOptions<T>['sort']; readonly is: string };
  readonly zoom: { readonly kind: string; readonly id: FieldId<T>; readonly name: FieldId<T> };
}

interface Search {
  readonly from: Table;
  find(call: Call, name: string): Promise<{ subject: Subject; note: string | undefined } | undefined>;
}

/** Names are compared here and not by the engine, since a word that names nothing may be a mistyped password. */
export function namedRows<T extends Table>({ from, by, first, zoom }: NamedRows<T>): Search {
  return {
    from,
    async find(call, name) {
      const { rows } = await call.read(from, { fields: [...new Set([zoom.id, zoom.name, ...by])], sort: first?.sort });
      const matches = by.map((id) => rows.filter((row) => String(row[id] ?? '').toUpperCase() === name.toUpperCase()));
      const [row, ...others] = matches.find(({ length }) => length > 0) ?? [];
      if (!row) return undefined;
      const subject = { kind: zoom.kind, id: String(row[zoom.id]), name: String(row[zoom.name] ?? '') };
      const isOneOfMany = first && others.length > 0;
      return { subject, note: isOneOfMany ? `${others.length + 1} match ${name}. This is ${first.is}.` : undefined };
    },
  };
}

interface Locate {
  readonly system: SystemKind;
  /** What it finds, and by what: `thread` and `plan name or token`. */
  readonly what: string;
  readonly by: string;
  readonly searches: readonly Search[];
}

/** /LOCATE for one kind of system. The INFO-line tries it on any word that it does not know. */
export function locateCommand({ system, what, by, searches }: Locate): Command {
  return infoLine('control', {
    name: '/LOCATE',
    system,
    ours: true,
    help: `Zooms to the ${what} with this ${by}. The name alone on the INFO-line does the same.`,
    usage: '/LOCATE name',
    more: ['A number below 100 alone is a PF key, and a command or an option of the same name comes first.'],
    reads: searches.map(({ from }) => from),
    async run(call) {
      const { session, operands } = call;
      if (operands === '') throw new Refusal(`Type a ${by} after /LOCATE.`);
      const found = (await Promise.all(searches.map((search) => search.find(call, operands)))).find(Boolean);
      const space = found && session.menus.zoomFor(found.subject.kind);
      if (!found || !space) {
        const among = call.truncated || call.notChecked.length > 0 ? ' that could be read' : '';
        throw new Refusal(`No ${what}${among} has the ${by} ${quoted(operands)} now.`);
      }
      session.variables.set('ZOOM', found.subject.name);
      session.navigation.push(space, found.subject);
      if (found.note) session.say(found.note);
    },
  });
}

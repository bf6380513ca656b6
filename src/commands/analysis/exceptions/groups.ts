import { Refusal } from '../../../base/errors.ts';
import { groupedBy } from '../../../base/totals.ts';
import { fit, wrap } from '../../../classic/display/cells.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { numberSetting } from '../../../classic/settings/settings.ts';
import type { Exception } from '../../../model/exception.ts';
import { immediate } from '../../kit/groups.ts';
import { applyInputs, type InputField, refuseAll, writeInputs } from '../../kit/layout/inputs.ts';
import { listOperandsOf } from '../../kit/operands/keywords.ts';
import { namesIn, refuseOtherWords } from '../../kit/operands/words.ts';
import {
  exceptionNamed,
  exceptionsFor,
  groupOf,
  groupSwitch,
  groupsOf,
  kindWithGroup,
  setGroups,
} from './catalogue.ts';
import { groupCode, optionsOf } from './options.ts';

const LONGEST_NAME = 25;
/** The group of an exception that was removed from its own. */
const UNGROUPED = '00';

function place(text: string, most: number): number {
  return numberSetting({ form: 'GDFN', keyword: 'POSITION', help: '', initial: '' }, 1, most).parse(text);
}

function define({ session }: Call, code: string, values: ReadonlyMap<string, string>): void {
  const { kind } = session.system;
  const groups = groupsOf(session, kind);
  const deleting = values.get('DELETE')?.toUpperCase();
  const name = values.get('NAME') ?? groups.get(code) ?? code;
  const own = exceptionsFor(session, kind);
  const listed = namesIn(values.get('LIST') ?? '').map((wanted) => exceptionNamed(session, wanted));
  const foreign = listed.find(({ system }) => system !== kind);
  if (foreign) throw new Refusal(`${foreign.name} belongs to another system.`);
  if (![undefined, 'EXCEPTION', 'GROUP'].includes(deleting))
    throw new Refusal(`DELETE must be EXCEPTION or GROUP, not "${deleting}".`);
  if (deleting && !groups.has(code)) throw new Refusal(`There is no group ${code}.`);
  if (name.length > LONGEST_NAME) throw new Refusal(`NAME may have ${LONGEST_NAME} characters at most.`);
  const others = [...groups].filter(([other]) => other !== code);
  const position = values.has('POSITION')
    ? place(values.get('POSITION') ?? '', 99)
    : [...groups.keys(), code].indexOf(code) + 1;
  setGroups(session, kind, deleting === 'GROUP' ? others : others.toSpliced(position - 1, 0, [code, name]));
  const leaving = (deleting === 'GROUP' ? own : listed).filter((exception) => groupOf(session, exception) === code);
  for (const exception of deleting ? leaving : listed)
    session.settings.set(optionsOf(exception).group, deleting ? UNGROUPED : code);
}

const groupDefinition = immediate('exceptions', {
  name: 'GDFN',
  usage: "GDFN [GROUP=cc] [NAME='text'] [LIST=name,...] [POSITION=nn] [DELETE=EXCEPTION | DELETE=GROUP]",
  help: 'Lists the groups of exceptions, or defines, changes or deletes one.',
  more: ['An exception is in one group at a time, so LIST moves it. POSITION is the place of the group in a display.'],
  run(call) {
    const { session } = call;
    const { values, words } = listOperandsOf(call, ['GROUP', 'NAME', 'LIST', 'POSITION', 'DELETE']);
    refuseOtherWords(words, []);
    const code = values.size > 0 ? groupCode(values.get('GROUP') ?? '') : undefined;
    const needless = ['NAME', 'LIST', 'POSITION'].find((keyword) => values.has(keyword));
    if (needless !== undefined && values.get('DELETE')?.toUpperCase() === 'GROUP')
      throw new Refusal(`DELETE=GROUP deletes the whole group, and does not take ${needless}.`);
    if (code !== undefined && values.size > 1) {
      define(call, code, values);
      call.commentOut();
      if (values.get('DELETE')?.toUpperCase() === 'GROUP') return call.paragraph(`Group ${code} is deleted.`);
    }
    const kind = code === undefined ? session.system.kind : kindWithGroup(session, code);
    const byGroup = groupedBy(exceptionsFor(session, kind), (exception) => groupOf(session, exception));
    const rows = [...groupsOf(session, kind)]
      .map(([id, name], index) => {
        const members = byGroup.get(id) ?? [];
        return {
          group: id,
          name,
          position: index + 1,
          exceptions: members
            .map((member) => member.name)
            .sort()
            .join(' '),
        };
      })
      .filter((row) => code === undefined || row.group === code);
    call.report(['group', 'name', 'position', 'exceptions'], rows);
    for (const row of rows) {
      call.line(`GROUP=${row.group}  POSITION=${row.position}  NAME='${row.name}'`, 'heading');
      for (const line of wrap(row.exceptions || 'It has no exceptions.', call.width - 4)) call.write(`    ${line}`);
    }
  },
});

const groupSwitches = immediate('exceptions', {
  name: 'XGSW',
  usage: 'XGSW [GROUP=cc] [STATE=ON | OFF | TEST | NDSP | NULL]',
  help: 'Shows and sets the switches that override the state of every exception in a group.',
  more: [
    'TEST shows a sample of each message. NDSP checks and logs without showing. NULL leaves it to each exception.',
  ],
  run(call) {
    const { session } = call;
    const { values, words } = listOperandsOf(call, ['GROUP', 'STATE']);
    refuseOtherWords(words, []);
    if (values.has('STATE') && !values.has('GROUP')) throw new Refusal('STATE needs a GROUP.');
    const code = values.size > 0 ? groupCode(values.get('GROUP') ?? '') : undefined;
    const kind = code === undefined ? session.system.kind : kindWithGroup(session, code);
    const groups = [...groupsOf(session, kind)].filter(([id]) => code === undefined || id === code);
    const state = values.get('STATE');
    const given = code && state !== undefined ? [{ keyword: code, value: state, typed: state }] : [];
    const refusals = applyInputs([...given, ...call.inputs], (id, text) =>
      session.settings.set(groupSwitch(kind, groupCode(id)), text),
    );
    const rows = groups.map(([id, name]) => {
      const setting = groupSwitch(kind, id);
      const value = session.settings.text(setting);
      writeInputs(
        call,
        [10, LONGEST_NAME + 2],
        [`Group=${id}`, fit(name, LONGEST_NAME), { label: 'State=', keyword: id, value, width: 4, help: setting.help }],
      );
      return { group: id, name, state: value };
    });
    call.report(['group', 'name', 'state'], rows);
    refuseAll(refusals);
  },
});

const ORDER_CELL = 12;

const order = immediate('exceptions', {
  name: 'LEXC',
  help: 'Lists the exceptions in the order in which they are checked and shown within their groups.',
  more: ['Type over a number to move that exception there, or over a name to put another exception in that place.'],
  run(call) {
    const { session } = call;
    const shown = exceptionsFor(session, session.system.kind);
    let ordered: Exception[] = shown;
    const refusals = applyInputs(call.inputs, (keyword, text) => {
      const [name, position] = keyword.startsWith('#') ? [text, keyword.slice(1)] : [keyword, text];
      const moved = shown.find((exception) => exception.name === name.toUpperCase());
      if (!moved) throw new Refusal(`This system has no exception ${name.toUpperCase()}.`);
      ordered = ordered.filter((other) => other !== moved).toSpliced(place(position, shown.length) - 1, 0, moved);
    });
    if (ordered !== shown)
      for (const [index, exception] of ordered.entries())
        session.settings.set(optionsOf(exception).position, String(index + 1));
    const cells = ordered.map(({ name, help }, index): InputField[] => [
      { label: '', keyword: `#${index + 1}`, value: name, width: 4, help },
      { label: ' = ', keyword: name, value: String(index + 1), width: 3, help: `The place of ${name} in the order.` },
    ]);
    const perLine = Math.floor(call.width / ORDER_CELL);
    for (let first = 0; first < cells.length; first += perLine) {
      const line = cells.slice(first, first + perLine);
      writeInputs(
        call,
        line.flatMap(() => [4, ORDER_CELL - 4]),
        line.flat(),
      );
    }
    call.report(
      ['name', 'position'],
      ordered.map(({ name }, index) => ({ name, position: index + 1 })),
    );
    refuseAll(refusals);
  },
});

export const groupCommands = [groupDefinition, groupSwitches, order];

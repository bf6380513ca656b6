import { Refusal } from '../../base/errors.ts';
import type { CommandInfo } from '../../classic/language/command-info.ts';
import { glossary } from '../../classic/language/help-text.ts';
import { isOffered } from '../../classic/language/registry.ts';
import type { Call } from '../../classic/runtime/call.ts';
import { GROUPS, immediate } from '../kit/groups.ts';
import { repeatForEveryLine } from '../kit/layout/across.ts';
import { inColumns } from '../kit/layout/name-columns.ts';
import { refuseOperands } from '../kit/operands/words.ts';

/** The minors of the major above that work on this source, by name. */
function minorsAbove(call: Call): CommandInfo[] {
  const { registry, system, connection } = call.session;
  const major = call.major?.command;
  refuseOperands(call);
  if (!major) throw new Refusal(`${call.command?.name} needs a major on a line above it.`);
  const minors = registry.minorsOf(major, system.kind).filter((minor) => isOffered(minor, connection.description));
  if (minors.length === 0) throw new Refusal(`${major.name} has no minors.`);
  return minors.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const minorListings = [
  immediate('help', {
    name: '.MIN',
    help: 'Lists the minors of the major above it.',
    usage: '[H].MIN',
    more: ['H in column 1 adds a line of help to each.'],
    labels: 'H',
    run(call) {
      const minors = minorsAbove(call).map(({ name, help }) => ({ title: name, text: help }));
      const names = minors.map(({ title }) => title);
      for (const line of call.label === 'H' ? glossary(minors, call.width) : inColumns(names, call.width, 5))
        call.write(line);
      call.report(
        ['name', 'help'],
        minors.map(({ title, text }) => ({ name: title, help: text })),
      );
    },
  }),
  immediate('help', {
    name: '.EXM',
    help: 'Runs every minor of the major above it.',
    more: ['It leaves out the minors that change something.'],
    async run(call) {
      const minors = minorsAbove(call).filter(({ acts = [], group }) => acts.length === 0 && group !== GROUPS.actions);
      if (minors.length === 0) throw new Refusal(`The minors of ${call.major?.command?.name} all change something.`);
      call.output.push(...(await call.include(minors.map(({ name }) => ` ${name}`))));
    },
  }),
  immediate('control', {
    name: '.RC',
    help: "Repeats the major and the minors above it for every further line of the major's items.",
    run(call) {
      return repeatForEveryLine(call);
    },
  }),
];

import { Refusal } from '../../../base/errors.ts';
import { dropOldOutput, quoted } from '../../../classic/language/operands.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { GROUPS } from '../../kit/groups.ts';
import { inColumns } from '../../kit/layout/name-columns.ts';

const about = { kind: 'immediate', group: GROUPS.help, lists: true } as const;

function show(call: ControlCall, values: Readonly<Record<string, string | number>>): void {
  const pairs = Object.entries(values).map(([keyword, value]) => `${keyword}=${value}`);
  call.paragraph(pairs.join(' '));
  call.report(Object.keys(values), [values]);
}

export const aboutCommands: readonly ControlCommand[] = [
  {
    ...about,
    name: '.PRM',
    help: 'Shows the values that the session was started with.',
    run(call) {
      const { system, profileId, rows, logicalRows, columns } = call.session;
      show(call, { IOMODE: 'VT', SYS: system.id, USER: profileId, ROWS: rows, LROWS: logicalRows, COLS: columns });
    },
  },
  {
    ...about,
    name: '.ZAP',
    help: 'Shows the release of infoline and of Node.',
    run: (call) => show(call, { INFOLINE: call.session.options.version, NODE: process.versions.node }),
  },
  {
    ...about,
    name: '.MOD',
    help: "Lists the runtime's components and their versions, for a bug report; with A, in alphabetical order.",
    usage: '.MOD[A]',
    run(call) {
      if (call.operands.toUpperCase() !== 'A') dropOldOutput(call);
      const sorted = call.operands.toUpperCase() === 'A';
      if (!sorted && call.operands !== '') throw new Refusal(`.MOD takes A or nothing, not ${quoted(call.operands)}.`);
      const modules = Object.entries(process.versions).map(([name, version]) => `${name} ${version} `);
      for (const line of inColumns(sorted ? modules.sort() : modules, call.width)) call.write(line);
    },
  },
  {
    ...about,
    name: '.PCS',
    help: 'Counts the commands that failed with an internal error, and shows the last.',
    run(call) {
      const { count, last } = call.session.internalErrors;
      call.paragraph(`Program checks: ${count}${count > 0 ? `. The last: ${last}` : ''}`);
    },
  },
  {
    ...about,
    name: '.EXP',
    help: 'Says when the product expires, which is never.',
    run(call) {
      call.note = 'infoline does not expire.';
    },
  },
];

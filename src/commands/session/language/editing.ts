import { Refusal } from '../../../base/errors.ts';
import type { Command } from '../../../classic/language/command.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { isFormLine, ScreenEntry, type ShownLine } from '../../../classic/runtime/page.ts';
import { GROUPS, infoLine } from '../../kit/groups.ts';

const editing = { kind: 'immediate', group: GROUPS.screens, edits: true } as const;

function countOf({ operands, command }: Call): number {
  if (operands === '') return 1;
  if (/^\d\d?$/.test(operands) && Number(operands) > 0) return Number(operands);
  throw new Refusal(`${command?.name} takes a number of lines from 1 to 99, not "${operands}".`);
}

function remove(entries: ScreenEntry[], isDoomed: (entry: ScreenEntry, index: number) => boolean): void {
  let deleting = false;
  const kept = entries.filter((entry, index) => {
    deleting = isDoomed(entry, index) || (deleting && isFormLine(entry) && entry.shown.length === 0);
    return !deleting;
  });
  entries.splice(0, entries.length, ...kept);
}

function isComment({ text }: ScreenEntry): boolean {
  return text.trimStart().startsWith('>');
}

/** The entries whose own lines are among these. Output cannot be deleted: it would be back in the next cycle. */
function ownersOf(lines: readonly ShownLine[]): ScreenEntry[] {
  return lines.flatMap(({ entry, ownWidth }) => (entry && ownWidth !== undefined ? entry : []));
}

export const editingCommands: readonly Command[] = [
  {
    ...editing,
    name: '.I',
    help: 'Inserts blank lines above the line that it is typed over, which comes back as it was.',
    usage: '.I [nn]',
    run(call) {
      const count = countOf(call);
      const { logicalRows } = call.session;
      if (call.entries.length + count > logicalRows)
        throw new Refusal(`The logical screen has room for ${logicalRows} lines.`);
      call.replaceWith(...Array.from({ length: count }, () => new ScreenEntry('')));
    },
  },
  {
    ...editing,
    name: '.D',
    help: 'Deletes lines, beginning with the one that it is typed over.',
    usage: '.D [nn]',
    more: ["Lines are counted as you see them. A command's output goes when the command does."],
    run(call) {
      const { entry, entries, session } = call;
      const count = countOf(call);
      const at = entries.indexOf(entry);
      const doomed = entry.covers ? ownersOf(entry.covers.slice(0, count)) : entries.slice(at, at + count);
      remove(entries, (other) => other === entry || doomed.includes(other));
      if (doomed.length === 0) session.say('Output stays while its command does. Type .D over the command.');
    },
  },
  {
    ...editing,
    name: '.DD',
    help: 'Deletes a block of lines: type it over the first and over the last.',
    more: ['You can scroll between the two. Blank the first out to cancel.'],
    run(call) {
      const { entry, entries } = call;
      const first = entries.indexOf(entry);
      const last = entries.findIndex(({ text }, index) => index > first && /^\s*\.DD(\s|$)/i.test(text));
      call.note = 'Type .DD over the last line of the block.';
      if (last < 0) return;
      const covered = ownersOf(entries[last]?.covers?.slice(0, 1) ?? []);
      remove(entries, (other, index) => (index >= first && index <= last) || covered.includes(other));
    },
  },
  {
    ...editing,
    name: '.DCL',
    help: 'Deletes the comment lines below it, and itself.',
    run({ entry, entries }) {
      const at = entries.indexOf(entry);
      remove(entries, (other, index) => index === at || (index > at && isComment(other)));
    },
  },
  infoLine('screens', {
    name: '/DCL',
    help: 'Deletes every comment line on the screen.',
    run: ({ session }) => remove(session.page.entries, isComment),
  }),
];

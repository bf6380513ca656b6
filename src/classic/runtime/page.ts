import { cellsOf, sliceCells } from '../display/cells.ts';
import type { Line, Span, Subject } from '../display/styled.ts';
import type { CommandKind } from '../language/command-info.ts';
import type { ScreenSpace } from '../screens/screen-space.ts';

export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface FormInput {
  readonly keyword: string;
  /** All that is in the field now. */
  readonly value: string;
  /** The field up to the last character typed: `ON` where `ON` was typed over `OFF`. */
  readonly typed: string;
}

export type Remark = Required<Pick<Span, 'text' | 'style'>>;

/** A line of the screen's program: a command, a comment, or nothing. */
export class ScreenEntry {
  readonly inputs: FormInput[] = [];
  /** Its last output, shown while the engine cannot be reached. */
  shown: readonly ShownLine[] = [];
  /** Its message from when it turned itself into a comment. */
  remark: Remark | undefined;
  /** For `.I`, `.D` and `.DD`, which leave the line that they are typed over as it was: that line and those below it. */
  covers: readonly ShownLine[] | undefined;
  /** The lines that its command included, kept so that they keep their own state between cycles. */
  readonly inclusions: { lines: readonly string[]; entries: readonly ScreenEntry[] }[] = [];
  /** For a saved `:` line: whether its values have been given to the form above it. */
  formEntered = false;
  /** The help that `;` asked for, to show once below this comment. */
  temporaryHelp: string[] = [];
  cyclesWaited = 0;
  /** Whether it came from a screen space, and not from the keyboard. */
  readonly fetched: boolean;

  constructor(
    public text: string,
    /** Whether the user has typed it since it last ran. */
    public typed = false,
  ) {
    this.fetched = !typed;
  }
}

/** A `:` line of a saved screen, which holds values for the form above it. */
export function isFormLine({ text }: ScreenEntry): boolean {
  return text.startsWith(':');
}

/** A line of the logical screen, and the entry that it came from. */
export interface ShownLine extends Line {
  readonly entry?: ScreenEntry;
  /** The kind of the command that wrote it. */
  readonly kind?: CommandKind | undefined;
  /** Set on the entry's own line, to the column where the command ends and its output begins. */
  readonly ownWidth?: number;
}

/** A line of the logical screen that the user has typed on. */
export interface Edit {
  readonly text: string;
  /** The columns that were typed in, shifted or erased. */
  readonly touched: ReadonlySet<number>;
}

function typedPart({ text, touched }: Edit): string {
  return sliceCells(text, 0, Math.max(-1, ...touched) + 1);
}

/** `.I`, `.D` or `.DD`, if that is all that was typed on a line, whatever was there before. */
function lineEditIn({ text, touched }: Edit): string | undefined {
  const typed = cellsOf(text).map((cell, column) => (touched.has(column) ? cell : ' '));
  return /^ ?\.(DD|[ID] *\d*) *$/i.test(typed.join('')) ? typed.join('').trim() : undefined;
}

/** What is in a field, without the underscores that mark its empty part. */
export function withoutFiller(field: string): string {
  return field.replace(/_+\s*$/, '').trim();
}

function formInputsOf(line: ShownLine, edit: Edit): FormInput[] {
  return (line.regions ?? []).flatMap(({ from, to, input }) => {
    const touched = [...edit.touched].filter((column) => column >= from && column < to);
    if (input === undefined || touched.length === 0) return [];
    // Typing may begin part of the way into an empty field. An underscore that was itself typed is kept.
    const first = Math.min(...touched);
    const start = /^_+$/.test(sliceCells(edit.text, from, first)) ? first : from;
    const upTo = (end: number): string => withoutFiller(sliceCells(edit.text, start, end));
    return { keyword: input, value: upTo(to), typed: upTo(Math.max(...touched) + 1) };
  });
}

/** The new text of an entry's own line. What the command had shown on that line is not part of it. */
function retyped(ownWidth: number, edit: Edit, hadTail: boolean): string {
  const typed = typedPart(edit);
  if (/^\s*\.\.\s*$/.test(typed)) return typed;
  return hadTail
    ? sliceCells(edit.text, 0, Math.max(ownWidth, ...[...edit.touched].map((column) => column + 1)))
    : edit.text;
}

/** The command that was typed over a line of output, if one was. */
function typedOverOutput(line: ShownLine, edit: Edit): string | undefined {
  if (Math.min(...edit.touched) > 2 && !line.template) return undefined;
  const text = line.template ? edit.text : typedPart(edit);
  const command = edit.touched.has(0) || line.template ? text : ` ${text.slice(1)}`;
  return /^[+:]|^\s*$/.test(command) ? undefined : command;
}

/** A screen space in use: its lines, scroll position and cursor. */
export class Page {
  readonly entries: ScreenEntry[];
  /** The first logical line in view. */
  top = 0;
  /** Where the cursor was when the user left for another page. */
  cursor: Position | undefined;
  /** An entry to scroll to, if the next cycle would leave little of its output in view. */
  wantedInView: ScreenEntry | undefined;

  constructor(
    public space: ScreenSpace,
    /** What the user zoomed on to get here, by kind. */
    readonly subjects: ReadonlyMap<string, Subject> = new Map(),
  ) {
    this.entries = space.lines.filter((line) => !line.startsWith('+')).map((line) => new ScreenEntry(line));
  }

  /** The lines to save: no output, and no blank lines at the end. */
  program(): string[] {
    const lines = this.entries.map(({ text }) => text.trimEnd());
    return lines.slice(0, lines.findLastIndex(Boolean) + 1);
  }

  append(text: string): void {
    this.wantedInView = new ScreenEntry(text, true);
    this.entries.splice(this.program().length, 0, this.wantedInView);
  }

  /** Applies what the user typed. `edits` are by index in `lines`, the logical screen that the user was looking at. */
  apply(lines: readonly ShownLine[], edits: ReadonlyMap<number, Edit>): void {
    for (const [index, edit] of [...edits].sort(([a], [b]) => b - a)) {
      const line = lines[index];
      const lineEdit = lineEditIn(edit);
      if (line && lineEdit !== undefined) this.cover(line, lineEdit).covers = lines.slice(index);
      else if (line) this.applyToLine(line, edit);
    }
    const last = Math.max(...edits.keys());
    for (let index = lines.length; index <= last; index++) {
      this.entries.push(new ScreenEntry(edits.get(index)?.text.trimEnd() ?? '', true));
    }
  }

  /** Puts a command above the line that it was typed over, or below the output that it was typed in. */
  private cover({ entry, ownWidth }: ShownLine, text: string): ScreenEntry {
    const at = entry ? this.entries.indexOf(entry) : -1;
    const command = new ScreenEntry(text, true);
    this.entries.splice(ownWidth !== undefined && at >= 0 ? at : at + 1, 0, command);
    return command;
  }

  /** Edits are applied bottom up, so an entry is still in place when the lines of its output are. */
  private applyToLine(line: ShownLine, edit: Edit): void {
    const { entry, ownWidth } = line;
    const at = entry ? this.entries.indexOf(entry) : -1;
    const inputs = formInputsOf(line, edit);
    if (entry && ownWidth !== undefined && at >= 0) {
      const replacement = new ScreenEntry(retyped(ownWidth, edit, line.spans.length > 1).trimEnd(), true);
      replacement.inputs.push(...entry.inputs, ...inputs);
      this.entries[at] = replacement;
    } else if (entry && inputs.length > 0) {
      entry.inputs.unshift(...inputs);
      entry.typed = true;
    } else {
      const command = typedOverOutput(line, edit);
      if (command !== undefined) this.entries.splice(at + 1, 0, new ScreenEntry(command.trimEnd(), true));
    }
  }
}

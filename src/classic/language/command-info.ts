import type { Action } from '../../model/action.ts';
import type { SystemKind } from '../../model/source.ts';
import type { Table } from '../../model/table.ts';

export type CommandKind = 'info-line' | 'major' | 'minor' | 'immediate';

export interface CommandGroup {
  /** Two letters, as `.MJ` takes them. */
  readonly code: string;
  readonly title: string;
}

/** All that is declared of a command but its code. Parsing, help and the listings need no more. */
export interface CommandInfo {
  /** In capitals. An INFO-line command's begins with a slash. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly kind: CommandKind;
  readonly group: CommandGroup;
  /** One sentence. */
  readonly help: string;
  /** How it is written, where that is more than its name. `checkOperands` enforces it. */
  readonly usage?: string;
  /** Set on a command whose line may hold old text in a form of its own, which the command tells from operands. */
  readonly takesOldText?: boolean;
  /** The paragraphs of its extended help. */
  readonly more?: readonly string[];
  /** The fields or keywords that it shows, for its help. */
  readonly explains?: readonly { readonly title: string; readonly text: string }[];
  /** The characters that it takes in column 1. */
  readonly labels?: string;
  /** For a minor, the majors that it may follow. */
  readonly majors?: readonly string[];
  /** Set where one name has a declaration for each kind of system. One without it serves the other kinds. */
  readonly system?: SystemKind;
  /** Other kinds that get this declaration, for an attached system, in place of the one without `system`. */
  readonly alsoOn?: readonly SystemKind[];
  /** What a source must offer for it to work. The engine enforces their security levels. */
  readonly reads?: readonly Table[];
  readonly acts?: readonly Action[];
  /** Set on a command that only displays unless it is given a new value, so that it works without its actions. */
  readonly actionsOptional?: boolean;
  /** Set on a command that changes the system after a confirmation. `!` on a row lists the screens that have one. */
  readonly asksFirst?: boolean;
  /** The error message where the source does not offer those. */
  readonly unavailableMessage?: string;
  /** Set on a command that Classic does not have. */
  readonly ours?: boolean;
  /** Set on a command that takes variable names, which must then not be replaced by their values. */
  readonly rawOperands?: boolean;
  /** Set on a command with a dot that only lists something. From the INFO-line it gets a screen of its own. */
  readonly lists?: boolean;
  /** Set on a command that edits the screen, and so runs in definition mode too. */
  readonly edits?: boolean;
}

import type { Action } from '../../model/action.ts';
import type { SystemKind } from '../../model/source.ts';
import type { Table } from '../../model/table.ts';
import type { ProgramAttentionKey } from '../runtime/attention.ts';
import type { Call } from '../runtime/call.ts';
import type { Cycle, Session } from '../runtime/session.ts';

export type CommandKind = 'info-line' | 'major' | 'minor' | 'immediate';

export interface CommandGroup {
  /** Two letters, as `.MJ` takes them. */
  readonly code: string;
  readonly title: string;
}

export interface Command {
  /** In capitals. An INFO-line command's begins with a slash. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly kind: CommandKind;
  readonly group: CommandGroup;
  /** One sentence. */
  readonly help: string;
  /** How it is written, where that is more than its name. The interpreter holds it to that: see `checkOperands`. */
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
  /** What a source must offer for it to work. The engine enforces their security levels. */
  readonly reads?: readonly Table[];
  readonly acts?: readonly Action[];
  /** Set on a command that only displays unless it is given a new value, so that it works without its actions. */
  readonly actionsOptional?: boolean;
  /** What to say where the source does not offer those. */
  readonly unavailableMessage?: string;
  /** Set on a command that the original does not have. */
  readonly ours?: boolean;
  /** Set on a command that takes variable names, which must then not be replaced by their values. */
  readonly rawOperands?: boolean;
  /** Set on a command with a dot that only lists something. From the INFO-line it gets a screen of its own. */
  readonly lists?: boolean;
  /** Set on a command that edits the screen, and so runs in definition mode too. */
  readonly edits?: boolean;
  /**
   * Commands start top down, and each runs until it first waits; then their reads go out together. So change the
   * session, and ask for everything, before the first `await`. Throw `Refusal` to say what is wrong.
   */
  run(call: Call): void | Promise<void>;
}

/** A part of the product as the interpreter sees it: its commands, and what it adds to every cycle. */
export interface Feature {
  readonly commands: readonly Command[];
  /** What the PA keys do. As on a 3270, they send nothing that was typed; the screen then runs again. */
  readonly programAttention?: Partial<Record<ProgramAttentionKey, (call: Call) => void | Promise<void>>>;
  /** Runs once, before the first screen is fetched. */
  start?(session: Session): void | Promise<void>;
  /** Starts after the INFO-line and before the body, and shares the body's round trip. */
  beforeBody?(call: Call): void | Promise<void>;
  /** Runs just before each command, which it stops by throwing `Refusal`. */
  beforeCommand?(call: Call): void;
  afterCycle?(session: Session, cycle: Cycle): void | Promise<void>;
  /** Short words for the INFO-line. */
  marks?(session: Session): readonly string[];
  stop?(session: Session): void | Promise<void>;
}

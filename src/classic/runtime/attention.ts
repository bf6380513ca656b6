import type { SourceFailure } from '../../base/errors.ts';
import type { Row, Value } from '../../model/field.ts';
import type { NotChecked } from '../../model/query.ts';
import type { Cursor } from '../input/anchor.ts';
import type { Edit, Page, Position, ShownLine } from './page.ts';

export const HOME: Position = { row: 0, column: 1 };

const PROGRAM_ATTENTION_KEYS = ['pa1', 'pa2', 'pa3'] as const;
export type ProgramAttentionKey = (typeof PROGRAM_ATTENTION_KEYS)[number];

/** `pageUp` and `pageDown` scroll in either mode, whatever the PF keys are. */
export const ATTENTION_KEYS = ['enter', 'clear', 'pageUp', 'pageDown', ...PROGRAM_ATTENTION_KEYS] as const;

/** What starts a cycle. A number is a PF key; `update` is the timer, or any other cause but a key. */
export type AttentionKey = (typeof ATTENTION_KEYS)[number] | 'update' | number;

export function isProgramAttention(key: AttentionKey): key is ProgramAttentionKey {
  return PROGRAM_ATTENTION_KEYS.some((known) => known === key);
}

export interface Attention {
  readonly key: AttentionKey;
  /** What was typed on the INFO-line. */
  readonly infoLine?: string;
  /** Set when a character such as `/` made the entry, so that a line that waits for Enter goes on waiting. */
  readonly isImplied?: boolean;
  /** The cycle that the user was looking at, what was typed on its logical lines, and the physical cursor. */
  readonly seen?: Cycle;
  readonly edits?: ReadonlyMap<number, Edit>;
  readonly cursor?: Cursor;
  /** The physical rows that the user could see, with the INFO-line and without those under a message. */
  readonly rowsSeen?: number;
}

export interface Message {
  readonly text: string;
  readonly isError: boolean;
}

/** A row of a command's JSON. A value may be a list of text. */
export type ReportRow = Readonly<Record<string, Value | readonly string[] | undefined>>;

/** The figures that a command showed, for JSON and CSV. */
export interface Report {
  readonly command: string;
  readonly fields: readonly string[];
  readonly rows: readonly ReportRow[];
  readonly notChecked?: readonly NotChecked[];
  /** Set when rows are left out. */
  readonly truncated?: boolean;
  /** More keys of the command's JSON, such as the verdict of WHY. */
  readonly summary?: Row;
}

/** What `infoline run` writes on standard error for a command that gave a result with something missing. */
export interface Warning {
  readonly text: string;
  /** `inconclusive` is a check that could not be completed. */
  readonly kind: 'truncated' | 'incomplete' | 'inconclusive';
}

export interface Cycle {
  readonly page: Page;
  /** The logical screen, without the INFO-line. */
  readonly lines: readonly ShownLine[];
  /** Set on a screen with parts that scroll on their own. It gives `lines` again, with no request. */
  readonly layOut?: (() => readonly ShownLine[]) | undefined;
  readonly reports: readonly Report[];
  /** From the INFO-line's entry, or from a feature. */
  readonly messages: readonly Message[];
  /** Why commands in the body failed, each with the command's line. */
  readonly problems: readonly string[];
  readonly warnings: readonly Warning[];
  /** Set when the engine could not be reached. */
  readonly failure: SourceFailure | undefined;
  readonly cursor: Cursor;
  readonly bell: boolean;
}

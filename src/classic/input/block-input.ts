import { MARGIN } from '../display/styled.ts';
import { type Cycle, HOME } from '../runtime/attention.ts';
import type { Position } from '../runtime/page.ts';
import type { Cursor } from './anchor.ts';
import type { Editor } from './editor.ts';
import { actionColumn, selectableOn } from './selection.ts';

export interface TypedText extends Position {
  readonly text: string;
}

/** What a frame was cut from. Input is applied to that, though a later cycle may have run. */
export interface StationView {
  readonly seen: Cycle | undefined;
  readonly top: number;
  readonly cursor: Cursor;
}

/** All that was typed on a frame, from a terminal that does its own editing, as a 3270 does. */
export interface BlockInput {
  readonly view: StationView;
  readonly typed: readonly TypedText[];
  /** Absent if the terminal did not say where it is. */
  readonly cursor: Position | undefined;
}

/** A 3270's Tab stops in the margin of a row, so a place there stands for the row's action column. */
function outOfMargin(editor: Editor, { row, column }: Position): Position {
  const line = editor.lineAt(row);
  const [first] = column < MARGIN && line?.ownWidth === undefined ? selectableOn(line) : [];
  return { row, column: first ? actionColumn(first) : column };
}

/** Replaces the editor's typing and cursor with a block's. `isSecret` is whether a hidden prompt is waiting. */
export function applyBlock(editor: Editor, { view, typed, cursor }: BlockInput, isSecret: boolean): void {
  editor.forget();
  editor.seen = view.seen;
  if (view.seen) view.seen.page.top = view.top;
  editor.secret = isSecret;
  const [only] = typed;
  if (typed.length === 1 && only && only.row > 0 && /^[a-z\d/!]$/i.test(only.text)) {
    const place = outOfMargin(editor, only);
    editor.moveTo(place);
    // An action letter applies to its row, wherever the cursor went afterwards.
    if (editor.selection) {
      editor.type(only.text);
      return;
    }
  }
  for (const part of typed) {
    if (part.row > 0) editor.overtype(part, part.text);
    else {
      editor.moveTo(part.column > HOME.column ? part : HOME);
      editor.type(part.text);
    }
  }
  const isUnmoved = !cursor || (cursor.row === view.cursor.row && cursor.column === view.cursor.column);
  editor.moveTo(isUnmoved ? view.cursor : typed.length === 0 ? outOfMargin(editor, cursor) : cursor);
}

import { widthOf } from '../display/cells.ts';
import type { SessionControl } from '../runtime/control.ts';
import { complete } from './completion.ts';
import type { Editor } from './editor.ts';

const MAX_NAMES_LISTED = 30;

/** Completes the name before the cursor, or lists the choices. Returns whether there was anything to offer. */
export function completeName(editor: Editor, session: SessionControl): boolean {
  const { row, column } = editor.cursor;
  const { stem, names, common } = complete(session, editor.textBeforeCursor, row === 0);
  const more = names.length > MAX_NAMES_LISTED ? ` and ${names.length - MAX_NAMES_LISTED} more` : '';
  const text = names.length === 0 ? `No name begins with ${stem}.` : names.slice(0, MAX_NAMES_LISTED).join(' ') + more;
  editor.messages = names.length === 1 ? [] : [{ text, isError: names.length === 0 }];
  if (names.length === 0) return false;
  if (!editor.inserting) editor.moveTo({ row, column: column - widthOf(stem) });
  return editor.type(editor.inserting ? common.slice(stem.length) : common);
}

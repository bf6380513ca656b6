import { HOME } from '../runtime/attention.ts';
import type { SessionControl } from '../runtime/control.ts';
import type { Editor } from './editor.ts';

/**
 * Escape undoes the nearest thing: what was typed or said, then what a feature has set, and then the way here.
 * Returns what the station must still do.
 */
export function takeEscape(editor: Editor, session: SessionControl): 'reset' | 'refresh' | 'home' | 'back' {
  const { row, column } = editor.cursor;
  const isOffHome = row === 0 && column !== HOME.column;
  if (editor.canReset || isOffHome || session.search.page === session.page || session.prompt || session.suspended) {
    if (row === 0) editor.moveTo(HOME);
    else editor.returnToRow();
    return 'reset';
  }
  if (session.features.some((feature) => feature.escape?.(session))) return 'refresh';
  return session.page.space.header.ROLE === 'MENU' && row > 0 ? 'home' : 'back';
}

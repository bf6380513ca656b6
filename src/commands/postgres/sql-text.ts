import { showable, widthOf } from '../../classic/display/cells.ts';
import type { Call } from '../../classic/runtime/call.ts';

/** Writes a statement with its own line breaks and indentation. */
export function writeSql(call: Call, sql: string): void {
  for (const raw of sql.trim().split(/\r\n|[\r\n]/)) {
    const line = showable(raw.replaceAll('\t', '  ')).trimEnd();
    if (widthOf(line) <= call.width) call.line(line, 'title');
    else call.paragraph(line, 'title');
  }
}

import { BadInput } from '../../base/errors.ts';
import { plainText } from '../../base/plain-text.ts';
import { enforcementListing, securityListing } from '../../engine/access/listing.ts';
import { readSecurityTable, securityTablePath, writeSecurityTable } from '../../engine/access/security-table.ts';
import { editSecurityTable } from '../../engine/access/statements.ts';
import type { Folders } from '../../files/folders.ts';
import { decodeText, readBytes } from '../../files/text-file.ts';
import { EXIT } from '../process/exit-status.ts';
import { commandCatalog } from '../server/command-catalog.ts';
import { withUsableSite } from '../site/site-folder.ts';

const MAX_BYTES = 256 * 1024;
const STANDARD_INPUT = 0;

function print(lines: readonly string[]): void {
  if (lines.length > 0) console.log(lines.map(plainText).join('\n'));
}

/** The security update program. Any wrong statement cancels the update. */
export async function security(file: string | undefined, folders: Folders): Promise<number> {
  const path = securityTablePath(withUsableSite(folders).site);
  const before = readSecurityTable(path);
  const { commands } = commandCatalog;
  if (file === undefined) {
    print([...securityListing(before, commands), ...enforcementListing(before, commands)]);
    return EXIT.done;
  }
  const name = file === '-' ? 'standard input' : file;
  const text = decodeText(readBytes(file === '-' ? STANDARD_INPUT : file, MAX_BYTES, name), name);
  const { table, listing, errors, notes, list, update } = await editSecurityTable(before, text, commandCatalog);
  if (errors.length > 0)
    throw new BadInput(
      [...errors.slice(0, 50).map((error) => `${name}:${error}`), 'The security table was not changed.'].join('\n'),
    );
  if (update) writeSecurityTable(path, table);
  print([
    '*** CONTROL STATEMENT EDIT ***',
    ...listing,
    '*** END OF CONTROL STATEMENT INPUT ***',
    ...notes.map((note) => `Line ${note}`),
  ]);
  if (list) print(securityListing(update ? readSecurityTable(path) : table, commands));
  print([
    ...enforcementListing(table, commands),
    update ? 'OB9147 SECURITY TABLE SUCCESSFULLY UPDATED' : 'SECURITY TABLE NOT UPDATED',
  ]);
  if (update && file !== '-' && listing.some((line) => line.startsWith('PASSWORD=')))
    console.error(`infoline: the passwords are now stored as hashes. Remove them from ${plainText(file)}.`);
  return EXIT.done;
}

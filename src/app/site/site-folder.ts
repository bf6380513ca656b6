import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Folders } from '../../files/folders.ts';

function canBeMade(folder: string): boolean {
  const parent = dirname(folder);
  if (!existsSync(parent)) return parent !== folder && canBeMade(parent);
  try {
    accessSync(parent, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Falls back to the user's folder if the default site folder cannot be created. */
export function withUsableSite(folders: Folders): Folders {
  const usable = process.env.INFOLINE_SITE || existsSync(folders.site) || canBeMade(folders.site);
  return usable ? folders : { ...folders, site: folders.user };
}

import { existsSync, readdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Where files are looked for, in this order. Each may hold `screens/`, `keymaps/` and `scenarios/`. */
export interface Folders {
  readonly user: string;
  readonly site: string;
  readonly shipped: string;
}

function packageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** By convention it never exists: reads find nothing, and writes fail with a message. */
const NO_HOME = '/nonexistent';

export function homeFolder(env: NodeJS.ProcessEnv): string {
  try {
    return env.HOME || userInfo().homedir || NO_HOME;
  } catch {
    // A container may run under an id that has no passwd entry.
    return NO_HOME;
  }
}

export function foldersFrom(env: NodeJS.ProcessEnv): Folders {
  return {
    user: resolve(env.INFOLINE_HOME || join(env.XDG_CONFIG_HOME || join(homeFolder(env), '.config'), 'infoline')),
    site: resolve(env.INFOLINE_SITE || join(env.XDG_CONFIG_DIRS?.split(':')[0] || '/etc/xdg', 'infoline')),
    shipped: packageFolder(),
  };
}

/** The names in a folder, without hidden ones; none if it is missing or unreadable. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort();
  } catch {
    return [];
  }
}

/** A library's YAML files by lower-case name. The user's override the site's, which override the shipped ones. */
export function yamlLibrary(folders: Folders, library: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const root of [folders.shipped, folders.site, folders.user]) {
    for (const file of namesIn(join(root, library))) {
      const name = /^(.+)\.ya?ml$/i.exec(file)?.[1];
      if (name) found.set(name.toLowerCase(), join(root, library, file));
    }
  }
  return found;
}

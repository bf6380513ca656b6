import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, scratchFolders } from '../support/folders.ts';
import { logOn } from '../support/user.ts';

export const SMALL = { scenario: 'two-jobs-one-page', at: '10s' };

/** The files of a screens folder, from lists of lines by name. */
export function screenFiles(screens) {
  return Object.fromEntries(
    Object.entries(screens).map(([name, lines]) => [`screens/${name}`, `${lines.join('\n')}\n`]),
  );
}

/** A user on a small site, with these screen spaces and other files of their own, and these of the site's. */
export async function start({ screens = {}, files = {}, siteFiles = {}, home, siteFolder, ...options } = {}) {
  const folders = scratchFolders({
    home: home ?? scratch({ ...screenFiles(screens), ...files }),
    site: siteFolder ?? scratch(siteFiles),
  });
  const user = await logOn({ ...SMALL, folders, ...options });
  return Object.assign(user, {
    home: folders.user,
    siteFolder: folders.site,
    name: () => user.cycle.page.space.name,
    infoLine: () => user.screen().split('\n')[0],
    said: () => user.cycle.messages.map(({ text }) => text).join('\n'),
    program: () => user.session.page.program(),
    /** Types over the place where some text is, so many columns on from its start. */
    typeOver(what, text, offset = 0) {
      user.pointAt(what);
      const { row, column } = user.station.editor.cursor;
      user.station.editor.moveTo({ row, column: column + offset });
      user.type(text);
    },
    /** Types over the value of a keyword in a form, and presses Enter. */
    async setField(keyword, text) {
      user.pointAt(` ${keyword} `);
      await user.press('tab');
      user.type(text);
      await user.press('enter');
    },
    /** Enters a line that asks first, and confirms. */
    async confirm(line) {
      await user.run(line);
      await user.enter();
    },
  });
}

export function logsIn(home) {
  const folder = join(home, 'logs');
  return readdirSync(folder).map((file) => readFileSync(join(folder, file), 'utf8'));
}

/** The name of each screen in a log, from its INFO-line. */
export function loggedScreens(home) {
  return logsIn(home).flatMap((log) => [...log.matchAll(/^ _{4,} (\S*)/gm)].map(([, name]) => name));
}

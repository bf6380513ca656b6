import type { ScreenLibrary } from './library.ts';
import type { Header, ScreenSpace } from './screen-space.ts';

export interface Option {
  readonly key: string;
  readonly space: ScreenSpace;
}

/** The order of the main menu that operators know. Other menus are alphabetical. */
const MAIN_MENU_ORDER = 'SEWTULRADIOGCBMPHVFZ';
const MAX_DEPTH = 8;

export function keyOf({ PATH, KEY }: Header): string | undefined {
  return KEY ?? PATH?.slice(PATH.lastIndexOf('.') + 1);
}

/** A screen's letter in the menu of this name, whose options' paths begin with `prefix`. Nothing if it is not there. */
function keyIn(menuName: string, prefix: string | undefined, header: Header): string | undefined {
  const { PARENT, PATH } = header;
  if (PARENT !== undefined) return PARENT === menuName ? keyOf(header) : undefined;
  if (prefix === undefined || !PATH?.startsWith(prefix)) return undefined;
  const key = keyOf(header);
  return PATH === prefix + key ? key : undefined;
}

/** The tree of menus and panels, as the headers of the screen spaces declare it. */
export class Menus {
  constructor(
    private readonly library: ScreenLibrary,
    /** Whether a screen's commands have their data on this source. */
    private readonly works: (space: ScreenSpace) => boolean,
  ) {}

  withRole(role: 'MENU' | 'COMMANDS'): ScreenSpace | undefined {
    return this.library.all().find(({ header }) => header.ROLE === role);
  }

  atPath(path: string): ScreenSpace | undefined {
    return path === '' ? this.withRole('MENU') : this.library.all().find(({ header }) => header.PATH === path);
  }

  /** The screen that declares that it is the zoom for a command or a kind of row. */
  zoomFor(name: string): ScreenSpace | undefined {
    return this.library.all().find(({ header }) => header.ZOOM?.split(',').includes(name));
  }

  parentOf({ header: { PARENT, PATH } }: ScreenSpace): ScreenSpace | undefined {
    if (PARENT !== undefined) return this.library.all().find(({ name }) => name === PARENT);
    return PATH === undefined ? undefined : this.atPath(PATH.split('.').slice(0, -1).join('.'));
  }

  /** The options of a menu that work on this source. The search ends when it has found `enough`. */
  optionsOf(menu: ScreenSpace, depth = 0, enough = Number.POSITIVE_INFINITY): Option[] {
    const main = menu.header.ROLE === 'MENU';
    const prefix = main ? '' : menu.header.PATH && `${menu.header.PATH}.`;
    const options = new Map<string, Option>();
    for (const space of depth > MAX_DEPTH ? [] : this.library.all()) {
      const key = keyIn(menu.name, prefix, space.header);
      if (key && !options.has(key) && this.isAvailable(space, depth)) options.set(key, { key, space });
      if (options.size >= enough) break;
    }
    const rank = ({ key }: Option): number =>
      main && MAIN_MENU_ORDER.includes(key) ? MAIN_MENU_ORDER.indexOf(key) : 99;
    return [...options.values()].sort((a, b) => rank(a) - rank(b) || (a.key < b.key ? -1 : 1));
  }

  /** The screen whose options appear as a bar on this one. */
  barOf(space: ScreenSpace): ScreenSpace | undefined {
    const parent = this.parentOf(space);
    return parent?.header.OPENS === undefined ? undefined : parent;
  }

  /** The screen to show for a choice: itself, or the option that it opens. */
  opened(space: ScreenSpace): ScreenSpace {
    let shown = space;
    for (let depth = 0; depth < MAX_DEPTH && shown.header.OPENS !== undefined; depth++) {
      const options = this.optionsOf(shown);
      const wanted = shown.header.OPENS;
      shown = (options.find(({ key }) => key === wanted) ?? options[0])?.space ?? shown;
    }
    return shown;
  }

  /** Where Back leads: the nearest screen above that is shown itself. */
  above(space: ScreenSpace): ScreenSpace | undefined {
    let parent = this.parentOf(space);
    for (let depth = 0; depth < MAX_DEPTH && parent?.header.OPENS !== undefined; depth++)
      parent = this.parentOf(parent);
    return parent;
  }

  private isAvailable(space: ScreenSpace, depth: number): boolean {
    const isMenu = space.header.OPENS !== undefined || space.lines.some((line) => line.trim().toUpperCase() === 'MENU');
    return isMenu ? this.optionsOf(space, depth + 1, 1).length > 0 : this.works(space);
  }
}

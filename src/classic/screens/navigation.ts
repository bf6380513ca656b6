import { Refusal, suggestion } from '../../base/errors.ts';
import { excerpt } from '../../base/excerpt.ts';
import type { Subject } from '../display/styled.ts';
import type { Mode } from '../input/keys.ts';
import { Page, type Position } from '../runtime/page.ts';
import type { ScreenLibrary } from './library.ts';
import type { Menus } from './menus.ts';
import { type ScreenSpace, screenName } from './screen-space.ts';

const MAX_BACK_PAGES = 32;
const BLANK: ScreenSpace = { name: '', header: {}, lines: [] };

interface NavigationStack {
  page: Page;
  behind: Page[];
}

/** The current page and the back stack, one each for menu mode and command mode. */
export class Navigation {
  mode: Mode = 'menu';
  private readonly stacks: Partial<Record<Mode, NavigationStack>> = {};

  constructor(
    private readonly library: ScreenLibrary,
    private readonly menus: Menus,
    private readonly cursor: () => Position,
  ) {}

  get page(): Page {
    return this.stack.page;
  }

  /** What a word on the INFO-line selects: an option of this screen, or else what `find` does. */
  resolve(typed: string): ScreenSpace | undefined {
    const { menus } = this;
    const { space } = this.page;
    const options = [space, menus.barOf(space)].flatMap((menu) => (menu ? menus.optionsOf(menu) : []));
    const chosen = options.find(({ key }) => key === typed.toUpperCase());
    return chosen ? this.library.find(chosen.space.name) : this.find(typed);
  }

  /** What a word means on any screen: a screen space of the user's or the site's, a fast path, or a shipped one. */
  find(typed: string): ScreenSpace | undefined {
    const { library } = this;
    // A dot stands for D in a name, but a word that begins with one is a command.
    if (typed.startsWith('.')) return undefined;
    const name = screenName(typed);
    if (name !== undefined && library.isOwn(name)) return library.find(name);
    const path = typed.toUpperCase().replace(/^=|\.$/g, '');
    const names = [this.menus.atPath(path)?.name, name, path.length === 1 ? path : undefined];
    for (const each of names) {
      const space = each === undefined ? undefined : library.find(each);
      if (space) return space;
    }
    return undefined;
  }

  /** The screen space that a command names. Throws `Refusal` if there is none. */
  named(typed: string): ScreenSpace {
    const space = this.find(typed.replace(/^\./, 'D')) ?? this.resolve(typed);
    if (space) return space;
    const word = excerpt(typed.toUpperCase(), 20);
    throw new Refusal(`There is no screen space ${word}.${suggestion(word, this.library.names())}`);
  }

  notFound(typed: string): Refusal {
    const word = excerpt(typed.toUpperCase(), 20);
    return new Refusal(
      `There is no option or screen space ${word}.${word.length > 2 ? suggestion(word, this.library.names()) : ''}`,
    );
  }

  /**
   * Goes to a screen. A neighbour on the option bar takes this one's place. A fast path leads into the menus, so Back
   * goes up them, and the command screen keeps its lines.
   */
  open(chosen: ScreenSpace): void {
    const { menus } = this;
    const space = menus.opened(chosen);
    const bar = menus.barOf(space);
    const isInMenus = space.header.PATH !== undefined || space.header.ROLE === 'MENU';
    if (isInMenus && space.header.ROLE !== 'COMMANDS') this.mode = 'menu';
    const { stack } = this;
    if (isInMenus) {
      stack.behind = [];
      stack.page = new Page(space);
    } else if (
      space.name === stack.page.space.name ||
      (bar !== undefined && bar.name === menus.barOf(stack.page.space)?.name)
    ) {
      this.replace(space);
    } else this.push(space);
  }

  /** Shows a screen in place of this one. */
  replace(space: ScreenSpace): void {
    this.stack.page = new Page(this.menus.opened(space), this.page.subjects);
  }

  clear(): void {
    this.replace(BLANK);
  }

  /** Shows a page again, in place of this one. */
  restore(page: Page): void {
    this.stack.behind = this.stack.behind.filter((earlier) => earlier !== page);
    this.stack.page = page;
  }

  /** Shows a screen from which Back returns here. */
  push(space: ScreenSpace, subject?: Subject): void {
    const { stack } = this;
    const subjects = new Map(subject ? [...stack.page.subjects, [subject.kind, subject]] : stack.page.subjects);
    stack.page.cursor = this.cursor();
    stack.behind = [...stack.behind.slice(1 - MAX_BACK_PAGES), stack.page];
    stack.page = new Page(this.menus.opened(space), subjects);
  }

  back(): void {
    const { stack, menus } = this;
    const previous = stack.behind.pop();
    if (previous) stack.page = previous;
    else if (this.mode === 'command') this.switchMode();
    else if (stack.page.space.header.ROLE === 'MENU') throw new Refusal('This is the main menu. Type /STOP to leave.');
    else stack.page = new Page(menus.above(stack.page.space) ?? menus.withRole('MENU') ?? BLANK);
  }

  switchMode(): void {
    this.mode = this.mode === 'menu' ? 'command' : 'menu';
  }

  private get stack(): NavigationStack {
    const stack = this.stacks[this.mode] ?? {
      page: new Page(this.menus.withRole(this.mode === 'menu' ? 'MENU' : 'COMMANDS') ?? BLANK),
      behind: [],
    };
    this.stacks[this.mode] = stack;
    return stack;
  }
}

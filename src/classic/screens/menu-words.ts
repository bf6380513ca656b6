import { nearest } from '../../base/errors.ts';
import { listed } from '../../base/word-lists.ts';
import type { SessionContext } from '../runtime/context.ts';
import type { ScreenSpace } from './screen-space.ts';

/** An option that works on this source, with what to enter for it. */
export interface Destination {
  readonly label: string;
  readonly entry: string;
  readonly space: ScreenSpace;
  /** Whether it is an option of this screen, its bar or the main menu. */
  readonly isNear: boolean;
}

/** Words that mean the same on different systems. */
const SYNONYMS = [
  ['THREAD', 'BACKEND', 'SESSION', 'ACTIVITY'],
  ['BLOCKING TREE', 'BLOCKER', 'BLOCKING'],
];
const SHORTEST_PREFIX = 3;
const MAX_DEPTH = 4;
const MAX_CHOICES = 5;

export function choiceOf({ label, entry }: Destination): string {
  return `${label} (${entry})`;
}

export function askToChoose(found: readonly Destination[]): string {
  return `Choose ${listed(found.slice(0, MAX_CHOICES).map(choiceOf), 'or')}.`;
}

function singular(words: string): string {
  return words.toUpperCase().replace(/\s+/g, ' ').replace(/S$/, '');
}

/** The options of this screen and its bar, then the main menu's, and then each level of menus below that. */
function levelsOf({ menus, page }: SessionContext): Destination[][] {
  const optionsOf = (menu: ScreenSpace | undefined, isHere = false): Destination[] =>
    (menu ? menus.optionsOf(menu) : []).map(({ key, space }) => ({
      label: (space.header.LABEL ?? space.name).toUpperCase(),
      entry: isHere ? key : (space.header.PATH ?? space.name),
      space,
      isNear: isHere || menu?.header.ROLE === 'MENU',
    }));
  const levels = [[page.space, menus.barOf(page.space)].flatMap((menu) => optionsOf(menu, true))];
  let level = optionsOf(menus.withRole('MENU'));
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    levels.push(level);
    level = level.flatMap(({ space }) => optionsOf(space)).filter(({ space }) => space.header.PATH !== undefined);
  }
  return levels;
}

/** What the menus have for a word that was typed. Each list is from the nearest menu that has any. */
export class MenuWords {
  private readonly levels: Destination[][];
  private readonly word: string;

  constructor(session: SessionContext, typed: string) {
    this.levels = levelsOf(session);
    this.word = singular(typed);
  }

  /** The options with that label, singular or plural. */
  get named(): Destination[] {
    const same = SYNONYMS.find((words) => words.includes(this.word)) ?? [];
    const exact = this.nearestWith((label) => singular(label) === this.word);
    const alike = this.nearestWith((label) => same.includes(singular(label)));
    return exact[0]?.isNear || alike.length === 0 ? exact : alike;
  }

  /** The options that have a word that begins so. */
  get begun(): Destination[] {
    return this.word.length < SHORTEST_PREFIX ? [] : this.nearestWith((label) => ` ${label}`.includes(` ${this.word}`));
  }

  /** The options that the word stands for. More than one is a choice for the user. */
  get meant(): Destination[] {
    const { named, begun } = this;
    if (named[0]?.isNear || (named.length > 0 && !(begun.length === 1 && begun[0]?.isNear))) return named;
    // A screen deep in the menus may act as it opens, so part of its label is only offered.
    return begun[0]?.isNear || begun.length > 1 ? begun : [];
  }

  /** The option that a mistyped word most likely meant. */
  get likeliest(): Destination | undefined {
    const labels = this.levels.flat().map(({ label }) => singular(label));
    const meant = this.word.length < SHORTEST_PREFIX ? undefined : nearest(this.word, labels);
    return this.nearestWith((label) => singular(label) === meant)[0];
  }

  private nearestWith(matches: (label: string) => boolean): Destination[] {
    return (
      this.levels.map((level) => level.filter(({ label }) => matches(label))).find(({ length }) => length > 0) ?? []
    );
  }
}

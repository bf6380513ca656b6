import { readFileSync } from 'node:fs';
import { ScreenLibrary } from '../../src/classic/screens/library.ts';
import { Menus } from '../../src/classic/screens/menus.ts';
import type { ScreenSpace } from '../../src/classic/screens/screen-space.ts';

/** A panel of the original's Db2 interface. Some have only a name, and some only a fast path. */
export interface ClassicScreen {
  readonly area: string;
  readonly name: string;
  readonly path: string;
  readonly title: string;
}

export function classicScreens(): ClassicScreen[] {
  const [, ...lines] = readFileSync('scripts/classic-screens.tsv', 'utf8').trimEnd().split('\n');
  return lines.map((line) => {
    const [area = '', name = '', path = '', title = ''] = line.split('\t');
    return { area, name, path, title };
  });
}

function tableOf(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function files(): Record<string, string> {
  const library = new ScreenLibrary({ user: '.', site: '.', shipped: '.' }, 'db2', []);
  const menus = new Menus(library, () => true);
  const atPath = (path: string): ScreenSpace | undefined => {
    const chosen = menus.atPath(path);
    return chosen && menus.opened(chosen);
  };
  const screens = classicScreens().map((screen) => {
    const space = screen.name ? library.find(screen.name) : atPath(screen.path);
    const byPath =
      screen.path === '' ||
      [atPath(screen.path), menus.atPath(screen.path)].some((found) => found?.name === space?.name);
    return { ...screen, opens: space === undefined ? 'no' : byPath ? 'yes' : 'by name only' };
  });
  const opening = (members: typeof screens): number => members.filter(({ opens }) => opens === 'yes').length;
  const areas = [...new Set(screens.map(({ area }) => area))].map((area) => ({
    area,
    members: screens.filter((screen) => screen.area === area),
  }));
  const sections = areas.map(
    ({ area, members }) =>
      `## ${area}\n\n${tableOf(
        ['Screen', 'Fast path', 'Title', 'Opens'],
        members.map(({ name, path, title, opens }) => [name, path, title, opens]),
      )}`,
  );
  const page = [
    '# Db2 screens',
    '<!-- Generated from scripts/classic-screens.tsv and screens/ by `npm run generate`. -->',
    `Of the ${screens.length} Db2 panels of the Classic interface, ${opening(screens)} open here by their name and, where they have one, by their fast path. A panel without a fast path is also reached by a zoom or from an option bar. [db2.md](../guide/db2.md) says what is modelled, and lists the panels that this table does not have.`,
    tableOf(
      ['Area', 'Open', 'Of'],
      areas.map(({ area, members }) => [area, opening(members), members.length]),
    ),
    ...sections,
  ];
  return { 'docs/reference/screens.md': `${page.join('\n\n')}\n` };
}

import type { Subject } from '../display/styled.ts';
import { whyRefused } from '../language/refusals.ts';
import { isOffered } from '../language/registry.ts';
import type { SessionControl } from '../runtime/control.ts';
import type { ShownLine } from '../runtime/page.ts';
import { keyOf } from './menus.ts';
import type { ScreenSpace } from './screen-space.ts';

/** The letter that zooms, on every row. */
export const ZOOM_LETTER = 'S';

/** What can be done on a row: one of the options of the screen that it zooms to. */
export interface RowAction {
  /** Its letter on that screen's option bar, unless that is the zoom's. */
  readonly key: string | undefined;
  readonly label: string;
  readonly space: ScreenSpace;
  /** Whether it changes the system, after a confirmation. */
  readonly changes: boolean;
  /** Why it does not work here. */
  readonly unavailable: string | undefined;
}

/** Why a screen does not work on this source or at this security level, if it does not. */
export function whyUnavailable(session: SessionControl, { lines }: ScreenSpace): string | undefined {
  const { description } = session.connection;
  const commands = session.commandsIn(lines);
  const missing = commands.find((command) => !isOffered(command, description));
  if (missing) return missing.unavailableMessage ?? `${missing.name} is not available on this source.`;
  return commands
    .map((command) => (command.asksFirst ? whyRefused(command, description, session.registry) : undefined))
    .find(Boolean);
}

/** The screens that name a menu as their parent, whether or not they work here. */
export function declaredOptions({ library }: SessionControl, menu: ScreenSpace): ScreenSpace[] {
  return library.all().filter(({ header }) => header.PARENT === menu.name);
}

/** The actions of a row, those that change something first. */
export function rowActionsOf(session: SessionControl, line: ShownLine, subject: Subject): RowAction[] {
  const { menus } = session;
  const code = subject.code ?? session.commandsIn([line.entry?.text ?? ''])[0]?.name ?? '';
  const zoom = menus.zoomFor(code) ?? menus.zoomFor(subject.kind);
  const opened = zoom && menus.opened(zoom);
  const bar = opened && menus.barOf(opened);
  if (!bar) return [];
  const working = menus.optionsOf(bar).map(({ space }) => space);
  const others = declaredOptions(session, bar).filter((space) => whyUnavailable(session, space) !== undefined);
  const readOnly = session.features.map((feature) => feature.whyReadOnly?.(session)).find(Boolean);
  return [...new Set([...working, ...others])]
    .map((space): RowAction => {
      const { header, name, lines } = space;
      const key = keyOf(header);
      const changes = session.commandsIn(lines).some(({ asksFirst }) => asksFirst);
      return {
        key: key === ZOOM_LETTER ? undefined : key,
        label: header.TITLE ?? header.LABEL ?? name,
        space,
        changes,
        unavailable: whyUnavailable(session, space) ?? (changes ? readOnly : undefined),
      };
    })
    .sort((a, b) => Number(b.changes) - Number(a.changes));
}

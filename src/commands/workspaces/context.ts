// Changing the system that a workspace shows.

import { Refusal } from '../../base/errors.ts';
import type { ControlCall, SessionControl } from '../../classic/runtime/control.ts';
import type { ScreenSpace } from '../../classic/screens/screen-space.ts';
import { immediate } from '../kit/groups.ts';
import { switchEngine } from '../session/control/systems.ts';
import { workspaceOf } from './subpanel.ts';
import { Survey } from './survey.ts';

export const ALL_SYSTEMS = 'KOBSTART';

/** The screen that the name means on the current system; or else this system's own overview. */
function screenFor(
  { library, navigation }: SessionControl,
  name: string | undefined,
  isRequired: boolean,
): ScreenSpace {
  if (name !== undefined && (isRequired || library.names().includes(name))) return navigation.named(name);
  return library.all().find(({ header }) => header.ROLE === 'OVERVIEW') ?? navigation.named(ALL_SYSTEMS);
}

/** The id of the current engine's system that has this id, or else this kind. */
function localSystem({ connection, system }: SessionControl, wanted: string): string | undefined {
  const systems = [system, ...connection.description.systems];
  const is = (text: string): boolean => text.toUpperCase() === wanted.toUpperCase();
  return (systems.find(({ id }) => is(id)) ?? systems.find(({ kind }) => is(kind)))?.id;
}

/** Opens a screen of any system. After a switch, Back leads to the list of systems. */
async function openOn(call: ControlCall, wanted: string, screen: string | undefined): Promise<void> {
  const { session } = call;
  const { page, connection, system } = session;
  const id = localSystem(session, wanted);
  const name = screen ?? (workspaceOf(page) && page.space.name);
  if (id === system.id) {
    if (screen !== undefined || name === undefined) session.navigation.replace(screenFor(session, name, true));
    return;
  }
  call.below = 'halt';
  if (id !== undefined || !connection.engines) session.switchTo(id ?? wanted);
  else await switchEngine(call, connection.engines, wanted.toUpperCase());
  const { navigation } = session;
  const list = session.state(Survey).latest?.page;
  if (list) navigation.restore(list);
  else navigation.replace(navigation.named(ALL_SYSTEMS));
  const space = screenFor(session, name, screen !== undefined);
  if (space.name !== session.page.space.name) navigation.push(space);
}

export const systemCommand = immediate<SessionControl>('system', {
  name: 'WSYS',
  ours: true,
  help: 'Makes a system the current one, and opens one of its screens.',
  usage: 'WSYS {system | engine.system | DB2 | IMS} [screen]',
  more: [
    "With no screen it opens the system's overview. As the first line of a workspace, it keeps that workspace and says which kind of system it is for.",
  ],
  async run(call) {
    const { page } = call.session;
    const zoomed = page.subjects.get('MONITORED')?.id;
    // The id of a zoomed system may have blanks.
    const isZoomed = zoomed !== undefined && `${call.operands} `.startsWith(`${zoomed} `);
    const [wanted, screen, extra] = isZoomed
      ? [zoomed, ...call.operands.slice(zoomed.length).split(' ').filter(Boolean)]
      : call.operands.split(/ +/);
    if (!wanted || extra !== undefined) throw new Refusal('WSYS takes a system, and perhaps a screen.');
    try {
      await openOn(call, wanted, screen);
    } catch (error) {
      // An automatic update must not switch engines when one that was down comes back.
      call.commentOut();
      if (!workspaceOf(page) && call.session.page === page && zoomed !== undefined) call.session.navigation.back();
      throw error;
    }
  },
});

/** In a workspace, /SYSTEM shows the same one for the other system, or that system's overview if it has none. */
export function switchInWorkspace(call: ControlCall): (() => Promise<void>) | undefined {
  return call.operands === '' ? undefined : () => openOn(call, call.operands, undefined);
}

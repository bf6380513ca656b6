import { profileOf } from '../../model/registry.ts';
import type { SessionContext } from '../runtime/context.ts';
import { dateFormat } from '../settings/options.ts';
import { fit, showable, widthOf } from './cells.ts';
import { type Line, textOf } from './styled.ts';
import { formatDate, formatTime } from './times.ts';

/** The underscores that the user types over. Longer input runs on over the status fields. */
export const INFO_INPUT = { from: 1, to: 16 };
const NAME_WIDTH = 8;

/** The system's id and its columns. Typing over it switches to another system. */
export interface SystemField {
  readonly id: string;
  readonly from: number;
  readonly to: number;
}

export function systemFieldOf(infoLine: Line, systemId: string): SystemField | undefined {
  const id = showable(systemId);
  const text = textOf(infoLine);
  const at = text.indexOf(` ${id} `, INFO_INPUT.to + NAME_WIDTH);
  const from = widthOf(text.slice(0, at + 1));
  return at < 0 ? undefined : { id, from, to: from + widthOf(id) };
}

/** `0.1.0` is shown as V010. */
function versionField(version: string): string {
  return `V${version.split('.').slice(0, 3).join('')}`;
}

/** Cuts the database and the host apart, so that some of each shows. A socket folder keeps its end, and a host its start. */
function shortened(location: string, width: number): string {
  const at = location.lastIndexOf('@');
  const [database, host] = [location.slice(0, Math.max(0, at)), location.slice(at + 1)];
  const databaseWidth = Math.min(widthOf(database), Math.max(width >> 1, width - 1 - widthOf(host)));
  const hostWidth = width - 1 - databaseWidth;
  if (at < 0 || hostWidth < 4) return location;
  const isCutFolder = host.startsWith('/') && host.length > hostWidth;
  return `${fit(database, databaseWidth)}@${isCutFolder ? `..${host.slice(2 - hostWidth)}` : fit(host, hostWidth)}`;
}

/**
 * The top line. The constant fields are dropped if the marks need the room.
 * `place` says which rows of a table are in view, and replaces the scrolling depth.
 */
export function infoLineOf(session: SessionContext, extraMarks: readonly string[] = [], place?: string): Line {
  const { system, status, page, columns } = session;
  const { timeMs, zoneMinutes } = status;
  const marks = showable(
    [
      ...new Set([...extraMarks, ...session.marks()]),
      ...(place ? [place] : page.top > 0 ? [String(page.top)] : []),
    ].join(' '),
  );
  const when = `${formatDate(timeMs, zoneMinutes, session.settings.get(dateFormat))} ${formatTime(timeMs, zoneMinutes).replace(/^0/, ' ')}`;
  const identity = `${versionField(session.options.version)}.${session.profileId} ${showable(system.id)} ${when}`;
  const name = fit(page.space.name, NAME_WIDTH);
  const forms = [
    `${name} VTM ${session.logging ? 'LOG' : '   '} ${profileOf(system.kind).productCode}  ${identity}`,
    `${name} ${session.logging ? 'LOG ' : ''}${identity}`,
    `${name} ${session.logging ? 'LOG ' : ''}${showable(system.id)} ${when}`,
    `${name} ${showable(system.id)} ${formatTime(timeMs, zoneMinutes)}`,
  ];
  const room = columns - INFO_INPUT.to - 2 - widthOf(marks);
  const location = system.location === undefined ? '' : ` ${showable(system.location)}`;
  const shortest = forms.at(-1) ?? '';
  const fields =
    forms.map((form) => form + location).find((form) => widthOf(form) <= room) ??
    fit(shortest + shortened(location, room - widthOf(shortest)), Math.max(8, room));
  return {
    spans: [
      { text: ` ${'_'.repeat(INFO_INPUT.to - INFO_INPUT.from)} `, style: 'input' },
      { text: `${fields} `, style: 'status' },
      { text: marks, style: 'warning' },
    ],
  };
}

// The lines around the subpanels: the action bar, the context, and the keys.

import type { Line } from '../../classic/display/styled.ts';
import { formatTime } from '../../classic/display/times.ts';
import { keyLabel } from '../../classic/input/keymap.ts';
import type { SessionControl } from '../../classic/runtime/control.ts';
import type { Page } from '../../classic/runtime/page.ts';
import { autoUpdate, updateInterval } from '../../classic/settings/settings.ts';
import { profileOf } from '../../model/registry.ts';
import { isReplay } from '../analysis/replay/controls.ts';
import { tableOn } from '../kit/table/view.ts';
import { ACTION_BAR } from './action-bar.ts';
import { STATUS_STYLES, type SubpanelContents } from './contents.ts';
import { controlLine, glyphsFor, type Part, widthOfAll } from './control-line.ts';
import { hasSnapshots } from './history.ts';
import type { Workspace } from './subpanel.ts';

const BLANK = { text: ' ' };

export function actionBarLine(session: SessionControl, { space }: Page): Line {
  const title: Part = { text: ` ${space.header.TITLE ?? space.name} `, style: 'title' };
  if (!session.options.interactive) return controlLine([BLANK, title], BLANK, [], session.columns - 1);
  const menus = ACTION_BAR.flatMap(({ name }): Part[] => {
    const menu = { style: 'notice', enters: `/MENU ${name.toUpperCase()}`, help: `Opens the ${name} menu.` } as const;
    return [
      { ...menu, text: ' ' },
      { ...menu, text: name.charAt(0), attribute: 'underline' },
      { ...menu, text: `${name.slice(1)} ` },
    ];
  });
  const bar = { text: ' ', style: 'notice' } as const;
  return controlLine(
    [bar, ...menus],
    bar,
    widthOfAll([...menus, title]) < session.columns ? [{ ...title, style: 'notice' }] : [],
    session.columns,
  );
}

function timeParts(session: SessionControl, { snapshotMs }: Workspace): Part[] {
  const { back, on } = glyphsFor(session);
  const time: Part =
    snapshotMs === undefined
      ? { text: isReplay(session) ? 'Replay' : 'Current', style: 'heading' }
      : {
          text: ` HISTORY ${formatTime(snapshotMs, session.status.zoneMinutes)} `,
          style: 'warning',
          attribute: 'reverse',
        };
  if (!session.options.interactive || !(isReplay(session) || hasSnapshots(session))) return [time];
  const canGoOn = isReplay(session) || snapshotMs !== undefined;
  return [
    { text: ` ${back} `, style: 'title', enters: '/PREV', help: 'Steps back through history.' },
    snapshotMs === undefined ? time : { ...time, enters: '/NOW', help: 'Returns to current data.' },
    { text: ` ${on} `, style: canGoOn ? 'title' : 'rule', enters: '/NEXT', help: 'Steps forward through history.' },
  ];
}

export function contextLine(session: SessionControl, workspace: Workspace): Line {
  const { system, connection, settings, options } = session;
  const pair = (label: string, text: string, enters?: string, help?: string): Part[] => [
    { text: `${label} `, style: 'label', enters, help },
    { text, style: 'heading', enters, help },
    { text: '  ' },
  ];
  const { engines, description } = connection;
  const updates = settings.get(autoUpdate) ? `${settings.get(updateInterval)}s` : 'off';
  const left = [
    { text: '  ' },
    ...pair(profileOf(system.kind).title, system.id, '/MENU SYSTEMS', 'Chooses another system.'),
    ...(engines && engines.names.length > 1 ? pair('Engine', engines.currentName) : []),
    ...(options.interactive
      ? pair('Update', updates, updates === 'off' ? '/AUP ON' : '/AUP OFF', 'Turns automatic update on or off.')
      : []),
    ...pair('Source', description.source),
  ];
  return controlLine(left, BLANK, timeParts(session, workspace), session.columns - 1);
}

/** The closed subpanels, and as many of the keys that work here as fit. */
export function keyLine(session: SessionControl, workspace: Workspace, contents: readonly SubpanelContents[]): Line {
  const key = (does: string, label: string): Part[][] => {
    const [number] = [...session.pfKeys].find(([, known]) => known.does === does) ?? [];
    const [bound] =
      [...(session.keymap?.bindings ?? [])].find(([, to]) => typeof to === 'object' && to.enters === does) ?? [];
    const name = number !== undefined ? `PF${number}` : bound === undefined ? does : keyLabel(bound);
    return [
      [
        { text: ` ${name} `, style: 'heading', enters: does },
        { text: `${label} `, style: 'comment', enters: does },
      ],
    ];
  };
  const closed = contents.flatMap(({ subpanel, title, status }, index): Part[] =>
    subpanel.state === 'CLOSED' && !workspace.maximized
      ? [
          {
            text: `[${index + 1} ${title}${status === 'OK' ? '' : ` ${status}`}]`,
            style: status === 'OK' ? 'label' : STATUS_STYLES[status],
            enters: `/RESTORE ${index + 1}`,
            help: 'Opens this subpanel again.',
          },
        ]
      : [],
  );
  const hasRows = contents.some(({ lines }) => lines.some(({ regions }) => regions?.some(({ zoom }) => zoom)));
  const select: Part[] = [
    { text: ' Down ', style: 'heading' },
    { text: 'Select ', style: 'comment' },
  ];
  const keys = [
    ...key('/HELP', 'Help'),
    ...key('/BACK', 'Back'),
    ...(hasRows ? [select] : []),
    ...(contents.some(({ lines }) => lines.some(tableOn)) ? key('/FILTER', 'Filter') : []),
    ...(workspace.maximized ? key('/MAXIMIZE', 'Restore') : []),
    ...key('/MENU', 'Menus'),
    ...(isReplay(session) || hasSnapshots(session) ? key('/PREV', 'Earlier') : []),
    ...(isReplay(session) || workspace.snapshotMs !== undefined ? key('/NEXT', 'Later') : []),
    ...(contents.length > 1 && !workspace.maximized ? key('/MAXIMIZE', 'Maximize') : []),
    ...(contents.length > 1 ? [...key('/SUBPANEL', 'Next subpanel'), ...key('/COLLAPSE', 'Collapse')] : []),
    ...(contents.length > 1 ? key('/CLOSE', 'Close') : []),
  ];
  let room = session.columns - 1 - widthOfAll(closed);
  const fitting = keys.filter((parts) => {
    room -= widthOfAll(parts);
    return room >= 0;
  });
  return controlLine(fitting.flat(), BLANK, closed, session.columns - 1);
}

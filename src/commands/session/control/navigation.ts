import { fit } from '../../../classic/display/cells.ts';
import type { ControlCommand } from '../../../classic/runtime/control.ts';
import { immediate, infoLine } from '../../kit/groups.ts';

const menu: ControlCommand = immediate('control', {
  name: 'MENU',
  help: 'Lists the options of this menu that work on this source.',
  more: ['A screen space is an option of a menu when its header has a PATH below the menu, or names it as PARENT.'],
  run(call) {
    const { menus, page } = call.session;
    const options = menus.optionsOf(page.space);
    const labelWidth = Math.max(...options.map(({ space }) => (space.header.LABEL ?? space.name).length)) + 4;
    const advice = `Type a letter on the top line and press Enter.${page.space.header.ROLE === 'MENU' ? ' /STOP leaves.' : ''}`;
    call.beside(`   ${options.length > 0 ? advice : 'This screen has no options.'}`, 'comment');
    for (const { key, space } of options) {
      const label = `${space.header.LABEL ?? space.name} `.toUpperCase().padEnd(labelWidth, '.');
      const about = fit(space.header.ABOUT ?? space.header.TITLE ?? '', call.width - labelWidth - 5).trimEnd();
      const zoom = { kind: 'OPTION', id: space.name, name: key };
      call.write(
        [{ text: ` ${key.padEnd(3)}`, style: 'title' }, { text: `${label} `, style: 'heading' }, { text: about }],
        {
          regions: [{ from: 0, to: call.session.columns, zoom }],
        },
      );
    }
  },
});

export const navigationCommands: readonly ControlCommand[] = [
  menu,
  infoLine('control', {
    name: '/BACK',
    aliases: ['/RETURN', '/R'],
    help: 'Returns to the screen that you zoomed from, or to the menu above.',
    run: ({ session }) => session.navigation.back(),
  }),
  infoLine('control', {
    name: '/MODE',
    ours: true,
    help: 'Switches between the menus and the command screen. Each keeps its place and has its own PF keys.',
    run: ({ session }) => session.navigation.switchMode(),
  }),
];

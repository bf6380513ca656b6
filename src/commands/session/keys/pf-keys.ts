import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BadInput, Refusal } from '../../../base/errors.ts';
import { excerpt } from '../../../base/excerpt.ts';
import { fit } from '../../../classic/display/cells.ts';
import { twoDigits } from '../../../classic/display/times.ts';
import { HIGHEST_PF_KEY, loadPfKeys, pfKeySettings } from '../../../classic/input/keys.ts';
import type { ControlCall, ControlCommand, SessionControl } from '../../../classic/runtime/control.ts';
import type { Setting } from '../../../classic/settings/settings.ts';
import { immediate } from '../../kit/groups.ts';

const DEFAULTS_SCREEN = '@ZPFKDEF';

function assignmentIn(operands: string): { number: number; setting: Setting; text: string } {
  const [, digits, text = ''] = /^(\d+)\s*=(.*)$/.exec(operands.trim()) ?? [];
  if (digits === undefined) throw new Refusal('Write it as .PFK26=NAME /* comment');
  const setting = pfKeySettings[Number(digits) - 1];
  if (!setting) throw new Refusal(`The keys are 1 to ${HIGHEST_PF_KEY}, not ${excerpt(digits, 9)}.`);
  return { number: Number(digits), setting, text };
}

function list(call: ControlCall): void {
  const keys = [...call.session.pfKeys].map(([key, { does, note = '' }]) => ({ key, does, note }));
  const width = Math.max(16, ...keys.map(({ does }) => does.length));
  const template = call.label === 'E';
  if (template) call.beside('   Blank out the +, type after the =, and press Enter.', 'comment');
  for (const { key, does, note } of keys) {
    const spans = [
      { text: template ? '+.PFK' : '+    ', style: 'rule' as const },
      { text: `${twoDigits(key)}=`, style: 'label' as const },
      { text: fit(does, width) },
      { text: note && ` /* ${note}`, style: 'comment' as const },
    ];
    call.output.push({ spans, template });
  }
  call.report(['key', 'does', 'note'], keys);
}

export const pfKeysCommand: ControlCommand = immediate('control', {
  name: '.PFK',
  labels: 'E',
  help: 'Lists the PF keys, or assigns one.',
  usage: '[E].PFK[nn=screen | /command | _] [/* comment]',
  more: [
    `There are ${HIGHEST_PF_KEY} keys. To use one that the keyboard lacks, type its number on the INFO-line. An assignment holds in both menu mode and command mode, and is saved with a profile.`,
    'An underscore unassigns a key, and nothing after the = restores its default. E.PFK lists the keys as lines to edit.',
    `The .PFK lines of a screen space named ${DEFAULTS_SCREEN} are taken at the start, for keys that the profile does not assign.`,
  ],
  async run(call) {
    if (call.operands === '') {
      // The lines below start first, so that the list shows what they assign.
      await undefined;
      return list(call);
    }
    const { number, setting, text } = assignmentIn(call.operands);
    call.session.settings.set(setting, text);
    call.commentOut();
    call.beside(`  >> PF${number} ${call.session.pfKeys.has(number) ? 'set' : 'deleted'} <<`);
  },
});

/** Takes the assignments of @ZPFKDEF. It also reads the user's sets of keys, so that a bad file is found at the start. */
export function startPfKeys({ library, settings, options, system }: SessionControl): void {
  const { folders } = options;
  if ([folders.user, folders.site].some((root) => existsSync(join(root, 'keymaps', 'pf'))))
    for (const mode of ['menu', 'command'] as const) loadPfKeys(folders, mode, system.kind);
  const fromProfile = new Set<Setting>(pfKeySettings.filter((setting) => settings.text(setting) !== ''));
  for (const line of library.find(DEFAULTS_SCREEN)?.lines ?? []) {
    const operands = /^\s*\.PFK(.*=.*)$/i.exec(line)?.[1];
    if (operands === undefined) continue;
    try {
      const { setting, text } = assignmentIn(operands);
      if (!fromProfile.has(setting)) settings.set(setting, text);
    } catch (error) {
      throw error instanceof Refusal ? new BadInput(`${DEFAULTS_SCREEN}: ${line.trim()}: ${error.message}`) : error;
    }
  }
}

import { Refusal } from '../../../base/errors.ts';
import { formatDate } from '../../../classic/display/times.ts';
import { quoted } from '../../../classic/language/operands.ts';
import type { ControlCall, ControlCommand } from '../../../classic/runtime/control.ts';
import { dateFormat } from '../../../classic/settings/options.ts';
import { textSetting } from '../../../classic/settings/settings.ts';
import { text } from '../../../model/field.ts';
import { defineTable } from '../../../model/table.ts';
import { immediate } from '../../kit/groups.ts';
import { takeForm, writeForm } from '../../kit/layout/form.ts';
import { refuseAll } from '../../kit/layout/inputs.ts';
import { writeTable } from '../../kit/layout/table.ts';
import { INSTALLATION, ProfileFile, profileIds } from './profile-file.ts';
import { changeProfile, profileId, SUPPLIED, saveProfile, validProfile } from './profile-state.ts';

const description = textSetting(
  { form: 'PPRF', keyword: 'COMMENT', initial: '', help: 'What PPRF LIST says of the profile, once it is saved.' },
  40,
);

const profiles = defineTable({
  name: 'profiles',
  help: 'The profiles that a session can use.',
  key: ['id'],
  fields: {
    id: text('Profile ID', 'What to give to --profile or CPRF.'),
    description: text('Description', 'What PPRF COMMENT said when it was saved.', 30),
    modified: text('Date Modified', 'When it was last saved.'),
    status: text('Status', 'In use for the profile on the INFO-line.'),
  },
});

function fileOf({ session }: ControlCall, id: string): ProfileFile {
  return new ProfileFile(session.options.folders, id);
}

function list(call: ControlCall): void {
  const { settings, options, profileId: current } = call.session;
  const saved = profileIds(options.folders).map((id) => {
    const file = fileOf(call, id);
    const held = validProfile(file);
    const modified = formatDate(
      file.modifiedMs,
      -new Date(file.modifiedMs).getTimezoneOffset(),
      settings.get(dateFormat),
    );
    return { id, description: held ? (held.get(description.id) ?? '') : '(corrupt)', modified };
  });
  const rows = [{ id: SUPPLIED, description: 'The supplied defaults', modified: '' }, ...saved];
  writeTable(
    call,
    { from: profiles, columns: ['id', 'description', 'modified', 'status'], empty: '' },
    rows.map((row) => ({ ...row, status: row.id === current ? 'In use' : '' })),
  );
}

/** Runs once and keeps the result on the line. Only a typed line asks first. Lines below wait for the result. */
async function once(
  call: ControlCall,
  question: string | undefined,
  work: () => Promise<string> | string,
): Promise<void> {
  const { session, entry } = call;
  call.commentOut();
  if (question === undefined || !call.typed) {
    call.below = 'wait';
    call.note = await work();
    return;
  }
  session.say(`${question} Press Enter to confirm, or type N and press Enter.`);
  session.prompt = {
    hidden: false,
    async answer(typed) {
      const result = /^(Y|YES|)$/i.test(typed) ? await work() : 'Nothing was changed.';
      entry.remark = { text: `>> ${result} <<`, style: 'status' };
    },
  };
}

function save(call: ControlCall, id: string): Promise<void> {
  call.session.options.host?.checkRoom(0, fileOf(call, id).exists ? 0 : 1);
  const question = fileOf(call, id).exists ? `Replace profile ${id}?` : undefined;
  const asked = id === INSTALLATION ? 'Save the installation profile?' : question;
  return once(call, asked, () => saveProfile(call.session, id));
}

function remove(call: ControlCall, id: string): Promise<void> {
  const file = fileOf(call, id);
  return once(call, file.exists ? `Delete profile ${id}?` : undefined, () => {
    if (!file.exists) throw new Refusal(`There is no profile ${id}.`);
    file.delete();
    return `Profile ${id} deleted.`;
  });
}

function change(call: ControlCall, id: string): Promise<void> {
  const exists = id === SUPPLIED || fileOf(call, id).exists;
  return once(call, exists ? `Change to profile ${id}, and drop any unsaved changes?` : undefined, () => {
    changeProfile(call.session, id);
    return `Profile ${id} is in use.`;
  });
}

function userId(typed: string): string {
  const id = profileId(typed);
  if (id === SUPPLIED) throw new Refusal('The supplied profile cannot be changed. Give two letters or digits.');
  if (id === INSTALLATION) throw new Refusal("IPRF manages the installation's profile. Give two letters or digits.");
  if (id === undefined) throw new Refusal(`A profile's name is two letters or digits${typed && `, not "${typed}"`}.`);
  return id;
}

function comment(call: ControlCall, typed: string): void {
  call.operands = typed && `COMMENT=${/^['"]/.test(typed) ? typed : `"${typed.replaceAll('"', "'")}"`}`;
  const refusals = takeForm(call, [description]);
  writeForm(call, [description]);
  refuseAll(refusals);
}

function verbOf({ operands }: ControlCall): [verb: string, rest: string] {
  const [, verb = '', rest = ''] = /^(\S*)\s*(.*)$/.exec(operands) ?? [];
  return [verb.toUpperCase(), rest];
}

export const profileCommands: readonly ControlCommand[] = [
  immediate('control', {
    name: 'PPRF',
    help: 'Saves, deletes, lists or describes your profiles.',
    usage: "PPRF SAVE [cc] | DELETE cc | LIST | COMMENT ['text']",
    more: [
      "A profile holds the session's options, colours, keys, filters and exception settings, over the installation's. Start with --profile cc to use it. With no name, SAVE writes the profile in use.",
    ],
    run(call) {
      const [verb, rest] = verbOf(call);
      if (verb === 'SAVE') return save(call, userId(rest || call.session.profileId.replace(/^\/.*/, '')));
      if (verb === 'DELETE') return remove(call, userId(rest));
      if (verb === 'COMMENT') return comment(call, rest);
      if (verb === 'LIST' && rest !== '') throw new Refusal(`PPRF LIST does not take ${quoted(rest)}.`);
      if (verb === 'LIST' || verb === '') return list(call);
      throw new Refusal(`PPRF takes SAVE, DELETE, LIST or COMMENT, not "${verb}".`);
    },
  }),
  immediate('control', {
    name: 'IPRF',
    help: "Saves or deletes the installation's profile, /I, which holds every user's defaults.",
    usage: 'IPRF SAVE | DELETE',
    more: ["It is kept in the site's folder, so only those who may write there can change it."],
    run(call) {
      const [verb, rest] = verbOf(call);
      if (rest !== '' || (verb !== 'SAVE' && verb !== 'DELETE'))
        throw new Refusal(`IPRF takes SAVE or DELETE${verb && `, not ${quoted(call.operands)}`}.`);
      if (call.session.options.host)
        throw new Refusal(
          "An emulator's session cannot change the site's files. PPRF SAVE keeps a profile of your own.",
        );
      return (verb === 'SAVE' ? save : remove)(call, INSTALLATION);
    },
  }),
  immediate('control', {
    name: 'CPRF',
    help: 'Changes the profile that the session uses.',
    usage: 'CPRF cc | /I | /C',
    run: (call) => change(call, profileId(call.operands) ?? userId(call.operands)),
  }),
  immediate('control', {
    name: 'CPFI',
    aliases: ['CPMI'],
    help: "Changes to the installation's profile.",
    run: (call) => change(call, INSTALLATION),
  }),
];

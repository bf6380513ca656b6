import { type Command, Option } from 'commander';
import { SOURCES } from '../app/sources/index.ts';
import { wholeNumber } from '../app/sources/option-values.ts';

export function withSourceOptions(command: Command): Command {
  command.optionsGroup('Source:');
  for (const option of SOURCES.toReversed().flatMap((source) => source.options())) command.addOption(option);
  return command;
}

/** The options that choose an engine: a source for a private one, or a shared one. */
export function withEngineOptions(command: Command): Command {
  const connect = new Option(
    '--connect <address>',
    'use a shared engine: a ws: or wss: URL, a socket, or its name in the parameters',
  );
  const ofOwnEngine = SOURCES.flatMap((source) => source.options()).map((option) => option.attributeName());
  return withSourceOptions(command)
    .optionsGroup('Shared engine:')
    .addOption(connect.conflicts(ofOwnEngine))
    .option('--token-file <file>', 'the file with your token (default: the variable INFOLINE_TOKEN)')
    .option('--tls-ca <file>', 'the certificates to trust for wss:, in PEM');
}

export function withLogonOptions(command: Command): Command {
  return withSessionOptions(withEngineOptions(command));
}

export function withSessionOptions(command: Command): Command {
  return command
    .optionsGroup('Logon:')
    .option('--system <id>', 'the system to monitor first')
    .option('--profile <cc>', 'the profile to start with')
    .option('--keymap <name|file>', 'the key bindings (default: default)')
    .option('--lrows <n>', 'the lines of the logical screen (default: 255)', wholeNumber(24, 9999))
    .option('--cols <n>', "the width of the screen (default: the terminal's, or 80)", wholeNumber(80, 500));
}

import { withEngineOptions } from './options.ts';
import type { Subcommand } from './subcommand.ts';

export const config: Subcommand = (program, folders, finish) => {
  const work = () => import('../app/programs/config.ts');
  const command = program
    .command('config')
    .summary("manage the site's parameters and security table")
    .description("Manages the files in the site's folder, which INFOLINE_SITE names.");
  command
    .command('create')
    .description('write a parameter file and a start-up member, where there are none')
    .action(async () => finish((await work()).create(folders)));
  command
    .command('validate')
    .description('check the parameters, members, security table and tokens')
    .argument('[file]', 'check only this parameter file')
    .action(async (file) => finish((await work()).validate(file, folders)));
  command
    .command('show')
    .description('list each parameter with its value and where that comes from')
    .action(async () => finish((await work()).show(folders)));
  withEngineOptions(
    command.command('discover').description('list the systems of the engine, and of the others in the parameters'),
  ).action(async (options) => finish(await (await work()).discover(options, folders)));
  command
    .command('security')
    .description('update the security table from control statements, or list it')
    .argument('[file]', 'the statements, or - for standard input')
    .action(async (file) => finish(await (await import('../app/programs/security.ts')).security(file, folders)));
};

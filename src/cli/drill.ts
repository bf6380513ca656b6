import { speed, wholeNumber } from '../app/sources/option-values.ts';
import { withSessionOptions } from './options.ts';
import type { Subcommand } from './subcommand.ts';

export const drill: Subcommand = (program, folders, finish) => {
  withSessionOptions(
    program
      .command('drill')
      .summary('practise on an incident')
      .description('Starts an incident with a ticket. Find the cause, fix it, and read the debrief.')
      .argument('[name]', 'an incident or its file (default: one at random)')
      .option('--list', 'list the incidents')
      .option('--seed <n>', 'chooses the names and times (default: at random)', wholeNumber(0, 2 ** 32 - 1))
      .option('--speed <n>', 'simulated seconds per real second', speed),
  ).action(async (name, options) => {
    const code = await import('../app/programs/drill.ts');
    finish(options.list ? code.listDrills(folders) : await code.drill(name, options, folders));
  });
};

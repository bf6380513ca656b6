import { Option } from 'commander';
import { duration, wholeNumber } from '../app/sources/option-values.ts';
import { withLogonOptions } from './options.ts';
import type { Subcommand } from './subcommand.ts';

export const run: Subcommand = (program, folders, finish) => {
  withLogonOptions(
    program
      .command('run')
      .summary('print screen spaces, with no terminal')
      .description("Runs screen spaces one after another and prints each cycle's logical screen.")
      .argument('<screen...>', 'a name, a fast path, a file, or - for standard input')
      .option('--cycles <n>', 'how many times to run each', wholeNumber(1, 10_000_000), 1)
      .option('--interval <duration>', "the time between cycles (default: 5s, or the profile's INTERVAL)", duration)
      .addOption(new Option('--format <format>', 'the output format').choices(['text', 'json', 'csv']).default('text'))
      .option('--filter <filter>', "filter each screen's first table, as FILTER does: 'plan=PAY* elapsed>5s'")
      .option('--sort <column>', "sort each screen's first table, largest first, or 'column ASC'")
      .option('--fail-on-exception', 'end with status 3 if an exception tripped'),
  ).action(async (screens, options) =>
    finish(await (await import('../app/programs/run.ts')).run(screens, options, folders)),
  );
};

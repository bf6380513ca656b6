import { Option } from 'commander';
import { DEFAULT_INTERVAL_SECONDS } from '../app/options.ts';
import { duration } from '../app/sources/option-values.ts';
import { withSourceOptions } from './options.ts';
import { sampleInterval, withFileOptions } from './recorder-options.ts';
import type { Subcommand } from './subcommand.ts';

export const record: Subcommand = (program, folders, finish) => {
  const interval = new Option('--interval <duration>', 'the time between samples').argParser(sampleInterval);
  const command = program
    .command('record')
    .summary('record a source, to replay later')
    .description('Records every table of a source. The simulator runs as fast as it can. Ctrl+C stops early.')
    .argument('<file>', 'the recording to write, such as night.ilr')
    .option('--for <duration>', 'how long to record (default on PostgreSQL: until Ctrl+C)', duration)
    .addOption(interval.default(DEFAULT_INTERVAL_SECONDS, '5s'));
  withSourceOptions(withFileOptions(command)).action(async (file, options) =>
    finish(await (await import('../app/programs/record.ts')).record(file, options, folders)),
  );
};

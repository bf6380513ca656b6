import { type Command, InvalidArgumentError, Option } from 'commander';
import { DAY_SECONDS, MEGABYTE } from '../app/options.ts';
import { DURATION_FORM, parseDuration } from '../base/durations.ts';

function durationBetween(least: number, most: number, range: string): (text: string) => number {
  return (text) => {
    const seconds = parseDuration(text);
    if (seconds !== undefined && seconds >= least && seconds <= most) return seconds;
    throw new InvalidArgumentError(`It must be ${DURATION_FORM}, from ${range}.`);
  };
}

export const sampleInterval = durationBetween(1, 3600, '1s to 1h');

function size(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([MGT])B?$/i.exec(text.trim()) ?? [];
  const bytes = Number(amount) * MEGABYTE * 1000 ** 'MGT'.indexOf(unit.toUpperCase());
  if (bytes >= MEGABYTE) return bytes;
  throw new InvalidArgumentError('It must be a size such as 500MB or 2GB, and at least 1MB.');
}

/** The options for the file, which `record` and `serve` share. */
export function withFileOptions(command: Command, limits = { age: 'no limit', size: 'no limit' }): Command {
  const age = durationBetween(60, 3660 * DAY_SECONDS, '1m to 3660d');
  return command
    .option('--append', 'append to the file if it exists')
    .addOption(new Option('--overwrite', 'replace the file if it exists').conflicts('append'))
    .option('--mask-literals', 'store SQL text with ? for its strings and numbers')
    .option('--keep-for <duration>', `drop samples older than this (default: ${limits.age})`, age)
    .option('--keep-size <size>', `drop the oldest samples past this size (default: ${limits.size})`, size);
}

export function withRecorderOptions(command: Command): Command {
  command
    .optionsGroup('Recording:')
    .addOption(new Option('--record <file>', 'record the engine in this file').conflicts('replay'))
    .option('--record-interval <duration>', 'the time between samples (default: 5s)', sampleInterval);
  return withFileOptions(command, { age: '14d', size: '5GB' });
}

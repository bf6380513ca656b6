import { InvalidArgumentError } from 'commander';
import { DURATION_FORM, MAX_OPTION_DAYS, parseDuration } from '../../base/durations.ts';

const MAX_SECONDS = MAX_OPTION_DAYS * 86_400;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** Seconds. */
export function duration(text: string): number {
  const seconds = parseDuration(text);
  if (seconds !== undefined && seconds <= MAX_SECONDS) return seconds;
  throw new InvalidArgumentError(`It must be ${DURATION_FORM}, and at most ${MAX_OPTION_DAYS}d.`);
}

export function speed(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 10_000) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0 to 10000.');
}

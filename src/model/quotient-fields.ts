import {
  computed,
  duration,
  type Field,
  numberIn,
  type OptionsOrLabel,
  overRateWindow,
  perSecond,
  quotient,
} from './field.ts';

/** A counter's rate, with its unit and window in the help. `what` is a plural, such as 'Getpages'. */
export function rateOf(counterId: string, heading: string, what: string, options?: OptionsOrLabel): Field<number> {
  return perSecond(counterId, heading, `${what} per second, over the last 5 to 10 seconds.`, options);
}

/** A timer's growth per count, over the rate window. */
export function meanTime(timerId: string, counterId: string, heading: string, help: string): Field<number> {
  return overRateWindow(duration(heading, help, { width: 7 }), (recent) =>
    quotient(recent.change(timerId), recent.change(counterId)),
  );
}

/** One counter of a row divided by another. */
export function per(dividend: string, divisor: string, field: Field<number>): Field<number> {
  const scale = field.type === 'percent' ? 100 : 1;
  return computed(field, (row) => quotient(numberIn(row, dividend), numberIn(row, divisor), scale));
}

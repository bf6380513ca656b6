import { computed, duration, type Field, numberIn, overRateWindow, quotient } from './field.ts';

/** How much a timer grew lately for each step of a counter: a mean time. */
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

import { Refusal } from '../../../base/errors.ts';
import { fit, widthOf } from '../../../classic/display/cells.ts';
import type { LineRegion, Span } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import type { FormInput } from '../../../classic/runtime/page.ts';

export interface InputField {
  readonly label: string;
  /** Its name in its help, if that is not the label. */
  readonly title?: string;
  readonly keyword: string;
  readonly value: string;
  readonly width: number;
  readonly help: string;
  /** What follows the field and cannot be changed. */
  readonly note?: string;
}

/** Writes a `:` line of texts and fields, each in a cell of the given width. */
export function writeInputs(call: Call, cellWidths: readonly number[], cells: readonly (InputField | string)[]): void {
  const spans: Span[] = [{ text: ': ', style: 'rule' }];
  const regions: LineRegion[] = [];
  let start = 2;
  for (const [index, given] of cells.entries()) {
    // A value that is cut could not be edited, so its field grows to hold it.
    const cell = typeof given === 'string' ? given : { ...given, width: Math.max(given.width, widthOf(given.value)) };
    const own: Span[] =
      typeof cell === 'string'
        ? [{ text: cell, style: 'heading' }]
        : [
            { text: cell.label, style: 'label' },
            { text: fit(cell.value || '_'.repeat(cell.width), cell.width), style: 'input' },
            { text: cell.note ?? '' },
          ];
    const used = widthOf(own.map(({ text }) => text).join(''));
    const width = Math.max(used, cellWidths[index] ?? cellWidths.at(-1) ?? 0);
    if (typeof cell !== 'string') {
      const from = start + cell.label.length;
      regions.push(
        {
          from: start,
          to: from + cell.width,
          help: { title: cell.title ?? cell.label.replace('=', '').trim(), text: cell.help },
        },
        { from, to: from + cell.width, input: cell.keyword },
      );
    }
    spans.push(...own, { text: ' '.repeat(width - used) });
    start += width;
  }
  call.output.push({ spans, regions });
}

/** Applies each whole field, or else just the typed part, so that `ON` may overtype `OFF`. Returns any errors. */
export function applyInputs(inputs: readonly FormInput[], apply: (keyword: string, text: string) => void): string[] {
  return inputs.flatMap(({ keyword, value, typed }) => {
    let refusal: string[] = [];
    for (const text of new Set([value, typed])) {
      try {
        apply(keyword, text);
        return [];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal = [error.message];
      }
    }
    return refusal;
  });
}

export function inputsFrom(values: ReadonlyMap<string, string>): FormInput[] {
  return [...values].map(([keyword, value]) => ({ keyword, value, typed: value }));
}

export function refuseAll(refusals: readonly string[]): void {
  if (refusals.length > 0) throw new Refusal([...new Set(refusals)].join(' '));
}

import { mostOf } from '../../../base/totals.ts';
import { fit, showable, widthOf } from '../../../classic/display/cells.ts';
import type { Span, Style } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { scaled } from '../../kit/layout/values.ts';

const VALUE_WIDTH = 7;
const LEAST_NAME_WIDTH = 27;
const LEAST_BAR_WIDTH = 8;
const WIDEST_BAR = 40;

export interface BarRow {
  readonly name: string;
  /** Null before the first sample. */
  readonly values: readonly (number | null)[];
  /** Subtotals stand bare with a heavy bar; their parts are in parentheses. */
  readonly subtotal: boolean;
  /** Set where a long bar is not a problem. */
  readonly harmless: boolean;
  readonly help?: string;
}

function numberText(value: number | null, width: number): string {
  if (value === null) return 'N/A';
  return value === 0 ? '0' : scaled(value, width, 1).replace(/^0\./, '.');
}

function styleOf(share: number, harmless: boolean): Style {
  if (harmless) return 'good';
  return share >= 0.5 ? 'critical' : share >= 0.25 ? 'warning' : 'plain';
}

/** Rows of a name and a figure with a bar for each of the two terms, as wide as the terminal allows. */
export class Bars {
  private readonly nameWidth: number;
  private readonly barWidth: number;

  constructor(
    private readonly call: Call,
    names: readonly string[],
    /** The value of a full bar. */
    private readonly full: number,
  ) {
    const spare = call.width - 2 * (VALUE_WIDTH + 2);
    const needed = mostOf(names, (name) => widthOf(showable(name)), LEAST_NAME_WIDTH);
    this.barWidth = Math.max(LEAST_BAR_WIDTH, Math.min(WIDEST_BAR, (spare - needed) >> 1));
    this.nameWidth = Math.max(1, Math.min(needed + 8, spare - 2 * this.barWidth));
  }

  heading(name: string, unit: string): void {
    const { call, nameWidth, barWidth, full } = this;
    const width = VALUE_WIDTH + barWidth + 1;
    const title = (term: string): string => {
      const text = ` ${term} Term${unit ? ` ${unit}` : ''} `;
      return ` ${text.padStart((width + text.length) >> 1, '-').padEnd(width, '-')}`;
    };
    const [half, end] = [scaled(full / 2, 4, full % 2 ? 1 : 0), scaled(full, 4)];
    const left = '0'.padEnd(((barWidth + 2) >> 1) - (half.length >> 1), '_') + half;
    const room = barWidth + 2 - end.length;
    const scale = ' '.repeat(VALUE_WIDTH) + (left.length < room ? left : '0').padEnd(room, '_') + end;
    call.write([
      { text: fit(name, nameWidth), style: 'label' },
      { text: title('Short') + title('Long'), style: 'heading' },
    ]);
    call.line(' '.repeat(nameWidth) + scale + scale, 'rule');
  }

  row({ name, values, subtotal, harmless, help }: BarRow, withBars = true): void {
    const { call } = this;
    const terms = values.flatMap((value): Span[] => {
      const text = subtotal ? `${numberText(value, VALUE_WIDTH - 2)} ` : `(${numberText(value, VALUE_WIDTH - 2)})`;
      const figure: Span = { text: text.padStart(VALUE_WIDTH), style: subtotal ? 'heading' : undefined };
      return [figure, ...(withBars ? this.bar(value, subtotal, harmless) : [{ text: ' '.repeat(this.barWidth + 2) }])];
    });
    const regions = help ? [{ from: 0, to: call.session.columns, help: { title: name.trim(), text: help } }] : [];
    call.write([{ text: fit(showable(name), this.nameWidth), style: subtotal ? 'heading' : 'label' }, ...terms], {
      regions,
    });
  }

  rule(): void {
    this.call.write([{ text: '-'.repeat(this.nameWidth + 2 * (VALUE_WIDTH + this.barWidth + 2)), style: 'rule' }]);
  }

  private bar(value: number | null, heavy: boolean, harmless: boolean): Span[] {
    const { barWidth } = this;
    const share = Math.min(1, (value ?? 0) / this.full);
    const length = share === 0 ? 0 : Math.max(1, Math.round(share * barWidth));
    const quarters = [1, 2, 3].map((quarter) => Math.round((quarter * barWidth) / 4) - 1);
    const track = Array.from({ length: barWidth }, (_, cell) => (quarters.includes(cell) ? '.' : ' ')).join('');
    return [
      { text: '|', style: 'rule' },
      { text: length === 0 ? '' : '>'.padStart(length, heavy ? '=' : '-'), style: styleOf(share, harmless) },
      { text: `${track.slice(length)}|`, style: 'rule' },
    ];
  }
}

import type { Frame } from '../display/frame.ts';
import { drawPopup, type Popup, type PopupBox, type PopupItem, placePopup } from '../display/popup.ts';
import type { Position } from '../runtime/page.ts';
import type { KeyAction } from './key-actions.ts';

/** What an input did to a popup. `refused` leaves it open, with the reason in its last line. */
export type PopupResult = PopupItem | 'moved' | 'refused' | 'closed';

interface Screen {
  readonly cursor: Position;
  readonly columns: number;
  readonly rows: number;
}

/** A popup that is open. It takes every key until it closes. */
export class PopupMenu {
  private current = 0;
  private top = 0;
  private problem: string | undefined;
  /** The box stays where it opened, though the cursor's row may move under it. */
  private readonly openedAt: Position;

  constructor(
    private readonly popup: Popup,
    private readonly screen: Screen,
    private readonly closeKey: string,
  ) {
    this.openedAt = screen.cursor;
  }

  type(char: string): PopupResult {
    const key = char.toUpperCase();
    const item = this.popup.items.find((each) => each.key === key);
    // After a letter that the menu does not have, this one is likely part of a word.
    const isAllChanges = this.popup.items.every(({ asksFirst }) => asksFirst);
    if (item?.asksFirst && this.problem && !isAllChanges)
      return this.refuse(`Use the arrows for ${key}. ${this.closeKey} closes this`);
    return item ?? this.refuse(`This menu has no "${key}". ${this.closeKey} closes it`);
  }

  /** `does` is what the key enters, if it is a PF key. */
  press(action: KeyAction, does: string | undefined): PopupResult {
    const { items } = this.popup;
    const { count } = this.box;
    if (action === 'enter') return items[this.current] ?? 'closed';
    if (does === '/BACK' || ['escape', 'reset', 'home', 'left', 'backspace', 'clear'].includes(action)) return 'closed';
    if (action === 'down' || action === 'tab') return this.moveTo((this.current + 1) % items.length);
    if (action === 'up' || action === 'backtab') return this.moveTo((this.current || items.length) - 1);
    if (does === '/UP' || does === '/DOWN') return this.scroll(does === '/UP' ? -count : count);
    if (action === 'pageUp' || action === 'pageDown') return this.scroll(action === 'pageUp' ? -count : count);
    return action === 'end'
      ? this.scroll(items.length)
      : this.refuse(`Choose from this menu, or ${this.closeKey} closes it`);
  }

  click({ row, column }: Position): PopupResult {
    const { box } = this;
    const at = row - box.row - 1;
    if (at < -1 || at > box.count || column < box.column || column >= box.column + box.width) return 'closed';
    return (at >= 0 && at < box.count ? this.popup.items[this.top + at] : undefined) ?? 'moved';
  }

  scroll(items: number): PopupResult {
    return this.moveTo(Math.max(0, Math.min(this.current + items, this.popup.items.length - 1)));
  }

  drawOver(frame: Frame, unicode: boolean): Frame {
    const { box, current, problem } = this;
    this.keepInView();
    return drawPopup(frame, this.popup, { box, top: this.top, current, problem, unicode, closeKey: this.closeKey });
  }

  private get box(): PopupBox {
    const { columns, rows } = this.screen;
    return placePopup(this.popup, { ...this.openedAt, row: Math.min(this.openedAt.row, rows - 1) }, columns, rows);
  }

  private keepInView(): void {
    const { count } = this.box;
    this.top = Math.min(Math.max(this.top, this.current - count + 1), this.current, this.popup.items.length - count);
  }

  private moveTo(item: number): PopupResult {
    this.current = item;
    this.problem = undefined;
    this.keepInView();
    return 'moved';
  }

  private refuse(problem: string): PopupResult {
    this.problem = problem;
    return 'refused';
  }
}

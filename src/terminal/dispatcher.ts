import type { Keymap } from '../classic/input/keymap.ts';
import type { Station } from '../classic/input/station.ts';
import { MAX_PASTE, type TerminalInput } from './key-decoder.ts';

const LINES_A_NOTCH = 3;

/** Passes the terminal's input to a station, through a keymap. */
export class InputDispatcher {
  /** The keys so far of a sequence, each with a blank after it. */
  private begun = '';

  constructor(
    private readonly station: Station,
    private readonly keymap: Keymap,
  ) {}

  take(input: TerminalInput): void {
    const { station } = this;
    if ('key' in input) this.press(input.key);
    else if ('text' in input) this.type(input.text);
    else {
      this.begun = '';
      if ('pasted' in input) station.paste(input.pasted);
      else if ('click' in input) station.click(input.click);
      else if ('wheel' in input) station.scroll(input.wheel * LINES_A_NOTCH, input.at);
      else if ('pasteTooLong' in input)
        station.tell(`The pasted text is over the limit of ${MAX_PASTE / 1024} KiB.`, true);
    }
  }

  private type(text: string): void {
    const chars = [...text];
    while (this.begun && chars.length > 0) this.press(chars.shift()?.toLowerCase().replace(' ', 'space') ?? '');
    if (chars.length > 0) this.station.type(chars.join(''));
  }

  private press(key: string): void {
    const { station, keymap, begun } = this;
    const sequence = begun + key;
    const binding = keymap.bindings.get(sequence);
    this.begun = [...keymap.bindings.keys()].some((other) => other.startsWith(`${sequence} `)) ? `${sequence} ` : '';
    if (typeof binding === 'string') station.press(binding);
    else if (binding) station.enter(binding.enters);
    else if (begun && !this.begun) station.onChange(true);
  }
}

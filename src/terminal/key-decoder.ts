/** Something that the terminal sent. Keys have the names that keymaps use; rows and columns count from 0. */
export type TerminalInput =
  | { readonly key: string }
  | { readonly text: string }
  | { readonly pasted: string }
  | { readonly pasteTooLong: true }
  | { readonly click: { readonly row: number; readonly column: number } }
  | { readonly wheel: 1 | -1; readonly at: { readonly row: number; readonly column: number } }
  | { readonly lightBackground: boolean };

export const MAX_PASTE = 256 * 1024;
const MAX_SEQUENCE = 64;
const ESC = '\x1b';
const PASTE_END = `${ESC}[201~`;

/**
 * A paste without bracketed paste mode: text alone, in which Enter is followed by the start of a screen space line.
 * Nothing typed on the INFO-line, where Enter leaves the cursor, starts that way.
 */
const UNMARKED_PASTE = /^(?=[\P{Cc}\t\r\n]*$)(?:\*SCREEN.*\r|.*\r\n?[ \t>+:].)/su;

const BY_LETTER: Readonly<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
  Z: 'shift+tab',
};
/** PuTTY's VT100+ mode carries on after ESC O S. */
const VT100_PLUS = 'TUVWXYZ[';
/** The numeric keypad in application mode, from ESC O j. */
const KEYPAD = '*+,-./0123456789';
const FUNCTION_CODES = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
const BY_NUMBER = new Map([
  ...['home', 'insert', 'delete', 'end', 'pageup', 'pagedown', 'home', 'end'].map((key, index): [number, string] => [
    index + 1,
    key,
  ]),
  ...FUNCTION_CODES.map((code, index): [number, string] => [code, `f${index + 1}`]),
]);
/** rxvt puts the modifiers in the last character. These are xterm's numbers for them. */
const RXVT_ENDINGS: Readonly<Record<string, number>> = { $: 2, '^': 5, '@': 6 };
const CONTROLS: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\0': 'ctrl+space',
};

function modified(key: string | undefined, modifiers: number): TerminalInput[] {
  const bits = Math.max(0, modifiers - 1);
  return key ? [{ key: `${bits & 4 ? 'ctrl+' : ''}${bits & 2 ? 'alt+' : ''}${bits & 1 ? 'shift+' : ''}${key}` }] : [];
}

function controlKey(char: string): string | undefined {
  return (
    CONTROLS[char] ?? (char < ' ' ? `ctrl+${String.fromCharCode(char.charCodeAt(0) + 64).toLowerCase()}` : undefined)
  );
}

function mouseReport(button: number, column: number, row: number): TerminalInput[] {
  if (button === 64 || button === 65)
    return [{ wheel: button === 64 ? -1 : 1, at: { row: row - 1, column: column - 1 } }];
  return button === 0 && row > 0 && column > 0 ? [{ click: { row: row - 1, column: column - 1 } }] : [];
}

function backgroundReport(report: string): TerminalInput[] {
  const [, ...channels] = /^11;rgba?:(\w+)\/(\w+)\/(\w+)/.exec(report) ?? [];
  const [red = 0, green = 0, blue] = channels.map((hex) => Number.parseInt(hex, 16) / (16 ** hex.length - 1));
  return blue === undefined ? [] : [{ lightBackground: 0.299 * red + 0.587 * green + 0.114 * blue > 0.5 }];
}

function numbers(parameters: string): number[] {
  return parameters.split(';').map(Number);
}

/** What may follow ESC, and what it means. The first that matches is taken. */
const SEQUENCES: readonly [RegExp, (first: string, second: string) => TerminalInput[]][] = [
  [/^\[\[([A-E])/, (letter) => [{ key: `f${'ABCDE'.indexOf(letter) + 1}` }]],
  [
    /^\[M(.{3})/s,
    (report) => mouseReport(report.charCodeAt(0) - 32, report.charCodeAt(1) - 32, report.charCodeAt(2) - 32),
  ],
  [
    /^\[<([\d;]+)([Mm])/,
    (parameters, ending) => {
      const [button = -1, column = 0, row = 0] = numbers(parameters);
      return ending === 'M' ? mouseReport(button, column, row) : [];
    },
  ],
  [
    /^\[([\d;]+)([~$^@])/,
    (parameters, ending) => {
      const [code = 0, modifiers = 1] = numbers(parameters);
      return modified(BY_NUMBER.get(code), RXVT_ENDINGS[ending] ?? modifiers);
    },
  ],
  [/^\[(?![[M])([0-?]*)([@-~])/, (parameters, letter) => modified(BY_LETTER[letter], numbers(parameters)[1] ?? 1)],
  [/^OM/, () => [{ key: 'enter' }]],
  [/^O([j-y])/, (letter) => [{ text: KEYPAD.charAt(letter.charCodeAt(0) - 'j'.charCodeAt(0)) }]],
  [/^O([T-[])/, (letter) => [{ key: `f${VT100_PLUS.indexOf(letter) + 5}` }]],
  [/^O([\d;]*)([@-~])/, (parameters, letter) => modified(BY_LETTER[letter], numbers(parameters).at(-1) ?? 1)],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a report ends in BEL or ESC \
  [/^\](\d[ -~]*)(?:\x07|\x1b\\)/, backgroundReport],
];

// biome-ignore lint/suspicious/noControlCharactersInRegex: a report ends in ESC \
const UNFINISHED = /^(?:\[M.{0,2}|\[\[|\[[0-?]*|O[\d;]*|\](?:\d[ -~]*\x1b?)?)?$/s;

/**
 * Turns what xterm, tmux, screen, PuTTY, rxvt and the Linux console send into input, however it is split across
 * reads. Node's and blessed's decoders each miss some of those keys, and neither reads a paste or the mouse.
 */
export class KeyDecoder {
  private pending = '';
  private paste: string | undefined;
  /** Set while the paste is one that only a pause can end. */
  private unmarked = false;

  /** Whether the last read ended inside a sequence, or with an ESC that may begin one. */
  get unfinished(): boolean {
    return this.pending !== '' || this.paste !== undefined;
  }

  /** Whether only an ESC is buffered, which is most likely the Escape key. */
  get loneEscape(): boolean {
    return this.pending === ESC && this.paste === undefined;
  }

  /** Whether a short pause ends the buffered input. */
  get inUnmarkedPaste(): boolean {
    return this.unmarked;
  }

  read(chunk: string): TerminalInput[] {
    if (!this.unfinished && UNMARKED_PASTE.test(chunk)) [this.paste, this.unmarked] = ['', true];
    // Alt and its key come in one read. An ESC that came by itself, before something else, was the Escape key.
    const inputs = this.loneEscape && !/^[[O\]\t]/.test(chunk) ? this.flush() : [];
    this.pending += chunk;
    while (this.pending !== '') {
      const taken = this.paste === undefined ? this.takeKey(inputs) : this.takePaste(inputs);
      if (taken === 0) break;
      this.pending = this.pending.slice(taken);
    }
    return inputs;
  }

  /** After a timeout, decodes the buffered input as it is. */
  flush(): TerminalInput[] {
    const { pending, paste } = this;
    this.pending = '';
    if (paste !== undefined) return [this.endPaste()];
    return pending === ESC ? [{ key: 'escape' }] : [];
  }

  private endPaste(): TerminalInput {
    const pasted = this.paste ?? '';
    this.paste = undefined;
    this.unmarked = false;
    return pasted.length > MAX_PASTE ? { pasteTooLong: true } : { pasted };
  }

  private takePaste(inputs: TerminalInput[]): number {
    const { pending, paste = '' } = this;
    if (pending.startsWith(PASTE_END)) {
      inputs.push(this.endPaste());
      return PASTE_END.length;
    }
    if (PASTE_END.startsWith(pending)) return 0;
    const next = pending.indexOf(ESC, 1);
    const length = next < 0 ? pending.length : next;
    if (paste.length <= MAX_PASTE) this.paste = paste + pending.slice(0, length);
    return length;
  }

  private takeKey(inputs: TerminalInput[]): number {
    const [text] = /^\P{Cc}+/u.exec(this.pending) ?? [];
    if (text) {
      inputs.push({ text });
      return text.length;
    }
    const first = this.pending.charAt(0);
    if (first === ESC) return this.takeEscape(this.pending.slice(1, MAX_SEQUENCE + 1), inputs);
    const key = controlKey(first);
    if (key) inputs.push({ key });
    return 1;
  }

  private takeEscape(rest: string, inputs: TerminalInput[]): number {
    if (rest.startsWith('[200~')) {
      this.paste = '';
      return PASTE_END.length;
    }
    for (const [pattern, meaning] of SEQUENCES) {
      const [whole, first = '', second = ''] = pattern.exec(rest) ?? [];
      if (whole === undefined) continue;
      inputs.push(...meaning(first, second));
      return 1 + whole.length;
    }
    if (UNFINISHED.test(rest)) return rest.length < MAX_SEQUENCE ? 0 : 1 + rest.length;
    // A sequence that another key has cut short.
    const [broken] = /^[[O][0-?]*/.exec(rest) ?? [];
    if (broken) return 1 + broken.length;
    const char = rest.charAt(0);
    // ESC and Tab is Shift+Tab on the Linux console.
    const key = char === '\t' ? 'shift+tab' : /[!-~]/.test(char) ? `alt+${char.toLowerCase()}` : undefined;
    inputs.push({ key: key ?? 'escape' });
    return key ? 2 : 1;
  }
}

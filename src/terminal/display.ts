import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import Tput from 'blessed/lib/tput.js';
import Screen from 'blessed/lib/widgets/screen.js';
import type { Frame } from '../classic/display/frame.ts';
import type { Style } from '../classic/display/styled.ts';
import { asciiCell, type Capabilities } from './capabilities.ts';
import { type Palette, showsOnBlank, UNSTYLED } from './palette.ts';

const PASTE_MODE = '\x1b[?2004';
const MOUSE_MODES = ['\x1b[?1000', '\x1b[?1006'];
const NUMERIC_KEYPAD = '\x1b>';
const ASK_BACKGROUND = '\x1b]11;?\x07';

function openScreen(output: NodeJS.WriteStream): Screen {
  // blessed misreads modern terminfo files, and reads its own xterm-256color well.
  const terminfo = createRequire(import.meta.url).resolve('blessed/usr/xterm-256color');
  const { readTerminfo, _compile: compile } = Tput.prototype;
  Tput.prototype.readTerminfo = function readBundled(this: Tput): unknown {
    return readTerminfo.call(this, terminfo);
  };
  // It would compile each of some 300 capabilities into a function now, and a dozen are ever used.
  Tput.prototype._compile = function compileOnUse(this: Tput, info, name, value): unknown {
    if (typeof value !== 'string') return compile.call(this, info, name, value);
    let compiled: unknown;
    return (parameters: unknown): unknown => {
      compiled ??= compile.call(this, info, name, value);
      return typeof compiled === 'function' ? compiled.call(this, parameters) : compiled;
    };
  };
  process.env.NCURSES_NO_UTF8_ACS = '1';
  // With TMUX set, it would run tmux to ask for its version.
  delete process.env.TMUX;
  // A serial line reports no size.
  const assumeSize = (): void => {
    output.columns ||= 80;
    output.rows ||= 24;
  };
  assumeSize();
  output.on('resize', assumeSize);
  // Keys are decoded elsewhere, so it gets an input on which nothing arrives.
  return new Screen({
    input: new PassThrough(),
    output,
    terminal: 'xterm-256color',
    // A frame has measured its wide characters already, by a newer table than blessed's.
    fullUnicode: false,
    forceUnicode: true,
  });
}

/** The terminal's alternate screen. Only the cells that differ from the last frame are sent. */
export class Display {
  private readonly screen: Screen;
  private mouse = false;
  private entered = true;

  constructor(
    private readonly output: NodeJS.WriteStream,
    private readonly capabilities: Capabilities,
    onResize: () => void,
  ) {
    this.screen = openScreen(output);
    this.screen.on('resize', onResize);
    this.announce();
    if (capabilities.canQueryBackground) output.write(ASK_BACKGROUND);
  }

  get columns(): number {
    return this.screen.cols;
  }

  get rows(): number {
    return this.screen.rows;
  }

  paint({ rows, cursor }: Frame, palette: Palette, bell: boolean): void {
    const { screen } = this;
    const { unicode } = this.capabilities;
    screen.lines.forEach((line, y) => {
      const row = rows[y];
      const before = screen.olines[y] ?? [];
      let style: Style | undefined;
      let usual = UNSTYLED;
      line.forEach((cell, x) => {
        const char = row?.cells[x] ?? ' ';
        const wanted = row?.styles[x] ?? 'plain';
        if (wanted !== style) usual = palette(wanted);
        style = wanted;
        const special = row?.attributes?.[x];
        const attribute = special ? palette(style, special) : usual;
        cell[0] = char === ' ' && !showsOnBlank(attribute) ? UNSTYLED : attribute;
        cell[1] = unicode || (char.length === 1 && char >= ' ' && char <= '~') ? char : asciiCell(char);
        if (cell[0] !== before[x]?.[0] || cell[1] !== before[x]?.[1]) line.dirty = true;
        if (char !== '') return;
        // Both cells of a wide character are sent or neither, or blessed would lose count of the columns.
        const [head, oldHead, old] = [line[x - 1], before[x - 1], before[x]];
        if (head && oldHead && old && `${head}${cell}` !== `${oldHead}${old}`) oldHead[1] = old[1] = '\0';
      });
    });
    screen.draw(0, screen.lines.length - 1);
    screen.program.cup(cursor.row, cursor.column);
    screen.program.showCursor();
    if (bell) screen.program.bell();
    screen.program.flush();
  }

  reportMouse(wanted: boolean): void {
    if (wanted !== this.mouse) this.output.write(MOUSE_MODES.map((mode) => mode + (wanted ? 'h' : 'l')).join(''));
    this.mouse = wanted;
  }

  /** Enters the alternate screen, and clears it so that the next frame is sent whole. */
  enter(): void {
    this.entered = true;
    this.screen.enter();
    this.screen.alloc();
    this.announce();
  }

  /** Restores the terminal. */
  leave(): void {
    if (!this.entered) return;
    this.entered = false;
    this.reportMouse(false);
    this.output.write(`${PASTE_MODE}l`);
    this.screen.leave();
  }

  close(): void {
    this.leave();
    this.screen.destroy();
  }

  /** Sends blessed's set-up sequences, and turns on bracketed paste. */
  private announce(): void {
    this.screen.program.flush();
    // blessed asks for the application keypad, in which PuTTY sends for / * - what xterm sends for F2, F3 and F4.
    this.output.write(`${NUMERIC_KEYPAD}${PASTE_MODE}h`);
  }
}

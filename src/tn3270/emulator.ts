import { type Frame, frameRow } from '../classic/display/frame.ts';
import { INFO_INPUT } from '../classic/display/info-line.ts';
import type { StationView } from '../classic/input/block-input.ts';
import { actionNamed } from '../classic/input/key-actions.ts';
import type { Keymap } from '../classic/input/keymap.ts';
import type { Station } from '../classic/input/station.ts';
import type { Device } from './device.ts';
import { addressOf, imageOf, keepModifiedMarks, withTyping } from './image.ts';
import { paletteFor } from './palette.ts';
import type { Capabilities } from './protocol/capabilities.ts';
import type { Input } from './protocol/inbound.ts';
import { eraseWrite, type Image, writeChanges } from './protocol/outbound.ts';
import { type Typing, typingIn } from './typing.ts';

/** The columns after an unfinished entry that an update leaves alone, for what is typed while the update travels. */
const TYPING_MARGIN = 8;
const NO_TYPING: Typing = { typed: [], cursor: undefined, infoLineUsed: 0 };
const KEY_NAMES = ['enter', 'clear', 'pa1', 'pa2', 'pa3', 'tab', 'backtab', 'newline', 'home', 'insert', 'delete'];

/** The keys that a 3270 has, for the panels that name keys. The emulator's own keymap decides where they are. */
const KEYS_OF_A_3270: Keymap = {
  name: '3270',
  bindings: new Map(
    [...KEY_NAMES, 'eraseEof', ...Array.from({ length: 24 }, (_, index) => `pf${index + 1}`)].flatMap((name) => {
      const action = actionNamed(name);
      return action ? [[/\d/.test(name) ? name.toUpperCase() : name, action] as const] : [];
    }),
  ),
};

/** What the terminal shows. */
interface Screen {
  readonly view: StationView;
  readonly frame: Frame;
  readonly image: Image;
}

/** A non-display field hides all that is in it, so the prompt moves to the end of the INFO-line. */
function withPromptInView(frame: Frame, columns: number): Frame {
  const [infoLine] = frame.fields;
  if (!infoLine?.isHidden) return frame;
  const text = `${' '.repeat(infoLine.column + infoLine.length)} <=== Password`;
  return { ...frame, rows: frame.rows.with(0, frameRow({ spans: [{ text, style: 'warning' }] }, columns)) };
}

function isSameTyping(a: Typing, b: Typing): boolean {
  return JSON.stringify([a.typed, a.cursor]) === JSON.stringify([b.typed, b.cursor]);
}

/** A station on a 3270 terminal. The terminal does the editing, and the station learns of it from keys and reads. */
export class Emulator {
  private screen: Screen | undefined;
  /** What the station has been told of the user's typing on that screen. */
  private typing: Typing = NO_TYPING;
  private isDue = false;
  private hasChanged = false;
  private alarm = false;
  private crash: { readonly error: unknown } | undefined;

  constructor(
    private readonly device: Device,
    private readonly capabilities: Capabilities,
    private readonly station: Station,
  ) {
    station.session.unicode = false;
    station.session.columns = capabilities.columns;
    station.session.keymap = KEYS_OF_A_3270;
  }

  /** Runs until the session stops, the connection ends, or `isLeft` is true after a key. Rejects if a cycle crashes. */
  async run(isLeft: () => boolean = () => false): Promise<void> {
    const { device, station, capabilities } = this;
    station.onChange = (bell) => {
      this.hasChanged = true;
      this.alarm ||= bell;
      device.interrupt();
    };
    station.onCrash = (error) => {
      this.crash = { error };
      device.interrupt();
    };
    station.onTerminalAction = (action) => {
      if (action === 'quit') station.session.stopped = true;
      else if (action === 'suspend') station.tell('An emulator session cannot be suspended.', true);
    };
    const isOver = (): boolean => device.isClosed || station.session.stopped || this.crash !== undefined || isLeft();
    let updates: NodeJS.Timeout | undefined;
    const beginInterval = (): void => {
      clearTimeout(updates);
      this.isDue = false;
      updates = setTimeout(() => {
        this.isDue = true;
        device.interrupt();
      }, station.intervalMs);
    };
    try {
      this.screen = undefined;
      station.resize(capabilities.columns, capabilities.rows);
      await station.settled();
      while (!isOver()) {
        if (!this.screen) {
          this.showWhole();
          beginInterval();
        }
        const input = device.hasKey || !(this.isDue || this.hasChanged) ? await device.nextKey() : undefined;
        if (input) await this.takeKey(input);
        else if (this.isDue) {
          beginInterval();
          await this.tick();
        } else if (this.hasChanged) await this.showChanges();
      }
      if (this.crash) throw this.crash.error;
    } finally {
      clearTimeout(updates);
      station.onChange = () => {};
    }
  }

  private render(): Screen {
    const { station, capabilities } = this;
    const frame = withPromptInView(station.frame(), capabilities.columns);
    const image = imageOf(frame, capabilities, paletteFor(capabilities, station.session.settings));
    return { view: station.view, frame, image };
  }

  private takeAlarm(): boolean {
    const { alarm } = this;
    this.alarm = false;
    return alarm;
  }

  private showWhole(): void {
    const { capabilities } = this;
    this.screen = this.render();
    const { frame, image } = this.screen;
    this.hasChanged = false;
    this.typing = { ...NO_TYPING, cursor: frame.cursor };
    this.device.write(
      eraseWrite(image, addressOf(frame.cursor, capabilities.columns), { alarm: this.takeAlarm() }, capabilities),
    );
  }

  private async takeKey(input: Input): Promise<void> {
    const { station, screen } = this;
    await station.settled();
    if (screen) {
      const typing = typingIn(input, screen.frame, screen.image, this.capabilities);
      // A key that sends no data is no reason to lose what an earlier read has found.
      const { typed, cursor } = input.key === 'other' ? this.typing : typing;
      station.takeBlock({ view: screen.view, typed, cursor }, actionNamed(input.key));
    }
    await station.settled();
    this.screen = undefined;
  }

  /** Asks the terminal what has been typed. Resolves to whether that is news, or to nothing if a key came first. */
  private async read(): Promise<'same' | 'new' | undefined> {
    const { screen, station } = this;
    const input = await this.device.readModified();
    if (!input || !screen) return undefined;
    const typing = typingIn(input, screen.frame, screen.image, this.capabilities);
    const isSame = isSameTyping(typing, this.typing);
    this.typing = typing;
    if (!isSame) station.takeBlock({ view: screen.view, ...typing });
    return isSame ? 'same' : 'new';
  }

  private async tick(): Promise<void> {
    if (!(await this.read())) return;
    this.station.tick();
    await this.station.settled();
  }

  /** Writes the cells that have changed, but none that has been typed on. */
  private async showChanges(): Promise<void> {
    const { screen: before, capabilities, device } = this;
    const { columns } = capabilities;
    // The user may have begun to type during the cycle. The station then goes back to the screen that is shown.
    const isRead = await this.read();
    this.hasChanged = false;
    if (!before || !isRead) return;
    const { typing } = this;
    const next = this.render();
    const { image } = next;
    const keep = (from: number, to?: number): void => {
      image.cells.set(before.image.cells.subarray(from, to), from);
      image.looks.set(before.image.looks.subarray(from, to), from);
    };
    const isBodyTyped = typing.typed.some(({ row }) => row > 0);
    const isInfoLineTyped = typing.infoLineUsed > 0 || typing.typed.some(({ row }) => row === 0);
    if (isBodyTyped) keep(columns - 1);
    const keptColumns = Math.min(columns, Math.max(INFO_INPUT.to, typing.infoLineUsed) + TYPING_MARGIN);
    if (isInfoLineTyped) keep(0, keptColumns);
    keepModifiedMarks(image, before.image);
    const [wanted, actual] = [next.frame.cursor, typing.cursor ?? next.frame.cursor].map((at) =>
      addressOf(at, columns),
    );
    const cursor = isBodyTyped || isInfoLineTyped || wanted === actual ? undefined : wanted;
    const command = writeChanges(image, before.image, cursor, this.takeAlarm());
    // A key that crosses this write was pressed on the screen before it.
    const [justBefore, isShown] = await Promise.all([device.readModified(), device.readModified(command)]);
    if (!justBefore || !isShown) return;
    const frame = isInfoLineTyped ? before.frame : next.frame;
    this.screen = { view: isBodyTyped ? before.view : next.view, frame, image };
    if (cursor !== undefined) this.typing = { ...typing, cursor: next.frame.cursor };
    const late = typingIn(justBefore, before.frame, before.image, capabilities);
    const isOverwritten = late.typed.some(({ row }) => row > 0)
      ? !isBodyTyped
      : late.infoLineUsed > (isInfoLineTyped ? keptColumns : INFO_INPUT.to);
    if (isOverwritten)
      await this.takeBack(before, image, justBefore, cursor === undefined ? undefined : justBefore.cursor);
  }

  /** Undoes an update that arrived just after the user began to type, so that the typing stays on the line it was meant for. */
  private async takeBack(before: Screen, shown: Image, typed: Input, cursor: number | undefined): Promise<void> {
    const image = { ...before.image, cells: before.image.cells.slice() };
    keepModifiedMarks(image, shown);
    const command = writeChanges(withTyping(image, shown, typed), shown, cursor, false);
    if (!(await this.device.readModified(command))) return;
    this.screen = { ...before, image };
    this.typing = NO_TYPING;
    await this.read();
  }
}

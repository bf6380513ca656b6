import type { Connection } from '../../model/service.ts';
import type { ScreenLog } from '../display/log.ts';
import type { Popup } from '../display/popup.ts';
import type { Line } from '../display/styled.ts';
import type { Keymap } from '../input/keymap.ts';
import type { Command, Feature } from '../language/command.ts';
import type { Registry } from '../language/registry.ts';
import type { ScreenLibrary } from '../screens/library.ts';
import type { Navigation } from '../screens/navigation.ts';
import type { ScreenSpace } from '../screens/screen-space.ts';
import type { Call } from './call.ts';
import type { ScreenChain } from './chain.ts';
import type { SessionContext } from './context.ts';
import type { Page } from './page.ts';

export type ControlCall = Call<SessionControl>;
export type ControlCommand = Command<SessionControl>;
export type ControlFeature = Feature<SessionControl>;

/** A question whose answer is the next thing entered on the INFO-line. */
export interface Prompt {
  readonly hidden: boolean;
  answer(text: string, call: ControlCall): void | Promise<void>;
}

/** Runs commands for another system, with the user's settings but with no screen, log or automation. */
export interface Observer {
  readonly session: SessionContext;
  run(lines: readonly string[]): Promise<readonly ControlCall[]>;
}

/** What the interpreter and the commands that drive a session see of it. */
export interface SessionControl extends SessionContext {
  readonly features: readonly ControlFeature[];
  readonly registry: Registry<ControlCommand>;
  readonly navigation: Navigation;
  readonly library: ScreenLibrary;
  readonly chain: ScreenChain;
  readonly log: ScreenLog;
  /** The screen spaces in main storage, by name. */
  readonly storage: Map<string, ScreenSpace>;
  readonly internalErrors: { count: number; last: string };
  /** Whether only the commands that edit the screen run. */
  readonly suspended: boolean;
  /** Whether this cycle has an error message so far, outside the body. */
  readonly hasRefused: boolean;
  profileId: string;
  stopped: boolean;
  definition: SessionContext['definition'];
  /** Set by `/HOLD ON`, which freezes the screen. */
  held: boolean;
  prompt: Prompt | undefined;
  /** A menu to open over the screen after this cycle. Where there is no terminal, it is never shown. */
  popup: Popup | undefined;
  /** Replaces the screen until the next key. */
  fullScreenMessage: string | undefined;
  /** Rings the bell after this cycle, if BELL and BELLINT allow it. */
  bell: boolean;
  /** The terminal's key map, if there is a terminal. */
  keymap: Keymap | undefined;
  /** The last search text, and the page on which it is highlighted. */
  search: { text: string; page?: Page };
  mainMenuHintShown: boolean;
  /** Asks for a cycle now. */
  wake(): void;
  /** On this session's own connection, the observer's reads share the cycle's request. */
  observe(connection: Connection, systemId: string): Observer;
  /** Monitors another system, from its main menu. */
  switchTo(systemId: string): void;
  /**
   * Replaces the screen at the next cycle; a page is shown again as it was left. The fetch is put off while the
   * session is suspended, and in a cycle in which the user goes to another screen.
   */
  fetchNext(target: string | ScreenSpace | Page): void;
  /** The lines that a screen's header puts above its body. */
  bannerOf(space: ScreenSpace, body?: readonly Line[]): Line[];
}

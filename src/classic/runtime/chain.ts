import type { Navigation } from '../screens/navigation.ts';
import type { ScreenSpace } from '../screens/screen-space.ts';
import type { Call } from './call.ts';
import { Page } from './page.ts';

/** The labels that delay a fetch by 0 to 35 cycles. */
export const DELAY_LABELS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Counts the delay in column 1 down by a cycle, and shows what is left of it. Returns true once it has run out. */
export function delayHasPassed(call: Call): boolean {
  if (call.label === '') return true;
  const left = Math.max(0, DELAY_LABELS.indexOf(call.label) - call.entry.cyclesWaited++);
  call.head = call.head.map((span, index) =>
    index === 0 ? { ...span, text: DELAY_LABELS.charAt(left) + span.text.slice(1) } : span,
  );
  return left === 0;
}

/** What `.SGO` or `.FGO` asks for. It is cancelled if the user leaves the screen or changes it. */
interface Branch {
  readonly from: Page;
  readonly to: ScreenSpace;
  /** Whether it is taken in this cycle, before the screen is shown. */
  readonly fast: boolean;
}

/** The screens that are to be fetched without a key. */
export class ScreenChain {
  branch: Branch | undefined;
  /** Requested by a feature. It has priority over a branch, and does not expire. */
  pendingScreen: ScreenSpace | Page | undefined;

  /** Goes to the screen that is due at the start of a cycle, if there is one. */
  advance(navigation: Navigation): void {
    const { branch, pendingScreen } = this;
    const { page } = navigation;
    this.pendingScreen = undefined;
    if (pendingScreen instanceof Page) navigation.restore(pendingScreen);
    else if (pendingScreen) navigation.replace(pendingScreen);
    else if (branch?.from === page && !page.entries.some(({ typed }) => typed)) navigation.replace(branch.to);
  }
}

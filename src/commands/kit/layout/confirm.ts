import { Refusal } from '../../../base/errors.ts';
import type { Line } from '../../../classic/display/styled.ts';
import type { Call } from '../../../classic/runtime/call.ts';
import { Slot } from '../../../classic/runtime/slot.ts';

/** What an action would be done to. */
export interface ActionTarget {
  readonly id: string;
  /** What else must stay as it was shown, such as the statement to cancel. */
  readonly work?: string;
  /** What Enter will do, as in `CANCEL the thread with Token=6117`. */
  readonly deed: string;
  /** More to know before pressing it. */
  readonly caution?: string;
}

export interface Confirmation {
  /** Reads the thing that the screen shows now. Throw `Refusal` if the action cannot be done to it. */
  find(): Promise<ActionTarget | undefined>;
  act(id: string): Promise<readonly string[]>;
}

interface ConfirmationState {
  /** The first thing that the line offered to act on. It never offers another. */
  victim?: ActionTarget;
  /** What the action said, once it has been done. */
  done?: readonly string[];
  /** The user's level when the action was refused. At another level the line asks again. */
  refusedAtLevel?: number;
}

const memories = new Slot<ConfirmationState>(() => ({}));
/** Marks the line that asks for Enter. Spans are copied on their way to the screen, but a line's regions are not. */
const ASKING: NonNullable<Line['regions']> = [];

/** Whether this cycle is Enter and nothing else, pressed while the user could see this line's question. */
function isConfirmed({ enterPressed, entry, session }: Call): boolean {
  const { seen, infoLine = '', edits, rowsSeen = session.rows } = session.attention;
  if (!enterPressed || !seen || seen.failure || infoLine.trim() !== '' || edits?.size) return false;
  const inView = seen.lines.slice(seen.page.top, seen.page.top + rowsSeen - 1);
  return inView.some((line) => line.entry === entry && line.regions === ASKING);
}

function refuseIfChanged(shown: ActionTarget, now: ActionTarget | undefined): void {
  if (now && now.id !== shown.id)
    throw new Refusal('This is not the one that was shown before, so Enter does nothing. Type the command again.');
  if (now && now.work !== shown.work)
    throw new Refusal(
      'It has gone on to other work since it was shown, so Enter does nothing. Type the command again.',
    );
}

/**
 * Asks for Enter, and acts when it comes: once, and on the thing that the question named. An automatic update, a
 * PF key, an Enter that brings other input and an Enter after a lost link only ask again.
 */
export async function confirmAction(call: Call, { find, act }: Confirmation): Promise<void> {
  const memory = memories.of(call.entry);
  const level = call.session.connection.description.clearance?.level;
  if (memory.refusedAtLevel !== undefined && memory.refusedAtLevel !== level)
    Object.assign(memory, { done: undefined, refusedAtLevel: undefined });
  if (memory.victim && !memory.done && isConfirmed(call)) {
    // The engine checks the id. The work may have changed since the screen was drawn.
    if (memory.victim.work !== undefined) refuseIfChanged(memory.victim, await find());
    try {
      memory.done = await act(memory.victim.id);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // On the line it would be gone with the next update.
      memory.done = [error.message, 'Choose this panel again to try again.'];
      memory.refusedAtLevel = level;
      call.problem = 'Not done.';
    }
  }
  if (memory.done) {
    for (const message of memory.done) call.paragraph(message, 'notice');
    return call.write([{ text: 'Press PF3 to go back.', style: 'comment' }]);
  }
  const victim = await find();
  if (!victim) return;
  memory.victim ??= victim;
  refuseIfChanged(memory.victim, victim);
  if (victim.caution) call.paragraph(victim.caution, 'comment');
  call.write([{ text: `  Press ENTER to ${victim.deed}`, style: 'warning' }], { regions: ASKING });
  call.write([{ text: '  Press PF3 to leave it alone.', style: 'label' }]);
}

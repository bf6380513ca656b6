import { showable, wrap } from '../classic/display/cells.ts';
import { type Field, frameRow } from '../classic/display/frame.ts';
import type { Span } from '../classic/display/styled.ts';
import type { Position } from '../classic/runtime/page.ts';
import { Settings } from '../classic/settings/settings.ts';
import type { Device } from './device.ts';
import { addressOf, imageOf, positionOf } from './image.ts';
import { paletteFor } from './palette.ts';
import type { Capabilities } from './protocol/capabilities.ts';
import type { Key } from './protocol/inbound.ts';
import { eraseWrite } from './protocol/outbound.ts';

const MESSAGE_ROWS = 2;

export interface PanelInput extends Position {
  /** It may run on over several rows. */
  readonly length: number;
  readonly value?: string;
  readonly isHidden?: boolean;
}

/** A screen outside any session, such as the logon screen. All of it but its inputs is protected. */
export interface Panel {
  readonly lines: readonly (readonly Span[])[];
  /** In the order of the screen. */
  readonly inputs: readonly PanelInput[];
  /** An error, for the last rows. */
  readonly message?: string | undefined;
}

export interface PanelAnswer {
  readonly key: Key;
  /** One for each input. */
  readonly values: readonly string[];
  readonly cursor: Position | undefined;
}

export function showPanel(
  device: Device,
  capabilities: Capabilities,
  { lines, inputs, message }: Panel,
  keyboard: 'locked' | 'unlocked' = 'unlocked',
): void {
  const { columns, rows, codePage } = capabilities;
  const errors = message === undefined ? [] : wrap(message, columns - 2).slice(0, MESSAGE_ROWS);
  const shown = Array.from({ length: rows }, (_, row) => {
    const error = errors[row - (rows - errors.length)];
    const spans = error === undefined ? (lines[row] ?? []) : [{ text: ` ${error}`, style: 'critical' } as const];
    return frameRow({ spans: spans.map((span) => ({ ...span, text: showable(span.text) })) }, columns);
  });
  const text = { length: 1, isProtected: true, isHidden: false, isModified: false };
  const fields = inputs.flatMap((input): Field[] => [
    { ...input, isProtected: false, isHidden: input.isHidden ?? false, isModified: Boolean(input.value) },
    { ...positionOf(addressOf(input, columns) + input.length, columns), ...text },
  ]);
  const [cursor = { row: 0, column: 0 }] = inputs;
  const frame = { rows: shown, cursor, fields: [{ row: 0, column: 0, ...text }, ...fields] };
  const image = imageOf(frame, capabilities, paletteFor(capabilities, new Settings()));
  for (const input of inputs) {
    const start = addressOf(input, columns);
    const codes = [...(input.value ?? '')].slice(0, input.length).map((char) => codePage.encode(char));
    image.cells.fill(0, start, start + input.length).set(codes, start);
  }
  device.write(
    eraseWrite(
      image,
      addressOf(cursor, columns),
      { alarm: message !== undefined, isLocked: keyboard === 'locked' },
      capabilities,
    ),
  );
}

/** Shows a panel and waits for a key. Resolves to nothing if the connection ends first. */
export async function ask(device: Device, capabilities: Capabilities, panel: Panel): Promise<PanelAnswer | undefined> {
  const { columns, codePage } = capabilities;
  showPanel(device, capabilities, panel);
  while (!device.isClosed) {
    const input = await device.nextKey();
    if (!input) continue;
    const values = panel.inputs.map((field) =>
      (input.fields.get(addressOf(field, columns)) ?? [])
        .slice(0, field.length)
        .map((code) => codePage.decode(code))
        .join('')
        .trim(),
    );
    return {
      key: input.key,
      values,
      cursor: input.cursor === undefined ? undefined : positionOf(input.cursor, columns),
    };
  }
  return undefined;
}

// The README's picture: a real frame of the monitor, drawn as SVG in the colours of a dark 256-colour terminal.

import { startEngine } from '../../src/app/engines/engine.ts';
import { logOn } from '../../src/app/logon.ts';
import type { FrameRow } from '../../src/classic/display/frame.ts';
import { Station } from '../../src/classic/input/station.ts';
import { foldersFrom } from '../../src/files/folders.ts';
import type { Step } from '../../src/model/service.ts';
import { capabilitiesOf } from '../../src/terminal/capabilities.ts';
import { type Palette, paletteFor } from '../../src/terminal/palette.ts';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, BORDER] = [80, 24, 9, 19, 12];
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

function colourOf(ink: number): string {
  if (ink > 255) return '#e8e8e8';
  return `rgb(${[36, 6, 1].map((step) => CUBE_LEVELS[Math.floor((ink - 16) / step) % 6])})`;
}

function drawRow({ cells, styles }: FrameRow, row: number, palette: Palette): string[] {
  // Each word is placed by itself, so that the columns line up in any monospaced font.
  return [...cells.join('').matchAll(/\S+/g)].map(({ 0: word, index }) => {
    const attribute = palette(styles[index] ?? 'plain');
    const text = word.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const place = `x="${BORDER + index * CELL_WIDTH}" y="${BORDER + 14 + row * CELL_HEIGHT}" textLength="${word.length * CELL_WIDTH}"`;
    return `<text ${place} fill="${colourOf((attribute >> 9) & 0x1ff)}"${(attribute >> 18) & 1 ? ' font-weight="bold"' : ''}>${text}</text>`;
  });
}

export async function files(): Promise<Record<string, string>> {
  const folders = foldersFrom({ INFOLINE_HOME: '/nonexistent', INFOLINE_SITE: '/nonexistent' });
  const engine = await startEngine({ speed: 0, at: 40 }, folders);
  const execute = (steps: readonly Step[]) => engine.execute(steps, { user: 'picture', level: 3 });
  const session = await logOn(
    { description: engine.describe(), execute, close: () => engine.close() },
    {},
    folders,
    false,
  );
  session.navigation.replace({ name: 'MINE', header: {}, lines: [' THDA THREADLIM=6', ' ====', ' LTRE', ' ===='] });
  const station = new Station(session);
  station.resize(COLUMNS, ROWS);
  await station.settled();
  await engine.close();
  const palette = paletteFor(capabilitiesOf({ TERM: 'xterm-256color', LANG: 'C.UTF-8' }), session.settings);
  const [width, height] = [COLUMNS * CELL_WIDTH + 2 * BORDER, ROWS * CELL_HEIGHT + 2 * BORDER];
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`,
    `<rect width="${width}" height="${height}" rx="6" fill="#101418"/>`,
    ...station.frame().rows.flatMap((row, index) => drawRow(row, index, palette)),
    '</svg>',
  ];
  return { 'docs/screen.svg': `${svg.join('\n')}\n` };
}

// Draws a frame of the monitor as SVG, in the colours of a 256-colour terminal.

import type { Frame, FrameRow } from '../src/classic/display/frame.ts';
import type { Settings } from '../src/classic/settings/settings.ts';
import { capabilitiesOf } from '../src/terminal/capabilities.ts';
import { type Palette, paletteFor } from '../src/terminal/palette.ts';

const [CELL_WIDTH, CELL_HEIGHT, BORDER] = [9, 19, 12];
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const [BOLD, UNDERLINE, INVERSE] = [1, 2, 8];
const THEMES = { dark: { ink: '#e8e8e8', paper: '#101418' }, light: { ink: '#101418', paper: '#ffffff' } };
type Theme = (typeof THEMES)['dark'];

function colourOf(ink: number, theme: Theme): string {
  if (ink > 255) return theme.ink;
  return `rgb(${[36, 6, 1].map((step) => CUBE_LEVELS[Math.floor((ink - 16) / step) % 6])})`;
}

function drawRow({ cells, styles, attributes }: FrameRow, row: number, palette: Palette, theme: Theme): string[] {
  const looks = cells.map((_, column) => palette(styles[column] ?? 'plain', attributes?.[column]));
  const starts = looks.flatMap((look, column) => (look === looks[column - 1] ? [] : column));
  const top = BORDER + row * CELL_HEIGHT;
  return starts.flatMap((start, index) => {
    const run = cells.slice(start, starts[index + 1]);
    const look = looks[start] ?? 0;
    const [ink, emphasis] = [colourOf((look >> 9) & 0x1ff, theme), look >> 18];
    const box = (y: number, height: number): string =>
      `<rect x="${BORDER + start * CELL_WIDTH}" y="${y}" width="${run.length * CELL_WIDTH}" height="${height}" fill="${ink}"/>`;
    // Each word, and each character outside ASCII, is placed by itself, so that the columns line up in any monospaced font.
    const words = [...run.join('').matchAll(/[!-~]+|\S/g)].map(({ 0: word, index: at }) => {
      const text = word.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
      const place = `x="${BORDER + (start + at) * CELL_WIDTH}" y="${top + 14}" textLength="${word.length * CELL_WIDTH}"`;
      return `<text ${place} fill="${emphasis & INVERSE ? theme.paper : ink}"${emphasis & BOLD ? ' font-weight="bold"' : ''}>${text}</text>`;
    });
    return [
      ...(emphasis & INVERSE ? [box(top, CELL_HEIGHT)] : []),
      ...(emphasis & UNDERLINE ? [box(top + 16, 1)] : []),
      ...words,
    ];
  });
}

export function svgOf({ rows }: Frame, columns: number, settings: Settings, background: keyof typeof THEMES): string {
  const theme = THEMES[background];
  const terminal = capabilitiesOf({ TERM: 'xterm-256color', LANG: 'C.UTF-8' });
  const palette = paletteFor({ ...terminal, lightBackground: background === 'light' }, settings);
  const [width, height] = [columns * CELL_WIDTH + 2 * BORDER, rows.length * CELL_HEIGHT + 2 * BORDER];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`,
    `<rect width="${width}" height="${height}" rx="6" fill="${theme.paper}"/>`,
    ...rows.flatMap((row, index) => drawRow(row, index, palette, theme)),
    '</svg>\n',
  ].join('\n');
}

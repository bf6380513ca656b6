import Canvas from 'blessed-contrib/lib/widget/canvas.js';
import { dotAt, type Painter, type PlotCell } from './picture.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: the canvas gives each character's colour as an escape sequence
const CELL = /\x1b\[38;5;(\d+)m(.)\x1b\[39m| /gu;

/** An off-screen canvas, sized in dots. Its picture becomes ordinary output lines. */
function detachedCanvas(width: number, height: number): Canvas {
  const canvas = new Canvas({ screen: { setEffects() {} } });
  canvas.calcSize = () => {
    canvas.canvasSize = { width, height };
  };
  // The widget calls `new Buffer`, and Node's warning about that would be printed over the screen.
  const { noDeprecation } = process;
  if (!noDeprecation) process.noDeprecation = true;
  try {
    canvas.emit('attach');
  } finally {
    if (!noDeprecation) process.noDeprecation = false;
  }
  return canvas;
}

/** Draws with braille characters, each of which is two dots wide and four high. */
export const paintInBraille: Painter = (series, columns, rows) => {
  const [width, height] = [2 * columns, 4 * rows];
  const { ctx } = detachedCanvas(width, height);
  for (const [index, strokes] of [...series.entries()].reverse()) {
    ctx.strokeStyle = index;
    ctx.beginPath();
    for (const stroke of strokes) {
      for (const [at, { x, y }] of stroke.entries()) {
        const dot = [dotAt(x, width), height - 1 - dotAt(y, height)] as const;
        if (at === 0) ctx.moveTo(...dot);
        ctx.lineTo(...dot);
      }
    }
    ctx.stroke();
  }
  return ctx.canvas
    .frame()
    .split('\n', rows)
    .map((row) =>
      [...row.matchAll(CELL)].map(
        ([, colour, char]): PlotCell => (char ? { char, series: Number(colour) } : undefined),
      ),
    );
};

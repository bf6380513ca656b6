// The part of blessed-contrib in use. One widget loads faster than the whole, without lodash or xml2js.
declare module 'blessed-contrib/lib/widget/canvas.js' {
  interface Context {
    /** A colour of the 256. */
    strokeStyle: number;
    beginPath(): void;
    moveTo(x: number, y: number): void;
    lineTo(x: number, y: number): void;
    stroke(): void;
    /** The picture: rows of blanks and of braille characters, each between colour sequences. */
    readonly canvas: { frame(): string };
  }

  export default class Canvas {
    constructor(options: { screen: { setEffects(): void } });
    canvasSize: { width: number; height: number };
    calcSize(): void;
    emit(event: 'attach'): void;
    readonly ctx: Context;
  }
}

// The part of blessed that we use. Its single files load faster than the whole.
declare module 'blessed/lib/tput.js' {
  export default class Tput {
    readTerminfo(terminal?: string): unknown;
    _compile(info: unknown, name: string, value: unknown): unknown;
  }
}

declare module 'blessed/lib/widgets/screen.js' {
  type Row = [attribute: number, char: string][] & { dirty: boolean };

  export default class Screen {
    constructor(options: {
      input: NodeJS.ReadableStream;
      output: NodeJS.WritableStream;
      terminal: string;
      fullUnicode: boolean;
      forceUnicode: boolean;
    });
    readonly cols: number;
    readonly rows: number;
    readonly lines: Row[];
    /** Its copy of what the terminal shows. */
    readonly olines: Row[];
    readonly program: { cup(row: number, column: number): void; showCursor(): void; bell(): void; flush(): void };
    on(event: 'resize', listener: () => void): void;
    draw(firstRow: number, lastRow: number): void;
    /** Clears the terminal, and forgets what was on it. */
    alloc(): void;
    enter(): void;
    leave(): void;
    destroy(): void;
  }
}

import { KeyDecoder, type TerminalInput } from './key-decoder.ts';

/** Timeouts for the rest of an escape sequence: after ESC alone, and after more. */
const ESCAPE_WAIT_MS = 500;
const SEQUENCE_WAIT_MS = 3000;
/** The pause that ends an unbracketed paste. */
const PASTE_WAIT_MS = 100;

/** Reads the terminal's input. Returns the function that stops reading. */
export function readInput(stream: NodeJS.ReadStream, onInput: (input: TerminalInput) => void): () => void {
  const decoder = new KeyDecoder();
  let timer: NodeJS.Timeout | undefined;
  // An Enter that was typed before raw mode began has been turned into a line feed. It is there by the next poll.
  let early = true;
  setImmediate(() =>
    setImmediate(() => {
      early = false;
    }),
  );
  const onData = (chunk: string): void => {
    clearTimeout(timer);
    decoder.read(early ? chunk.replaceAll('\n', '\r') : chunk).forEach(onInput);
    if (decoder.unfinished)
      timer = setTimeout(
        () => decoder.flush().forEach(onInput),
        decoder.inUnmarkedPaste ? PASTE_WAIT_MS : decoder.loneEscape ? ESCAPE_WAIT_MS : SEQUENCE_WAIT_MS,
      );
  };
  stream.setEncoding('utf8').on('data', onData).resume();
  return () => {
    clearTimeout(timer);
    stream.off('data', onData).pause();
  };
}

import { KeyDecoder, type TerminalInput } from './key-decoder.ts';

/** The wait after ESC alone, which may begin a function key. A multiplexer sends a key whole; a network may split it. */
const ESCAPE_WAIT_MS = { multiplexer: 50, local: 250, remote: 500, longest: 3000 };
/** The timeout for the rest of an escape sequence that has more than ESC. */
const SEQUENCE_WAIT_MS = 3000;
/** The pause that ends an unbracketed paste. */
const PASTE_WAIT_MS = 100;

/** How long Escape takes to act. ESCDELAY sets it in milliseconds, as it does for curses. */
export function escapeWaitMs({ ESCDELAY = '', TERM = '', SSH_CONNECTION }: NodeJS.ProcessEnv): number {
  if (/^\d+$/.test(ESCDELAY)) return Math.min(Number(ESCDELAY), ESCAPE_WAIT_MS.longest);
  if (SSH_CONNECTION) return ESCAPE_WAIT_MS.remote;
  return /^(tmux|screen)/.test(TERM) ? ESCAPE_WAIT_MS.multiplexer : ESCAPE_WAIT_MS.local;
}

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
        decoder.inUnmarkedPaste ? PASTE_WAIT_MS : decoder.loneEscape ? escapeWaitMs(process.env) : SEQUENCE_WAIT_MS,
      );
  };
  stream.setEncoding('utf8').on('data', onData).resume();
  return () => {
    clearTimeout(timer);
    stream.off('data', onData).pause();
  };
}

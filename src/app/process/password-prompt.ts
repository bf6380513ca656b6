import { closeSync, openSync, writeSync } from 'node:fs';
import { isatty, ReadStream } from 'node:tty';
import { isMainThread, MessageChannel, type MessagePort, parentPort } from 'node:worker_threads';
import { plainText } from '../../base/plain-text.ts';
import { signalStatus } from '../../terminal/endings.ts';

const TERMINAL = '/dev/tty';
const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'] as const;

/** What the private engine's thread sends to the main thread, which alone gets signals and so can restore the terminal. */
export interface PasswordRequest {
  readonly prompt: string;
  readonly replyTo: MessagePort;
}

/** Under nohup or cron no standard stream is a terminal, and nobody is there to answer. */
function openTerminal(): { input: ReadStream; output: number } | undefined {
  if (![0, 1, 2].some((descriptor) => isatty(descriptor))) return undefined;
  try {
    return { input: new ReadStream(openSync(TERMINAL, 'r')), output: openSync(TERMINAL, 'w') };
  } catch {
    return undefined;
  }
}

async function askOnTerminal(prompt: string): Promise<string | undefined> {
  const { createInterface } = await import('node:readline');
  const terminal = openTerminal();
  if (!terminal) return undefined;
  const { input, output } = terminal;
  const write = (text: string): void => {
    try {
      writeSync(output, text);
    } catch {
      // The terminal has closed, which also ends the input.
    }
  };
  // With no output, readline edits the line and echoes nothing. Closing it restores the terminal's mode.
  const editor = createInterface({ input, terminal: true, historySize: 0 });
  const close = (): void => editor.close();
  const exitAt = (signal: (typeof ENDING_SIGNALS)[number]): never => process.exit(signalStatus(signal));
  input.on('error', () => {});
  process.once('exit', close);
  for (const signal of ENDING_SIGNALS) process.on(signal, exitAt);
  return new Promise((resolve) => {
    let answer: string | undefined;
    editor
      .on('line', (line) => {
        answer ??= line;
        close();
      })
      .on('error', close)
      .on('SIGINT', () => exitAt('SIGINT'))
      .on('SIGTSTP', () => {
        input.setRawMode(false);
        // As the terminal would, this stops the whole job. It returns when the job is continued.
        process.kill(0, 'SIGTSTP');
        input.setRawMode(true);
        write(plainText(prompt));
      })
      .once('close', () => {
        process.off('exit', close);
        for (const signal of ENDING_SIGNALS) process.off(signal, exitAt);
        write('\n');
        closeSync(output);
        input.destroy();
        resolve(answer);
      });
    write(plainText(prompt));
  });
}

/** Asks on the controlling terminal, without echo. Resolves to nothing if there is no terminal, or at Ctrl+D. */
export function askPassword(prompt: string): Promise<string | undefined> {
  if (isMainThread) return askOnTerminal(prompt);
  const { port1: replies, port2: replyTo } = new MessageChannel();
  parentPort?.postMessage({ prompt, replyTo } satisfies PasswordRequest, [replyTo]);
  return new Promise((resolve) => replies.once('message', resolve));
}

export async function answerPasswordRequest({ prompt, replyTo }: PasswordRequest): Promise<void> {
  replyTo.postMessage(await askOnTerminal(prompt));
}

import { Box, render, Text } from 'ink';
import type { ReactElement } from 'react';
import { plainText } from '../../base/plain-text.ts';
import { elapsedTime } from '../process/live-output.ts';

/** Times are seconds of the source. `seconds` is infinite for a recording with no set end. */
export interface RecordProgress {
  readonly done: number;
  readonly seconds: number;
  readonly samples: number;
  readonly bytes: number;
}

const BAR_CELLS = 24;
const REDRAW_MS = 100;

export function RecordView({ file, done, seconds, samples, bytes }: RecordProgress & { file: string }): ReactElement {
  const share = seconds > 0 ? Math.min(1, done / seconds) : 1;
  const filled = Math.floor(share * BAR_CELLS);
  return (
    <Box flexDirection="column">
      <Text wrap="truncate-middle">Recording {plainText(file)} (Ctrl+C stops it)</Text>
      <Text>
        {Number.isFinite(seconds) ? (
          <>
            [<Text color="green">{'#'.repeat(filled)}</Text>
            {'.'.repeat(BAR_CELLS - filled)}] {Math.floor(share * 100)}% {elapsedTime(done)} of {elapsedTime(seconds)}
          </>
        ) : (
          elapsedTime(done)
        )}
        , {samples} samples, {(bytes / 1e6).toFixed(1)} MB
      </Text>
    </Box>
  );
}

export function showProgress(file: string): { update(progress: RecordProgress): void; end(): void } {
  const view = render(<Text />, { stdout: process.stderr, exitOnCtrlC: false, patchConsole: false });
  let latest: RecordProgress | undefined;
  let drawnMs = Number.NEGATIVE_INFINITY;
  const draw = (): void => {
    if (latest) view.rerender(<RecordView file={file} {...latest} />);
    drawnMs = performance.now();
  };
  return {
    update(progress) {
      latest = progress;
      if (performance.now() - drawnMs >= REDRAW_MS) draw();
    },
    end() {
      draw();
      view.unmount();
    },
  };
}

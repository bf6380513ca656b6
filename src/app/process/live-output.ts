/** Ink draws only its last frame while one of these is set, even on a terminal. */
const CI_VARIABLES = ['CI', 'CONTINUOUS_INTEGRATION'];

/** Whether a view that redraws itself would be seen on this stream. */
export function showsLiveViews(stream: NodeJS.WriteStream): boolean {
  const inCi = CI_VARIABLES.some((name) => !['0', 'false'].includes(process.env[name] ?? '0'));
  return stream.isTTY === true && process.env.TERM !== 'dumb' && !inCi;
}

/** As h:mm:ss. */
export function elapsedTime(seconds: number): string {
  const pad = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return `${Math.floor(seconds / 3600)}:${pad((seconds / 60) % 60)}:${pad(seconds % 60)}`;
}

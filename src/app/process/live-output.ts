/** Ink draws only its last frame while one of these is set, even on a terminal. */
const CI_VARIABLES = ['CI', 'CONTINUOUS_INTEGRATION'];

/** Whether a view that redraws itself would be seen on this stream. */
export function showsLiveViews(stream: NodeJS.WriteStream): boolean {
  const inCi = CI_VARIABLES.some((name) => !['0', 'false'].includes(process.env[name] ?? '0'));
  return stream.isTTY === true && process.env.TERM !== 'dumb' && !inCi;
}

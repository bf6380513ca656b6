/** Wrong arguments or a bad file. The message names the cause and the place; the program ends with status 2. */
export class BadInput extends Error {}

/** A valid request that is refused. The message says why, in one line for the user. */
export class Refusal extends Error {}

/** Data that a source does not have, now or ever. */
export class Unavailable extends Refusal {}

/** The source or the link to it failed; the program ends with status 1. */
export class SourceFailure extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The result of `read`, or undefined if its data is unavailable. */
export function orNone<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unavailable) return undefined;
    throw error;
  }
}

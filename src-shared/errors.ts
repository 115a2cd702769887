/** Bad usage or bad input. Its message names the file, the place and the cause, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** By name, because an error that has crossed a thread boundary has lost its class. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && error.name === 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

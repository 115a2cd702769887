import { isInputError } from '../../src-shared/errors';
import type { Plan } from '../plan';

/** Whether the system refused the read, rather than a parser the content. */
function isOfStorage(error: unknown): boolean {
  return error instanceof Error && ('syscall' in error || isOfStorage(error.cause));
}

/**
 * Throws unless a scan that failed with this error may be skipped. It may not if the cause can pass, as when a drive is
 * unplugged: the file would come back unchanged, and the cache would go on doing without it.
 */
export function requireSkippable(
  { absent }: Plan,
  agent: number,
  scan: number,
  error: unknown,
): asserts error is Error {
  if (!isInputError(error)) throw error;
  if (isOfStorage(error) && !absent?.[agent].includes(scan))
    throw new Error(`${error.message}. It was there when the run began: check its storage, and try again.`);
}

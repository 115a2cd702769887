import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/*
 * V8 collects by the size of its own heap, and typed arrays lie outside it: left to itself, a thread holds 100 MB of
 * dead ones. So those who make and drop large arrays say so here.
 */

type Collection = 'minor' | 'major';

let collect: ((options: { type: Collection }) => void) | undefined;

function exposeCollector(): typeof collect {
  setFlagsFromString('--expose-gc');
  return runInNewContext('globalThis.gc');
}

/** Collects each time that so many more bytes have been reported. */
function collecting(type: Collection, every: number): (bytes: number) => void {
  let reported = 0;
  return (bytes) => {
    if ((reported += bytes) < every) return;
    reported = 0;
    (collect ??= exposeCollector())?.({ type });
  };
}

/**
 * V8 lets a heap grow to four times what is in use, which spares a short run most collections but would be a long one's
 * peak. This holds for all threads.
 */
export function collectSooner(): void {
  setFlagsFromString('--heap-growing-percent=40');
}

/** For a new value, as the arrays that it was made from are dead. */
export const noteMade = collecting('minor', 2 ** 20);
/** For a value that is used once. */
export const notePassing = collecting('minor', 4 * 2 ** 20);
/** For a value that was kept for a while. */
export const noteDropped = collecting('major', 20 * 2 ** 20);

/** Empties arrays that nobody will read again, and all others on their buffers. The next minor collection frees those. */
export function discard(arrays: ArrayBufferView[]): void {
  notePassing(arrays.reduce((total, { buffer }) => total + buffer.byteLength, 0));
  structuredClone(undefined, { transfer: arrays.map(({ buffer }) => buffer as ArrayBuffer) });
}

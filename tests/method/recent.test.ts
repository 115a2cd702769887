import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../bench/labelling';
import { cached } from '../../src-worker/cache/artifact';
import { expectBytes } from '../../src-worker/cache/recent';

/** Whether a value that was made, then read, outlives its file. */
async function staysInMemory(options) {
  const file = join(scratchFolder(), 'value');
  const ask = (name) => cached(file, async () => ({ name }), options);
  await ask('first');
  await ask('second');
  rmSync(file);
  return (await ask('third')).name === 'first';
}

test('a thread keeps all of a short recording, and of a long one only what it had to inflate', async () => {
  expectBytes(100e6);
  expect([await staysInMemory({}), await staysInMemory({ deflate: true })]).toEqual([true, true]);
  expectBytes(1e9);
  expect([await staysInMemory({}), await staysInMemory({ deflate: true })]).toEqual([false, true]);
});

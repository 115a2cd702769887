import { copyFileSync, rmSync } from 'node:fs';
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

test('what an earlier run made is kept from the second time that it is read', async () => {
  const made = join(scratchFolder(), 'made');
  await cached(made, async () => ({ name: 'stored' }));
  const afterReads = async (times) => {
    const ask = () => cached(`${made}-${times}`, async () => ({ name: 'made again' }));
    copyFileSync(made, `${made}-${times}`);
    for (let k = 0; k < times; k++) expect(await ask()).toEqual({ name: 'stored' });
    rmSync(`${made}-${times}`);
    return (await ask()).name;
  };
  expect([await afterReads(1), await afterReads(2)]).toEqual(['made again', 'stored']);
});

test('a thread keeps all that it makes of a short recording, and of a long one only what it had to inflate', async () => {
  expectBytes(100e6);
  expect([await staysInMemory({}), await staysInMemory({ deflate: true })]).toEqual([true, true]);
  expectBytes(1e9);
  expect([await staysInMemory({}), await staysInMemory({ deflate: true })]).toEqual([false, true]);
});

import fc from 'fast-check';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readModelFile, withCard } from '../../src-formats/detector/model-file';

const MODEL = join(import.meta.dirname, '../fixtures/town.onnx');
const bytes = readFileSync(MODEL);
const folder = mkdtempSync(join(tmpdir(), 'gridtruth-model-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content) {
  writeFileSync(join(folder, 'model.onnx'), content);
  return readModelFile(join(folder, 'model.onnx'));
}

test("a card comes back as it was written, with users' class names as they are", async () => {
  const before = await readModelFile(MODEL);
  const card = { ...before.card, classes: [{ name: 'Lkw "groß",\n<b>', tracks: 3, length: 9 }] };
  const after = await read(withCard(bytes, card));
  expect(after.card).toEqual(card);
  expect(after.digest).not.toBe(before.digest);
});

test('a changed bit, a lost end or an added one is refused as damage', async () => {
  const anywhere = fc.oneof(
    fc.integer({ min: 64, max: bytes.length - 1 }),
    fc.integer({ min: bytes.length - 900, max: bytes.length - 1 }),
  );
  await fc.assert(
    fc.asyncProperty(anywhere, fc.nat(7), async (at, bit) => {
      const flipped = Buffer.from(bytes);
      flipped[at] ^= 1 << bit;
      for (const content of [flipped, bytes.subarray(0, at), Buffer.concat([bytes, bytes.subarray(at)])])
        await expect(read(content)).rejects.toThrow(/model\.onnx: is damaged/);
    }),
    { numRuns: 30 },
  );
});

test("another tool's model, any other file, and a model of another version are each refused as such", async () => {
  const graph = bytes.subarray(0, bytes.indexOf('gridtruth.card') - 5);
  const foreign = Buffer.from(graph.toString('latin1').replace('gridtruth', 'otherwise'), 'latin1');
  for (const content of [foreign, '', 'time,track\n'])
    await expect(read(content)).rejects.toThrow(/is not a detector that/);
  const later = withCard(graph, { format: 99, version: '7.0.0' });
  await expect(read(later)).rejects.toThrow(/was made by Gridtruth 7\.0\.0/);
});

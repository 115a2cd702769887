import { expect, test } from 'vitest';
import { label, scratchFolder, simulatedCase } from '../../bench/labelling';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { decode, encode } from '../../src-worker/cache/encoding';
import { cacheLayoutOf } from '../../src-worker/cache/stages';
import { appendFileSync, readdirSync } from 'node:fs';
import { STREET } from '../support/street';

test('a change redoes its own stage and the later ones, and no others', async () => {
  const { agents } = await simulatedCase({ ...STREET, duration: 0.2 });
  const cacheFolder = scratchFolder();
  const foldersWith = async (changes) =>
    (await cacheLayoutOf({ agents, cacheFolder, settings: { ...DEFAULT_SETTINGS, ...changes } })).stages;
  const before = await foldersWith({});
  const redone = async (changes) =>
    Object.entries(await foldersWith(changes)).flatMap(([stage, folder]) => (folder === before[stage] ? [] : [stage]));
  const stages = Object.keys(before);
  const from = (stage) => stages.slice(stages.indexOf(stage));

  expect(await redone({ minDuration: 2 })).toEqual([]);
  expect(await redone({ tracking: false })).toEqual(from('clusters'));
  expect(await redone({ freeRun: 9 })).toEqual(from('dynamics'));
  expect(await redone({ cellSize: 0.3 })).toEqual(from('background'));
  expect(await redone({ refinePoses: false })).toEqual(from('alignment'));
  expect(await redone({ groundLoss: 'gmc' })).toEqual(stages);
  appendFileSync(agents[0].scans[1].source.path, Buffer.alloc(16));
  expect(await redone({})).toEqual(stages);
});

test('a run leaves its own stages in the cache, and those that differ only in tracking', async () => {
  const [recording, cache] = [await simulatedCase({ ...STREET, duration: 0.5 }), scratchFolder()];
  const foldersOf = async (changes) => Object.values((await label(recording, changes, cache)).index.stages);
  const both = new Set([...(await foldersOf({})), ...(await foldersOf({ tracking: false }))]);
  expect(new Set(readdirSync(cache))).toEqual(both);
  expect(new Set(await foldersOf({ freeRun: 4 }))).toEqual(new Set(readdirSync(cache)));
});

test('a value comes back from its encoding whole, wherever its bytes lie', () => {
  const value = {
    odd: Uint8Array.of(1, 2, 3),
    wide: Float64Array.of(Math.PI, NaN),
    part: Int16Array.of(1, -2, 3, -4).subarray(1, 3),
    nested: [{ empty: new Float32Array(0), warning: 'ü', missing: undefined }],
  };
  const bytes = Buffer.concat(encode(value));
  for (const shift of [0, 3])
    expect(decode(Buffer.concat([Buffer.alloc(shift), bytes]).subarray(shift))).toStrictEqual(value);
});

import { appendFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { label, scratchFolder, simulatedCase } from '../../bench/labelling';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { CODE_HASHES } from '../../src-worker/generated/code-hashes';
import { CLUSTERS } from '../../src-worker/method/detection/stage';
import { PIPELINE } from '../../src-worker/method/pipeline';
import { step, WHOLE } from '../../src-worker/method/stage';
import { load, store } from '../../src-worker/runtime/cache';
import { CachedRun } from '../../src-worker/runtime/cached-run';
import { foldersOf, foldersOfScene } from '../../src-worker/runtime/keys';
import { Loan } from '../../src-worker/runtime/loan';
import { stampRecording } from '../../src-worker/runtime/scan-files';
import { stepsOf } from '../../src-worker/runtime/scheduler';
import { junction } from '../../src-worker/simulator';
import { STREET } from '../support/street';

const STEPS = stepsOf(PIPELINE);
const NAMES = STEPS.map(({ stage }) => stage.name);
const BEFORE = foldersOf(STEPS, 'key', DEFAULT_SETTINGS);
const changedIn = (folders) => NAMES.filter((name) => folders[name] !== BEFORE[name]);
const redoneBy = (changes) => changedIn(foldersOf(STEPS, 'key', { ...DEFAULT_SETTINGS, ...changes }));

test.each([
  [{ tracking: false }, 'clusters'],
  [{ estimator: 'none' }, 'filtered-grids'],
  [{ freeRun: 9 }, 'map-states'],
  [{ cellSize: 0.3 }, 'map-blocks'],
  [{ refinePoses: false }, 'key-scans'],
  [{ groundLoss: 'gmc' }, 'scans'],
])('%o redoes %s and the tracks, and none before it', (changes, first) => {
  expect(redoneBy(changes)[0]).toBe(first);
  expect(redoneBy(changes)).toContain('tracks');
});

test('what only filters the labels, or chooses what to export, redoes nothing', () => {
  expect(redoneBy({ minDuration: 2, elevation: true })).toEqual([]);
});

test('a changed file changes the key of the recording, and so redoes every stage', async () => {
  const { agents } = await simulatedCase({ ...STREET, duration: 0.2 });
  const { key } = await stampRecording(agents);
  expect((await stampRecording(agents)).key).toBe(key);
  appendFileSync(agents[0].scans[1].source.path, Buffer.alloc(16));
  expect((await stampRecording(agents)).key).not.toBe(key);
  expect(changedIn(foldersOf(STEPS, key, DEFAULT_SETTINGS))).toEqual(NAMES);
});

test('changed code redoes its stage, and the scene of a run by other code shares no folder with a new run', () => {
  const index = { stages: BEFORE, settings: DEFAULT_SETTINGS };
  expect(foldersOfScene(STEPS, index)).toEqual(BEFORE);
  const { clusters } = CODE_HASHES;
  CODE_HASHES.clusters = 'other code';
  const [run, scene] = [foldersOf(STEPS, 'key', DEFAULT_SETTINGS), foldersOfScene(STEPS, index)];
  CODE_HASHES.clusters = clusters;
  expect(changedIn(run)).toEqual(redoneBy({ segmentation: 'components' }));
  expect(NAMES.filter((name) => [run[name], BEFORE[name]].includes(scene[name]))).toEqual([]);
});

test('a stage cannot read a setting or a stage that its key does not cover', async () => {
  const earlier = { name: 'earlier', settings: ['range'], compute: async ({ settings }) => settings.range };
  const resultWith = (needs, compute) => {
    const stage = { name: 'later', compute };
    const job = { settings: DEFAULT_SETTINGS, cacheFolder: scratchFolder(), stages: { earlier: 'a', later: 'b' } };
    return new CachedRun([step(earlier, { needs: [] }), step(stage, { needs })], job).run.resultOf(stage, WHOLE);
  };
  const both = async (run) => [await run.resultOf(earlier, WHOLE), run.settings.range];
  expect(await resultWith([earlier], both)).toEqual([120, 120]);
  await expect(resultWith([], both)).rejects.toThrow('reads the stage earlier without');
  await expect(resultWith([earlier], async (run) => run.settings.maxSpeed)).rejects.toThrow('the setting maxSpeed');
});

test('a run leaves its own stages in the cache, and those that differ only in tracking', async () => {
  const [recording, cache] = [await simulatedCase({ ...STREET, duration: 0.5 }), scratchFolder()];
  const stagesOf = async (changes) => (await label(recording, changes, cache)).index.stages;
  const [tracked, untracked] = [await stagesOf({}), await stagesOf({ tracking: false })];
  expect(readdirSync(cache)).toEqual(expect.arrayContaining([tracked.clusters, untracked.clusters]));
  const last = await stagesOf({ freeRun: 4 });
  expect(Object.values(last)).toEqual(expect.arrayContaining(readdirSync(cache)));
  expect(last.scans).toBe(tracked.scans);
});

test('an agent keeps its scans when another is left out, and the labels are those of an empty cache', async () => {
  const [both, cache] = [await simulatedCase(junction({ duration: 0.5, sparse: true })), scratchFolder()];
  const last = { ...both, agents: both.agents.slice(-1) };
  const { stages } = (await label(both, {}, cache)).index;
  const folder = join(cache, stages[`scans ${both.agents.length - 1}`]);
  const written = () => readdirSync(folder).map((name) => statSync(join(folder, name)).mtimeMs);
  const before = written();
  const [again, fresh] = [await label(last, {}, cache), await label(last)];
  expect(join(cache, again.index.stages.scans)).toBe(folder);
  expect(written()).toEqual(before);
  expect(again.tracks).toEqual(fresh.tracks);
  expect(await again.plan.resultOf(CLUSTERS, { frame: 2 })).toEqual(await fresh.plan.resultOf(CLUSTERS, { frame: 2 }));
});

test.each([false, true])(
  'a result is read as it was stored, and is not changed by that; compressed: %s',
  (compressed) => {
    const make = () => ({
      odd: Uint8Array.of(1, 2, 3),
      part: Float64Array.of(1, NaN, 3, 4).subarray(1, 3),
      list: [{ empty: new Int32Array(0), shorts: Int16Array.of(-1), deep: { deeper: Float32Array.of(5) } }, NaN],
      map: new Map([['a', Uint16Array.of(7)]]),
      nothing: undefined,
    });
    const [given, folder] = [make(), scratchFolder()];
    for (const [k, result] of [given, undefined, Float32Array.of(2), []].entries()) {
      store(join(folder, `${k}`), result, compressed);
      expect(load(join(folder, `${k}`), compressed)).toStrictEqual({ result });
    }
    expect(given).toStrictEqual(make());
  },
);

test('lent memory is used again once its loan has ended, and never holds what others read', () => {
  const [a, b] = [1, 2].map((value) => {
    const file = join(scratchFolder(), 'result');
    store(file, Int32Array.of(value));
    return file;
  });
  const read = (file, loan?) => load(file, false, loan)?.result as Int32Array;
  const [first, second] = [new Loan(), new Loan()];
  const lent = [read(a, first), read(a, first), read(b, first)];
  const own = read(a);
  expect(lent.map(([value]) => value)).toEqual([1, 1, 2]);
  first.end();
  expect(read(b, second).buffer).toBe(lent[0].buffer);
  expect([own[0], read(a)[0]]).toEqual([1, 1]);
});

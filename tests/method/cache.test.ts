import { appendFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { label, scratchFolder, simulatedCase } from '../../bench/labelling';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { CODE_HASHES } from '../../src-worker/generated/code-hashes';
import { PIPELINE } from '../../src-worker/method/pipeline';
import { step, WHOLE } from '../../src-worker/method/stage';
import { CachedRun } from '../../src-worker/runtime/cached-run';
import { foldersOf, foldersOfScene } from '../../src-worker/runtime/keys';
import { stampRecording } from '../../src-worker/runtime/scan-files';
import { stepsOf } from '../../src-worker/runtime/scheduler';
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
])('%o redoes %s and the last stage, and none before it', (changes, first) => {
  expect([redoneBy(changes)[0], redoneBy(changes).at(-1)]).toEqual([first, NAMES.at(-1)]);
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
  expect(changedIn(run)).toEqual(redoneBy({ tracking: false }));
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

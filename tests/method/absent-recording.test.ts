import { renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { label, scratchFolder, simulatedCase, WORKER_FILE } from '../../bench/labelling';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { createEngine } from '../../src-worker/engine';
import { ODOMETRY } from '../../src-worker/method/odometry/stage';
import { SURVEYS } from '../../src-worker/method/sensor-model';
import { planFor } from '../support/scenario-plan';
import { STREET } from '../support/street';

const GONE = /no such file or folder\. It was there when the run began/;

/** Returns how to bring it back. */
function takeAway(path) {
  renameSync(path, `${path}-away`);
  return () => renameSync(`${path}-away`, path);
}

function sceneOf({ agents }, cacheFolder, { index }) {
  const engine = createEngine({ workerFile: WORKER_FILE });
  onTestFinished(() => engine.close());
  // As a project stores it.
  const scene = engine.scene({ agents, cacheFolder }, JSON.parse(JSON.stringify(index)));
  return () => scene.ask('points', { first: 0, last: 5, limit: 1000 });
}

test.each([
  ['recording', dirname],
  ['one scan', (path) => path],
])('a scene whose %s is away says so, and leaves no empty scans for the next run', async (_, partOf) => {
  const [recording, cacheFolder] = [await simulatedCase({ ...STREET, duration: 1 }), scratchFolder()];
  const before = await label(recording, {}, cacheFolder);
  const seen = await sceneOf(recording, cacheFolder, before)();

  rmSync(cacheFolder, { recursive: true });
  const look = sceneOf(recording, cacheFolder, before);
  const bringBack = takeAway(partOf(recording.agents[0].scans[0].source.path));
  await expect.soft(look()).rejects.toThrow(GONE);
  bringBack();
  expect.soft(await look()).toEqual(seen);
  const { tracks, warnings } = await label(recording, {}, cacheFolder);
  expect({ tracks, warnings }).toEqual({ tracks: before.tracks, warnings: [] });
});

test.each([
  ['the scans', (run) => run.resultOf(SURVEYS, { agent: 0 })],
  ['odometry', (run, span) => run.resultOf(ODOMETRY, span)],
])('a file that goes during a run stops %s, which resume whole once it is back', async (_, stage) => {
  const { agents } = await simulatedCase({ ...STREET, duration: 0.4 });
  const newRun = () => planFor({ agents, settings: DEFAULT_SETTINGS, cacheFolder: scratchFolder() });
  const [run, span] = [await newRun(), { first: 0, last: 3 }];
  const { path } = agents[0].scans[2].source;
  const bringBack = takeAway(path);
  await expect(stage(run, span)).rejects.toThrow(`${path}: no such file`);
  bringBack();
  expect(await stage(run, span)).toEqual(await stage(await newRun(), span));
});

test('a file that is missing from the start is skipped, by the scene too, until it is there', async () => {
  const [recording, cacheFolder] = [await simulatedCase({ ...STREET, duration: 1 }), scratchFolder()];
  const bringBack = takeAway(recording.agents[0].scans[2].source.path);
  const without = await label(recording, {}, cacheFolder);
  expect(without.warnings).toEqual([expect.stringMatching(/^Skipped a scan.*no such file or folder$/)]);
  const seen = await sceneOf(recording, cacheFolder, without)();
  rmSync(cacheFolder, { recursive: true });
  expect(await sceneOf(recording, cacheFolder, without)()).toEqual(seen);
  bringBack();
  expect((await label(recording, {}, cacheFolder)).warnings).toEqual([]);
});

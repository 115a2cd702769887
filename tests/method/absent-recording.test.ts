import { renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { label, scratchFolder, simulatedCase, WORKER_FILE } from '../../bench/labelling';
import { createEngine } from '../../src-worker/engine';
import { STREET } from '../support/street';

test('a scene whose recording is away says so, and leaves no empty scans for the next run', async () => {
  const [recording, cacheFolder] = [await simulatedCase({ ...STREET, duration: 1 }), scratchFolder()];
  const before = await label(recording, {}, cacheFolder);
  const engine = createEngine({ workerFile: WORKER_FILE });
  onTestFinished(() => engine.close());
  const scene = engine.scene({ agents: recording.agents, cacheFolder }, before.index);
  const look = () => scene.ask('points', { first: 0, last: 5, limit: 1000 });
  const seen = await look();
  await engine.close();

  const scans = dirname(recording.agents[0].scans[0].source.path);
  rmSync(cacheFolder, { recursive: true });
  renameSync(scans, `${scans}-away`);
  await expect.soft(look()).rejects.toThrow(/has no readable scan.*no such file/);
  renameSync(`${scans}-away`, scans);
  expect.soft(await look()).toEqual(seen);
  const { tracks, warnings } = await label(recording, {}, cacheFolder);
  expect({ tracks, warnings }).toEqual({ tracks: before.tracks, warnings: [] });
});

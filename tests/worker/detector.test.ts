import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { detectionFigures, matched } from '../../bench/detector/alone';
import { label, scratchFolder, simulatedCase, WORKER_FILE } from '../../bench/labelling';
import { readModelFile, withCard } from '../../src-formats/detector/model-file';
import { toLocal } from '../../src-shared/geometry/planar';
import { median } from '../../src-shared/statistics';
import { createEngine } from '../../src-worker/engine';
import { CELL, HEAD_STRIDE, SIDE, windowAbout } from '../../src-worker/method/learned/layers';
import { DETECTIONS } from '../../src-worker/method/learned/stage';
import { resultsOf } from '../../src-worker/method/stage';
import { sampleOf } from '../../src-worker/queries/training/sample';
import { LIDARS, town } from '../../src-worker/simulator';
import { cellVelocityErrors } from '../support/cell-velocities';

/* The fixture was trained on other towns, with this LiDAR. */
const MODEL = join(import.meta.dirname, '../fixtures/town.onnx');
const scenario = (lidar, duration) => town({ seed: 301, viewpoint: 'driving', duration, lidar: LIDARS[lidar] });

const [cache, detector] = [scratchFolder(), join(scratchFolder(), 'model.onnx')];
const engine = createEngine({ workerFile: WORKER_FILE, threads: 1 });
let given, run, model;

beforeAll(async () => {
  copyFileSync(MODEL, detector);
  model = await readModelFile(MODEL);
  // Long enough for two spans of detections.
  given = await simulatedCase(scenario('40@5', 4.4));
  run = await label(given, { detector, flowSource: 'detector' }, cache, 2);
});
afterAll(() => engine.close());

describe('a model in the workers', () => {
  test('finds and boxes the objects of a town that it has not seen, from a moving car', async () => {
    const { all, distinct } = matched(given, run.index, model.card, (await resultsOf(run.plan, DETECTIONS)).flat());
    const { ap, ate, ase } = detectionFigures(all, distinct, model.card);
    expect(ap).toBeGreaterThan(0.75);
    expect(ate).toBeLessThan(0.35);
    expect(ase).toBeLessThan(0.25);
    expect(run.warnings).toEqual([]);
  });

  test('gives a flow that follows what moves', async () => {
    const scene = engine.scene({ agents: given.agents, cacheFolder: cache }, run.index);
    const none = { column: [], row: [], vx: [], vy: [] };
    const gridOf = async (frame) => (frame % 10 === 0 ? scene.ask('flow', { frame }) : none);
    const [learned, still] = [
      await cellVelocityErrors(run.index, given.tracks, gridOf),
      await cellVelocityErrors(run.index, given.tracks, async (frame) => {
        const grid = await gridOf(frame);
        return { ...grid, vx: grid.vx.map(() => 0), vy: grid.vy.map(() => 0) };
      }),
    ];
    expect(learned.errors.length).toBeGreaterThan(10);
    expect(median(learned.errors)).toBeLessThan(0.6 * median(still.errors));
  });

  test('changes the labels, alike on any number of threads, and is known by its content', async () => {
    writeFileSync(detector, withCard(model.bytes, { ...model.card, steps: 1 }));
    const scene = engine.scene({ agents: given.agents, cacheFolder: cache }, run.index);
    await expect(scene.ask('flow', { frame: 1 })).rejects.toThrow(/model\.onnx: has changed since the run/);
    copyFileSync(MODEL, detector);

    const without = await label(given, {}, cache);
    const again = await label(given, { detector }, cache, 1);
    expect([again.tracks, again.candidates]).toEqual([run.tracks, run.candidates]);
    expect(again.tracks).not.toEqual(without.tracks);
  });

  test('warns of another sensor, and then changes no label', async () => {
    const [other, folder] = [await simulatedCase(scenario('32@2', 3)), scratchFolder()];
    const { tracks, warnings } = await label(other, { detector: MODEL }, folder);
    expect(warnings).toEqual([
      expect.stringMatching(/town\.onnx: was trained for another sensor.*only adds candidates/),
    ]);
    expect(tracks).toEqual((await label(other, {}, folder)).tracks);
  });
});

describe('a sample', () => {
  const FRAME = 5;
  let seen, hidden;
  beforeAll(() => {
    const { time, gridPose } = run.index.frames[FRAME];
    const sensor = run.index.placements[0][FRAME];
    const boxes = given.tracks
      .filter((track) => track.class === 'car')
      .flatMap((track) => track.boxes.filter((box) => Math.abs(box.time - time) < 0.01))
      .filter((box) => Math.hypot(toLocal(gridPose, box).x - sensor.x, toLocal(gridPose, box).y - sensor.y) < 48);
    seen = boxes.filter(({ points, ignore }) => points > 100 && !ignore);
    hidden = { ...seen[0], x: gridPose.x + sensor.x, y: gridPose.y + sensor.y, length: 1, width: 1 };
  });

  async function sampled(marks) {
    const frame = { frame: FRAME, finished: false, objects: [], negatives: [], unjudged: [], ...marks };
    const sample = await sampleOf(run.plan, { agent: 0, region: [], frames: [frame, frame] });
    const window = windowAbout(run.index.placements[0][FRAME]);
    const judgedAt = (box) => {
      const { x, y } = toLocal(run.index.frames[FRAME].gridPose, box);
      const [u, v] = [x / CELL - window.column, y / CELL - window.row].map((at) => Math.floor(at / HEAD_STRIDE));
      return sample.judged[(v * SIDE) / HEAD_STRIDE + u];
    };
    return { ...sample, judgedAt };
  }

  test('takes no unlabelled car for background until its frame is finished', async () => {
    expect(seen.length).toBeGreaterThan(5);
    const [open, finished] = [await sampled({}), await sampled({ finished: true })];
    expect(new Set(seen.map(open.judgedAt))).toEqual(new Set([0]));
    expect(new Set(open.judged)).toEqual(new Set([0, 30]));
    expect(new Set(finished.judged)).toEqual(new Set([100]));
  });

  test('weighs a negative most, leaves out what is unjudged, and has no example without points', async () => {
    const objects = [seen[2], hidden].map((box, track) => ({ box, track, class: 0, weight: 0.25 }));
    const { judgedAt, examples } = await sampled({
      finished: true,
      negatives: [seen[0]],
      unjudged: [seen[1]],
      objects,
    });
    expect([...seen.slice(0, 3), hidden].map(judgedAt)).toEqual([200, 0, 25, 0]);
    expect(examples.map(({ track }) => track)).toEqual([0, 0]);
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readLabels } from '../../src-formats/labels';
import { openRecording } from '../../src-formats/recordings';
import { covers } from '../../src-shared/geometry/footprint';
import { transformPoint } from '../../src-shared/geometry/pose';
import type { DynamicGrid } from '../../src-shared/grid/layers';
import type { Track } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import { mean } from '../../src-shared/statistics';
import { updateCell, type DsPhdFilter } from '../../src-worker/method/dynamics/ds-phd';
import { ESTIMATORS } from '../../src-worker/method/dynamics/estimators';
import { M_D, MASS_COUNT } from '../../src-worker/method/dynamics/grid-filter';
import { Particles } from '../../src-worker/method/dynamics/particles';
import { resample } from '../../src-worker/method/dynamics/resampling';
import { dynamicGridOf } from '../../src-worker/method/dynamics/stage';
import { semanticWeight } from '../../src-worker/method/dynamics/tracklets/channels';
import { QX, QY, updateLandmark, XX, XY, YY } from '../../src-worker/method/dynamics/tracklets/landmarks';
import { TrackletFilter } from '../../src-worker/method/dynamics/tracklets/tracklet-filter';
import { FusedFrame } from '../../src-worker/method/fusion/fused-frame';
import { fusedFrameOf } from '../../src-worker/method/fusion/stage';
import { cellVelocityErrors } from '../support/cell-velocities';
import { FIGURE_OF_EIGHT, filteredErrors, smoothedErrors } from '../support/figure-of-eight';
import { folderMaker } from '../support/labels';
import { planFor, scenarioPlan, withSettings, type Plan } from '../support/scenario-plan';
import { STREET } from '../support/street';

const newFolder = folderMaker();

describe('the figure of eight', () => {
  let run: Plan;
  beforeAll(async () => void (run = await scenarioPlan(newFolder(), FIGURE_OF_EIGHT)));

  test("tracklets reach the paper's figures with fewer particles, and smoothing betters the speed", async () => {
    const tracklets = await withSettings(run, { estimator: 'tracklets' });
    const [filtered, smoothed] = [await filteredErrors(tracklets), await smoothedErrors(tracklets)];
    expect(filtered.speed).toBeLessThan(0.364);
    expect(filtered.distance).toBeLessThan(0.317);
    expect(filtered.particles).toBeLessThan(8500);
    expect(filtered.missed).toBeLessThanOrEqual(1);
    expect(smoothed.speed).toBeLessThan(filtered.speed);
    expect(smoothed.distance).toBeLessThan(0.317);
    expect(smoothed.missed).toBe(0);
  });

  test("DS-PHD reaches the paper's figures for it", async () => {
    const { speed, distance, missed } = await filteredErrors(await withSettings(run, { estimator: 'ds-phd' }));
    expect(speed).toBeLessThan(0.688);
    expect(distance).toBeLessThan(0.367);
    expect(missed).toBeLessThanOrEqual(1);
  });
});

describe('in a street', () => {
  let run: Plan;
  let truth: Track[];
  const boxOf = (id: string, frame: number) => truth.filter((track) => track.id === id)[0].boxes[frame];
  beforeAll(async () => {
    const folder = newFolder();
    run = await scenarioPlan(folder, STREET);
    truth = (await readLabels(join(folder, 'labels.csv'))).tracks;
  });

  async function filtered<T extends TrackletFilter | DsPhdFilter>(filter: T, on: Plan, frames: number) {
    for (let frame = 0; frame < frames; frame++) filter.step(await fusedFrameOf(on, frame), frame && 0.1, 'filtered');
    return filter;
  }

  describe.each(['tracklets', 'ds-phd'] as const)('%s', (estimator) => {
    test("finds every mover's velocity, and nothing else moving", async () => {
      const chosen = await withSettings(run, { estimator });
      const { errors, found } = await cellVelocityErrors(chosen, truth, (frame) => dynamicGridOf(chosen, frame));
      expect(found).toBeGreaterThan(0.9);
      expect(mean(errors)).toBeLessThan(0.6);

      const { column, row, masses } = await dynamicGridOf(chosen, 15);
      const dynamic = [...column.keys()].filter((cell) => masses[MASS_COUNT * cell + M_D] > 127);
      const isOnMover = (cell: number) =>
        ['car', 'cyclist', 'walker'].some((id) =>
          covers(boxOf(id, 15), { x: 0.2 * column[cell], y: 0.2 * row[cell] }, 1),
        );
      expect(dynamic.filter(isOnMover).length / dynamic.length).toBeGreaterThan(0.95);
    });

    test('run backward, gives velocities in forward time', async () => {
      const filter = ESTIMATORS[estimator].filter(run.settings, new Random(1));
      const grids: DynamicGrid[] = [];
      for (let frame = 29; frame >= 0; frame--)
        grids[frame] = filter.step(await fusedFrameOf(run, frame), frame === 29 ? 0 : -0.1, 'predicted');
      expect(grids[29].vx.every(Number.isNaN)).toBe(true);
      const { errors, found } = await cellVelocityErrors(run, truth, async (frame) => grids[frame]);
      expect(found).toBeGreaterThan(0.7);
      expect(mean(errors)).toBeLessThan(1);
    });

    test('the same seed gives the same grid, and an empty frame is no trouble', async () => {
      const frames = [await fusedFrameOf(run, 0), await fusedFrameOf(run, 1)];
      const empty = new FusedFrame(0, [], frames[0].map, run.settings);
      const gridsOf = () => {
        const filter = ESTIMATORS[estimator].filter(run.settings, new Random(7));
        return [empty, ...frames, empty].map((frame) => filter.step(frame, 0.1, 'filtered'));
      };
      const grids = gridsOf();
      expect(grids.map(({ column }) => column.length > 0).slice(0, 3)).toEqual([false, true, true]);
      expect(gridsOf()).toEqual(grids);
    });
  });

  test("a car's tracklets keep their landmarks on its outline, and end when it has gone", async () => {
    const filter = await filtered(new TrackletFilter(run.settings, new Random(1)), run, 20);
    const car = boxOf('car', 19);
    const own = filter.population.tracklets
      .map((tracklet, t) => ({ ...tracklet, ...filter.population.estimateOf(t) }))
      .filter((tracklet) => tracklet.support > 0.1 && covers(car, tracklet, 0.3));
    expect(own.length).toBeGreaterThan(3);
    expect(Math.abs(mean(own.map(({ vx }) => vx)) - 10)).toBeLessThan(0.7);
    const landmarks = own.flatMap((tracklet) => tracklet.landmarks);
    expect(landmarks.filter((point) => covers(car, point, 0.3)).length / landmarks.length).toBeGreaterThan(0.9);

    const empty = new FusedFrame(0, [], (await fusedFrameOf(run, 0)).map, run.settings);
    for (let step = 0; step < 5; step++) filter.step(empty, 0.1, 'filtered');
    expect(filter.population.tracklets).toEqual([]);
  });

  test('per-point classes label the tracklets, and one does not pass on to another class', async () => {
    const folder = join(run.cacheFolder, '..');
    const FRAMES = 12;
    run.agents[0].scans.forEach(({ source, pose }, frame) => {
      const points = new Float32Array(new Uint8Array(readFileSync(source.path)).buffer);
      const classes = new Uint32Array(points.length / 4).map((_, i) => {
        const [x, y] = transformPoint(pose, [points[4 * i], points[4 * i + 1], 0]);
        // The car is "moving car" until it turns "truck", as if another had taken its place.
        if (covers(boxOf('car', frame), { x, y }, 0.2)) return frame < FRAMES ? 252 : 18;
        return covers(boxOf('walker', frame), { x, y }, 0.2) ? 30 : 0;
      });
      writeFileSync(source.path.replace(/bin$/, 'label'), classes);
    });
    const labelled = await planFor({ ...run, agents: (await openRecording(folder)).agents });
    const labelsOn = async (id: string, frames: number) => {
      const { population } = await filtered(new TrackletFilter(run.settings, new Random(1)), labelled, frames);
      const own = population.tracklets.filter(
        ({ support }, t) => support > 0.15 && covers(boxOf(id, frames - 1), population.estimateOf(t), 0.2),
      );
      return [...new Set(own.map(({ label }) => label))];
    };
    expect(await labelsOn('car', FRAMES)).toEqual([10]);
    expect(await labelsOn('walker', FRAMES)).toEqual([30]);
    expect(await labelsOn('car', 26)).toEqual([18]);
  });
});

test('equal labels weigh most, and an unknown one more than another', () => {
  expect(semanticWeight(10, 10)).toBe(1);
  expect(semanticWeight(10, 0)).toBeCloseTo(Math.exp((0.3 ** 2 - 0.75 ** 2) / 0.32));
  expect(semanticWeight(10, 30)).toBeCloseTo(Math.exp((0.3 ** 2 - 0.95 ** 2) / 0.32));
});

test("a landmark's update is the information filter's", () => {
  const state = Float32Array.of(1, 2, 2, 1, 3);
  updateLandmark(state, 0, 1, -1, Float32Array.of(1, 0, 2), 0);
  // Σ⁻¹ + R⁻¹ = [1.6 −0.2; −0.2 0.9], whose inverse is [0.9 0.2; 0.2 1.6] / 1.4. The shift is that times R⁻¹ (1, −1).
  const expected = [1 + 0.8 / 1.4, 2 - 0.6 / 1.4, 0.9 / 1.4, 0.2 / 1.4, 1.6 / 1.4];
  [QX, QY, XX, XY, YY].forEach((place, k) => expect(state[place]).toBeCloseTo(expected[k], 5));
});

test("DS-PHD's cell update is Dempster's rule, and unforeseen occupancy is newly born", () => {
  const { occupied, free, born } = updateCell({ occupied: 0.5, free: 0.2 }, { occupied: 0.8, free: 0 });
  expect(occupied).toBeCloseTo(0.74 / 0.84);
  expect(free).toBeCloseTo(0.04 / 0.84);
  expect(born).toBeCloseTo((occupied * 0.01) / 0.51);
  expect(updateCell({ occupied: 0, free: 0 }, { occupied: 0.8, free: 0 }).born).toBeCloseTo(0.8);
  expect(updateCell({ occupied: 0.5, free: 0 }, { occupied: 0, free: 0.9 }).born).toBe(0);
});

test('universal resampling gives each particle its share of the draws, to within one', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 50; trial++) {
    const weights = Array.from({ length: 20 }, (_, i) => (i % 5 === 0 ? 0 : random.uniform() ** 4));
    const particles = new Particles();
    for (const weight of weights) particles.push(0, 0, 0, 0, weight);
    const draws = weights.map(() => 0);
    resample(particles, 0, 20, 100, random, (particle) => draws[particle]++);
    expect(mean(draws)).toBe(5);
    weights.forEach((weight, i) => expect(Math.abs(draws[i] - (5 * weight) / mean(weights))).toBeLessThan(1));
  }
});

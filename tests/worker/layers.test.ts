import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readLabels } from '../../src-formats/labels';
import { covers } from '../../src-shared/geometry/footprint';
import { distance, type Point2 } from '../../src-shared/geometry/planar';
import { areaOf, drivabilityOf, observabilityOf } from '../../src-shared/grid/free-space';
import { regionAt } from '../../src-shared/metrics/region';
import type { Track } from '../../src-shared/model/labels';
import type { ElevationGrid } from '../../src-shared/model/scene';
import { mean, median } from '../../src-shared/statistics';
import { close } from '../../src-worker/method/detection/components';
import { flowOf } from '../../src-worker/method/flow/scene-flow';
import { CellTable } from '../../src-worker/numeric/cell-table';
import { observationOf } from '../../src-worker/queries/grids';
import { elevationOf } from '../../src-worker/queries/layers/elevation';
import { HeightMixtures } from '../../src-worker/queries/layers/height-mixture';
import { hullOfCells, hullsOf } from '../../src-worker/queries/layers/hulls';
import { proposeRegion } from '../../src-worker/queries/layers/region';
import type { Scenario } from '../../src-worker/simulator';
import { cellVelocityErrors } from '../support/cell-velocities';
import { folderMaker } from '../support/labels';
import { scenarioPlan, withSettings, type Plan } from '../support/scenario-plan';
import { block, STREET } from '../support/street';

const newFolder = folderMaker();
/** 80 m square about the origin, in cells of 0.2 m. */
const WINDOW = { column: -200, row: -200, columns: 400, rows: 400, step: 1 };
const elementAt = (x: number, y: number) => Math.floor(y / 0.2 + 200) * 400 + Math.floor(x / 0.2 + 200);
const centreOf = (i: number): Point2 => ({ x: 0.2 * ((i % 400) - 199.5), y: 0.2 * (Math.floor(i / 400) - 199.5) });
const EGO = { id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } } as const;

describe('in a street', () => {
  let run: Plan;
  let truth: Track[];
  beforeAll(async () => {
    const folder = newFolder();
    run = await scenarioPlan(folder, STREET);
    truth = (await readLabels(join(folder, 'labels.csv'))).tracks;
  });

  test("flow gives each mover's velocity in every frame, the last included", async () => {
    const { errors, found } = await cellVelocityErrors(run, truth, (frame) => flowOf(run, frame));
    expect(found).toBeGreaterThan(0.95);
    expect(mean(errors)).toBeLessThan(0.68);
    const { vx } = await flowOf(run, run.frames.length - 1);
    expect(Math.max(...vx)).toBeGreaterThan(8);
  });

  test('components give each mover one hull, which lies on it and is as tall', async () => {
    const components = await withSettings(run, { segmentation: 'components', estimator: 'none' });
    for (const frame of [8, 15, 22]) {
      const hulls = await hullsOf(components, frame);
      for (const { id, boxes } of truth.filter(({ motion }) => motion === 'dynamic')) {
        const own = hulls.filter((hull) => covers(boxes[frame], hull, 0.2));
        expect(own, `${id} in frame ${frame}`).toHaveLength(1);
        expect(own[0].outline.filter((corner) => !covers(boxes[frame], corner, 0.35))).toEqual([]);
        expect(Math.abs(own[0].top - boxes[frame].height)).toBeLessThan(0.3);
      }
    }
  });

  test('the region proposed for a fixed sensor is the street, and not what the houses hide', async () => {
    const region = await proposeRegion(run);
    const holds = regionAt(region, run.agents, 0);
    expect(region.every((part) => 'polygon' in part)).toBe(true);
    // prettier-ignore
    expect([[0, 0], [20, 0], [-15, 8], [5, -10], [0, 22], [10, -25], [50, 0]].map(([x, y]) => holds({ x, y })))
      .toEqual([true, true, true, true, false, false, false]);
  });
});

test("a moving agent's proposed region travels with it, and ends at the wall on its left", async () => {
  const run = await scenarioPlan(newFolder(), {
    name: 'wall',
    duration: 1.5,
    scenery: [block(-13, 0, 2, 150, 6)],
    // prettier-ignore
    roadUsers: [{ ...EGO, place: { path: [[0, 0], [0, 50]], speed: 10 } }],
    agents: [{ id: 'ego', lidar: { range: 40 } }],
  });
  const holds = regionAt(await proposeRegion(run), run.agents, 1);
  // prettier-ignore
  expect([[-8, 10], [-20, 10], [20, 10], [0, 32], [0, 55]].map(([x, y]) => holds({ x, y })))
    .toEqual([true, false, true, true, false]);
});

describe('elevation', () => {
  const BLOCKS = [block(10, 0, 2, 3, 0.8), block(0, 12, 3, 2, 1.5), block(-14, -3, 2, 3, 2.6), block(0, -8, 6, 1, 12)];
  const scenario: Scenario = {
    name: 'blocks',
    duration: 1.5,
    // prettier-ignore
    ground: { alongX: [[-40, -1.2], [40, 1.2]] },
    scenery: BLOCKS,
    // prettier-ignore
    roadUsers: [EGO, { id: 'car', class: 'car', place: { path: [[-12, 6], [30, 6]], speed: 12 } }],
    agents: [
      { id: 'ego', lidar: { beams: 64, range: 40 } },
      { id: 'mast', mast: { x: 16, y: 18, yaw: 0, height: 5 }, lidar: { beams: 64, range: 40 } },
    ],
  };
  let run: Plan;
  let grid: ElevationGrid;
  const cellsOn = (k: number) =>
    [...grid.height.keys()].filter((i) => grid.height[i] > 0 && covers(BLOCKS[k], centreOf(i), 0.1));
  beforeAll(async () => {
    run = await scenarioPlan(newFolder(), scenario);
    grid = await elevationOf(run, WINDOW);
  });

  test.each([0, 1, 2])('the rays bracket the height of block %i', (k) => {
    const cells = cellsOn(k).filter((i) => grid.variance[i] >= 0);
    const truth = BLOCKS[k].height;
    expect(cells.length).toBeGreaterThan(10);
    expect(Math.abs(median(cells.map((i) => grid.height[i])) - truth)).toBeLessThan(0.12);
    expect(median(cells.map((i) => grid.highest[i]))).toBeLessThan(truth + 0.05);
    const within = cells.filter((i) => Math.abs(grid.height[i] - truth) < 2 * Math.sqrt(grid.variance[i]) + 0.1);
    expect(within.length / cells.length).toBeGreaterThan(0.85);
  });

  test('a top that no ray passed over is only a lower limit', () => {
    const cells = cellsOn(3);
    expect(cells.filter((i) => Number.isNaN(grid.variance[i])).length / cells.length).toBeGreaterThan(0.85);
    expect(median(cells.map((i) => grid.height[i]))).toBeGreaterThan(3);
  });

  test('the ground follows the slope, a passing car leaves no trace, and the unseen is unknown', () => {
    for (const x of [-20, -6, 6, 22])
      expect(Math.abs(grid.ground[elementAt(x, 6)] - 0.03 * x), `at ${x}`).toBeLessThan(0.05);
    const lane = [...grid.height.keys()].filter((i) => covers(block(-3, 6, 14, 2, 0), centreOf(i)));
    expect(lane.filter((i) => grid.height[i] === 0).length / lane.length).toBeGreaterThan(0.97);
    expect([grid.ground[elementAt(-3, -30)], grid.height[elementAt(-3, -30)]]).toEqual([NaN, NaN]);
  });

  test('a coarse window keeps the tallest cell of each element', async () => {
    const coarse = await elevationOf(run, { ...WINDOW, columns: 100, rows: 100, step: 4 });
    const tallest = ({ height }: ElevationGrid) => height.reduce((top, value) => (value > top ? value : top), 0);
    expect(tallest(coarse)).toBe(tallest(grid));
  });
});

test("heights mix as in the thesis's figure 4.10", () => {
  const mixtures = new HeightMixtures(1);
  // prettier-ignore
  for (const [lower, upper] of [[1.2, 1.6], [1.4, 1.6], [1.3, 1.7], [0.6, 1.9], [1.1, 2.3], [1, Infinity]]) mixtures.add(0, lower, upper);
  expect(mixtures.mean(0)).toBeCloseTo(1.47);
  // The variance of the middles, and the mean of the variances.
  expect(mixtures.variance(0)).toBeCloseTo(0.0216 + 3.49 / 60);
});

test('a gate is drivable for a vehicle narrower than it, and what its posts hide is not observable', async () => {
  const run = await scenarioPlan(newFolder(), {
    name: 'gate',
    duration: 0.1,
    scenery: [block(12, 5.8, 0.4, 8, 3), block(12, -5.8, 0.4, 8, 3)],
    roadUsers: [EGO],
    agents: [{ id: 'ego', lidar: { range: 40 } }],
  });
  const observation = await observationOf(run, 0, WINDOW);
  const observability = observabilityOf(observation);
  expect(observability[elementAt(8, 4)]).toBeGreaterThan(0.75 * 255);
  expect(observability[elementAt(16, 6)]).toBe(0);
  const drivable = (width: number, x: number, y: number) =>
    drivabilityOf(observation, 0.2, width)[elementAt(x, y)] > 0.75 * 255;
  // The gate is 3.6 m wide.
  expect([1, 1.8, 2.4, 3.8].map((width) => drivable(width, 12, 0.1))).toEqual([true, true, true, false]);
  expect([drivable(1.8, 9, 5), drivable(1.8, 11.3, 5), drivable(1.8, 16, 6)]).toEqual([true, false, false]);
});

test('closing fills a gap narrower than its kernel with the lesser belief, and adds nothing outside', () => {
  const cells = new CellTable();
  for (const column of [0, 3, 7]) cells.add(column, 0);
  const closed = close({ cells, values: [1, 0.6, 1] }, () => 3);
  const valueAt = (column: number, row: number) => closed.values[closed.cells.find(column, row)] ?? 0;
  expect([-1, 0, 1, 2, 3, 4, 5, 6, 7, 8].map((column) => valueAt(column, 0))).toEqual([
    0, 1, 0.6, 0.6, 0.6, 0, 0, 0, 1, 0,
  ]);
  expect([valueAt(1, 1), valueAt(0, -1)]).toEqual([0, 0]);
});

test("an L's hull is concave, and a single cell's is that cell", () => {
  const arm = Array.from({ length: 20 }, (_, i) => 0.2 * i + 0.1);
  const hull = hullOfCells([...arm.map((x) => ({ x, y: 0.1 })), ...arm.map((y) => ({ x: 0.1, y }))], 0.2);
  expect(areaOf(hull)).toBeGreaterThanOrEqual(39 * 0.04 - 1e-9);
  expect(areaOf(hull)).toBeLessThan(2.2);
  const cell = hullOfCells([{ x: -0.1, y: 0.3 }], 0.2);
  expect(cell.map((corner) => distance(corner, { x: -0.1, y: 0.3 }).toFixed(3))).toEqual(Array(4).fill('0.141'));
});

import { InputError } from '../../../src-shared/errors';
import { toLocal } from '../../../src-shared/geometry/planar';
import { backgroundState, P } from '../../../src-shared/grid/background';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { ElevationGrid } from '../../../src-shared/model/scene';
import { fitGround } from '../../method/ground/ground';
import type { BackgroundCells } from '../../method/map/block-counter';
import { blocksInRange, type BlockIndex } from '../../method/map/blocks';
import { BLOCK } from '../../method/map/parameters';
import { MAP_BLOCKS } from '../../method/map/stage';
import { layerOf } from '../../method/observation/layers';
import { levelCloud } from '../../method/observation/levelling';
import { POLAR_SCANS } from '../../method/observation/stage';
import { defineStage, type Run } from '../../method/stage';
import type { ScanIndex } from '../../method/units';
import { heightLimitsOf, type HeightLimits } from './height-limits';
import { HeightMixtures } from './height-mixture';

/** Scans of each agent that a block of the map is fused from, at most. The thesis takes 30. */
const MAX_SCANS = 40;
/** Metres between the samples of a scan's ground. */
const GROUND_STEP = 1.6;

type Elevation = Omit<ElevationGrid, 'window'>;

interface ScanElevation extends HeightLimits {
  /** Heights above the sensor on a square lattice about it, `side` samples a row. */
  ground: Float32Array;
  side: number;
}

/** From the scan's file, since the cache keeps too few of its rays. Undefined if the run itself had to skip the scan. */
export const SCAN_ELEVATIONS = defineStage({
  name: 'scan-elevations',
  async compute(run, { agent, scan }: ScanIndex): Promise<ScanElevation | undefined> {
    const { settings } = run;
    const { cloud: raw, problem } = await run.cloudOf(agent, scan);
    if (problem && !(await run.resultOf(POLAR_SCANS, { agent, scan })).warning) throw new InputError(problem);
    const cloud = raw && levelCloud(raw, run.agents[agent], scan, settings.range);
    if (!cloud?.count) return undefined;
    const spline = fitGround(cloud, settings);
    const half = Math.floor(settings.range / GROUND_STEP);
    const side = 2 * half + 1;
    const ground = new Float32Array(side * side).map((_, k) =>
      spline.heightAt(((k % side) - half) * GROUND_STEP, (Math.floor(k / side) - half) * GROUND_STEP),
    );
    return { ...heightLimitsOf(cloud, spline, run.placements[agent][scan], settings.cellSize), ground, side };
  },
});

export const BLOCK_ELEVATIONS = defineStage({
  name: 'block-elevations',
  compressed: true,
  async compute(run, index: BlockIndex): Promise<Elevation | undefined> {
    const map = await run.resultOf(MAP_BLOCKS, index);
    return map && fuseBlock(run, index, map.cells);
  },
});

/** Every scan in range of the block, or every second, fourth and so on, so that neighbouring blocks share theirs. */
function scansFor(run: Run, agent: number, { column, row }: BlockIndex): number[] {
  const placements = run.placements[agent];
  const inRange = [...placements.keys()].filter((scan) =>
    blocksInRange(run.settings, [placements[scan]]).some((block) => block.column === column && block.row === row),
  );
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(inRange.length / MAX_SCANS)));
  return inRange.filter((scan) => scan % stride === 0);
}

/** The cells at most `reach` columns and rows from an observed one: the ground is known between sparse beams too. */
function nearObserved({ freeCount, occupiedCount }: BackgroundCells, reach: number): Int32Array {
  const [across, near] = [new Uint8Array(freeCount.length), new Uint8Array(freeCount.length)];
  for (let i = 0; i < freeCount.length; i++) {
    const [u, start] = [i % BLOCK, i - (i % BLOCK)];
    if (freeCount[i] + occupiedCount[i] > 0)
      across.fill(1, start + Math.max(0, u - reach), start + Math.min(BLOCK, u + reach + 1));
  }
  for (let shift = -reach * BLOCK; shift <= reach * BLOCK; shift += BLOCK) {
    for (let i = Math.max(0, -shift); i < Math.min(near.length, near.length - shift); i++) near[i] |= across[i + shift];
  }
  return Int32Array.from(near.keys()).filter((i) => near[i]);
}

/** Wirges, section 4.5. Returns in cells that were also seen empty came from something that moved, and are left out. */
async function fuseBlock(run: Run, index: BlockIndex, map: BackgroundCells): Promise<Elevation> {
  const size = BLOCK * BLOCK;
  const mixtures = new HeightMixtures(size);
  const [ground, weights] = [new Float64Array(size), new Float64Array(size)];
  const { cellSize, range } = run.settings;
  const observed = nearObserved(map, Math.round(GROUND_STEP / cellSize));
  for (const agent of run.agents.keys()) {
    for (const scan of scansFor(run, agent, index)) {
      const content = await run.resultOf(SCAN_ELEVATIONS, { agent, scan });
      if (!content) continue;
      content.lower.forEach((lower, k) => {
        const [u, v] = [content.column[k] - index.column * BLOCK, content.row[k] - index.row * BLOCK];
        if (u < 0 || v < 0 || u >= BLOCK || v >= BLOCK) return;
        const i = v * BLOCK + u;
        const state = backgroundState(map.freeRun[i], map.immovableRun[i], map.staticRun[i], run.settings);
        const seenEmpty = state === P && (map.clearLayers[i] & (2 * layerOf(lower) - 1)) !== 0;
        if (!seenEmpty) mixtures.add(i, lower, content.upper[k]);
      });
      const sensor = run.placements[agent][scan];
      const [cos, sin] = [cellSize * Math.cos(sensor.yaw), cellSize * Math.sin(sensor.yaw)];
      const [left, bottom] = [index.column, index.row].map((block) => (block * BLOCK + 0.5) * cellSize);
      const corner = toLocal(sensor, { x: left, y: bottom });
      const { z } = run.agents[agent].scans[scan].pose;
      for (const i of observed) {
        const x = corner.x + cos * (i % BLOCK) + sin * ((i / BLOCK) | 0);
        const y = corner.y + cos * ((i / BLOCK) | 0) - sin * (i % BLOCK);
        const squared = x * x + y * y;
        if (squared > (range - 2 * GROUND_STEP) ** 2) continue;
        // The nearest sensor knows the ground best.
        const weight = 1 / ((25 + squared) * (25 + squared));
        ground[i] += weight * (z + groundAt(content, x, y));
        weights[i] += weight;
      }
    }
  }
  const layer = (valueOf: (cell: number) => number): Float32Array => new Float32Array(size).map((_, i) => valueOf(i));
  const isBare = (i: number): boolean => Number.isNaN(mixtures.highest[i]) && map.freeCount[i] > 0;
  return {
    ground: layer((i) => ground[i] / weights[i]),
    height: layer((i) => (isBare(i) ? 0 : mixtures.mean(i))),
    variance: layer((i) => (isBare(i) ? 0 : mixtures.variance(i))),
    highest: mixtures.highest,
  };
}

function groundAt({ ground, side }: ScanElevation, x: number, y: number): number {
  const u = x / GROUND_STEP + (side - 1) / 2;
  const v = y / GROUND_STEP + (side - 1) / 2;
  const at = (v | 0) * side + (u | 0);
  const s = u - (u | 0);
  const below = ground[at] + s * (ground[at + 1] - ground[at]);
  return below + (v - (v | 0)) * (ground[at + side] + s * (ground[at + side + 1] - ground[at + side]) - below);
}

/** The static surroundings' heights, from all agents and the whole recording. A coarse element takes its tallest cell. */
export async function elevationOf(run: Run, window: GridWindow): Promise<ElevationGrid> {
  const { columns, rows, step } = window;
  const [ground, height, variance, highest] = [0, 1, 2, 3].map(() => new Float32Array(columns * rows).fill(NaN));
  for (const index of blocksInRange(run.settings, run.placements.flat())) {
    const [left, bottom] = [index.column * BLOCK - window.column, index.row * BLOCK - window.row];
    const [endColumn, endRow] = [Math.min(left + BLOCK, columns * step), Math.min(bottom + BLOCK, rows * step)];
    const isInWindow = Math.max(0, left) < endColumn && Math.max(0, bottom) < endRow;
    const block = isInWindow && (await run.resultOf(BLOCK_ELEVATIONS, index));
    if (!block) continue;
    for (let v = Math.max(0, bottom); v < endRow; v++) {
      for (let u = Math.max(0, left); u < endColumn; u++) {
        const from = (v - bottom) * BLOCK + u - left;
        const to = ((v / step) | 0) * columns + ((u / step) | 0);
        if (!Number.isNaN(height[to]) && !(block.height[from] > height[to])) continue;
        ground[to] = block.ground[from];
        height[to] = block.height[from];
        variance[to] = block.variance[from];
        highest[to] = block.highest[from];
      }
    }
  }
  return { window, ground, height, variance, highest };
}

/* The region in which labels can be trusted: where the sensors observed the ground for most of the recording. */
import { distance, fromLocal, type Point2 } from '../../../src-shared/geometry/planar';
import { headingOf } from '../../../src-shared/geometry/pose';
import { areaOf, observabilityOf, outlinesOf } from '../../../src-shared/grid/free-space';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { Polygon, Region, Sector } from '../../../src-shared/model/recording';
import { mean } from '../../../src-shared/statistics';
import { nearestInTime } from '../../../src-shared/timeline';
import { ObservationRaster } from '../../method/observation/raster';
import { scansOf } from '../../method/observation/stage';
import type { Run } from '../../method/stage';
import { spansOf } from '../../method/units';

/** Frames that stand for the recording, and the side in metres at which they are looked at, roughly. */
const SAMPLES = 30;
const ELEMENT = 0.8;
/** The mean observability that a trusted place has at least. */
const TRUSTED = 0.5;
/** An agent that stays within this many metres of its start is fixed. */
const FIXED = 5;
/** Observability is averaged over this many metres to each side, which closes over the shadows of posts and people. */
const BLUR = 1.6;
/** Square metres. */
const LEAST_AREA = 50;
/** A moving agent's surroundings are judged in sectors of this many degrees, and rings of this many metres. */
const SECTOR = 30;
const RING = 5;
/** Near a sensor the ground lies below its beams, out to this many metres at most. */
const BLIND = 10;

/** The fused observability of all agents about a place, in 255ths, and the element at a point of the grid's plane. */
async function observabilityAbout(
  run: Run,
  frame: number,
  window: GridWindow,
): Promise<{ values: Uint8Array; raster: ObservationRaster }> {
  const raster = new ObservationRaster(window, run.settings);
  for (const scan of await scansOf(run, frame)) raster.add(scan);
  return { values: observabilityOf(raster.toGrid()), raster };
}

/** The window that holds all within range of the sensor. */
function windowAbout({ settings: { cellSize, range } }: Run, sensor: Point2): GridWindow {
  const step = 2 ** Math.round(Math.log2(ELEMENT / cellSize));
  const [column, row] = [sensor.x, sensor.y].map((at) => step * Math.floor((at - range) / cellSize / step));
  const side = Math.ceil((2 * range) / cellSize / step) + 1;
  return { column, row, columns: side, rows: side, step };
}

/** Of the frames that hold a scan of the agent. */
function sampleFrames({ frames }: Run, agent: number): number[] {
  const own = [...frames.keys()].filter((frame) => frames[frame].scans.some((scan) => scan.agent === agent));
  return spansOf(own.length, Math.ceil(own.length / SAMPLES)).map(({ first, last }) => own[(first + last) >> 1]);
}

function blurred(values: Float32Array, { columns, rows }: GridWindow, reach: number): Uint8Array {
  return new Uint8Array(values.length).map((_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    let total = 0;
    for (let v = Math.max(0, row - reach); v <= Math.min(rows - 1, row + reach); v++) {
      for (let u = Math.max(0, column - reach); u <= Math.min(columns - 1, column + reach); u++)
        total += values[v * columns + u];
    }
    return total / (2 * reach + 1) ** 2;
  });
}

/** Holes are filled: they are the blind spot under the mast, and what stands there all the time. */
async function polygonsAbout(run: Run, agent: number): Promise<Polygon[]> {
  const { cellSize } = run.settings;
  const window = windowAbout(run, run.placements[agent][0]);
  const frames = sampleFrames(run, agent);
  const observed = new Float32Array(window.columns * window.rows);
  for (const frame of frames) {
    const { values } = await observabilityAbout(run, frame, window);
    values.forEach((value, i) => (observed[i] += value / frames.length));
  }
  const { gridPose } = run.frames[frames[frames.length >> 1]];
  const corner = {
    ...fromLocal(gridPose, { x: window.column * cellSize, y: window.row * cellSize }),
    yaw: gridPose.yaw,
  };
  const smooth = blurred(observed, window, Math.round(BLUR / (cellSize * window.step)));
  return outlinesOf(smooth, window, cellSize, TRUSTED)
    .filter(([outer]) => areaOf(outer) >= LEAST_AREA)
    .map(([outer]) => ({
      polygon: outer.map((point) => fromLocal(corner, point)).map(({ x, y }) => [toCentimetres(x), toCentimetres(y)]),
    }));
}

const toCentimetres = (metres: number): number => Math.round(100 * metres) / 100;

/** In each direction, out to the first ring that was observed too little. Neighbours of equal range are joined. */
async function sectorsAbout(run: Run, agent: number): Promise<Sector[]> {
  const { id, scans } = run.agents[agent];
  const rings = Math.floor(run.settings.range / RING);
  const samples = Array.from({ length: 360 / SECTOR }, () => Array.from({ length: rings }, (): number[] => []));
  for (const frame of sampleFrames(run, agent)) {
    const scan = nearestInTime(scans, run.frames[frame].time);
    const sensor = run.placements[agent][scan];
    const { values, raster } = await observabilityAbout(run, frame, windowAbout(run, sensor));
    for (let degrees = 1; degrees < 360; degrees += 2) {
      const heading = sensor.yaw + headingOf(scans[scan].pose) + ((degrees - 180) * Math.PI) / 180;
      for (let range = 0.5; range < rings * RING; range++) {
        const element = raster.indexAt(sensor.x + range * Math.cos(heading), sensor.y + range * Math.sin(heading));
        samples[Math.floor(degrees / SECTOR)][Math.floor(range / RING)].push(values[element] / 255);
      }
    }
  }
  const sectors: Required<Sector>[] = [];
  samples.forEach((byRing, k) => {
    const trusted = byRing.map((values) => mean(values) >= TRUSTED);
    const first = trusted.indexOf(true);
    if (first < 0 || first * RING > BLIND) return;
    const range = RING * [...trusted, false].indexOf(false, first);
    const [from, last] = [k * SECTOR - 180, sectors.at(-1)];
    if (last?.range === range && last.azimuth[1] === from) last.azimuth[1] += SECTOR;
    else sectors.push({ agent: id, range, azimuth: [from, from + SECTOR] });
  });
  return sectors;
}

/** Polygons about each fixed agent, and sectors that travel with each moving one. Empty if nothing can be trusted. */
export async function proposeRegion(run: Run): Promise<Region> {
  const region: Region = [];
  for (const [agent, placements] of run.placements.entries()) {
    if (run.agents[agent].carrier) continue;
    const isFixed = placements.every((place) => distance(place, placements[0]) < FIXED);
    region.push(...(await (isFixed ? polygonsAbout : sectorsAbout)(run, agent)));
  }
  return region;
}

import { covers } from '../../../src-shared/geometry/footprint';
import { distance, fromLocal } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import { regionAt } from '../../../src-shared/metrics/region';
import type { Footprint } from '../../../src-shared/model/labels';
import type { Region } from '../../../src-shared/model/recording';
import type { FrameMarks, Sample, TrainingQueries } from '../../../src-shared/model/training';
import { frameSourceOf } from '../../method/detection/frame-source';
import {
  CEILING,
  CELL,
  HEAD_STRIDE,
  HEADS,
  layersOf,
  placeOf,
  REACH,
  SIDE,
  TOP,
  windowAbout,
} from '../../method/learned/layers';
import { sensorsAt } from '../../method/learned/pairs';
import { BAND_TOP } from '../../method/observation/layers';
import type { ObservationRaster } from '../../method/observation/raster';
import type { Run } from '../../method/stage';
import { boxToGrid } from '../../method/world';

/** In hundredths: how sure it is that a cell is background, by a person's word on it, on its frame, and by the map's. */
const [REJECTED, FINISHED, OBVIOUS] = [200, 100, 30];
/** Metres from a return within which the centre of its object may lie. */
const BODY = 3;
/** Metres by which a mark may miss its object. */
const MARGIN = 0.5;
/** Points in its box, without which an object is hidden rather than an example. */
const SEEN = 5;

export async function sampleOf(run: Run, query: Parameters<TrainingQueries['sample']>[0]): Promise<Sample> {
  const sensor = sensorsAt(run, query.frames[1].frame).get(query.agent);
  if (!sensor) throw new Error('A sample was asked for about an agent that has no scan in its frame.');
  const window = windowAbout(sensor);
  const halves = [];
  for (const marks of query.frames) halves.push(await halfOf(run, window, marks, query.region));
  const examples = halves.flatMap(({ seen }, half) => seen.map((object) => ({ ...object, half })));
  const row = ({ half, track, class: named, weight, box }: (typeof examples)[number]): number[] => {
    const [x, y] = [box.x / CELL - window.column, box.y / CELL - window.row];
    return [half, track, named, weight, x, y, box.length, box.width, box.height, box.yaw];
  };
  return {
    layers: new Uint8Array(Buffer.concat(halves.map(({ layers }) => layers))),
    judged: new Uint8Array(Buffer.concat(halves.map(({ judged }) => judged))),
    objects: Float32Array.from(examples.flatMap(row)),
    examples: examples.map(({ track, box }) => ({ track, range: Math.min(REACH, distance(box, sensor)) })),
  };
}

/** One frame's layers, where it is known to be background, and its examples in the grid's plane. */
async function halfOf(
  run: Run,
  window: GridWindow,
  marks: FrameMarks,
  region: Region,
): Promise<{ layers: Uint8Array; judged: Uint8Array; seen: FrameMarks['objects'] }> {
  const { gridPose, time } = run.frames[marks.frame];
  const { layers, raster } = await frameSourceOf(run).withScans(marks.frame, (scans) => layersOf(scans, window));
  const judged = obviousIn(raster, layers.subarray(TOP * SIDE * SIDE));
  const isInRegion = regionAt(region, run.agents, time);
  if (marks.finished) {
    for (let cell = 0; cell < judged.length; cell++)
      if (isInRegion(fromLocal(gridPose, placeOf(window, HEAD_STRIDE, cell)))) judged[cell] = FINISHED;
  }
  const paint = (box: Footprint, sureness: number, margin = MARGIN): void => {
    for (const cell of cellsOf(box, window, HEAD_STRIDE, margin)) judged[cell] = sureness;
  };
  const objects = marks.objects.map((object) => ({ ...object, box: boxToGrid(gridPose, object.box) }));
  const pointsIn = (box: Footprint): number =>
    cellsOf(box, window, 1, CELL).reduce((total, cell) => total + raster.reflections[cell], 0);
  const seen = objects.filter(({ box }) => pointsIn(box) >= SEEN);
  for (const box of marks.negatives.filter(isInRegion)) paint(boxToGrid(gridPose, box), REJECTED);
  for (const box of marks.unjudged) paint(boxToGrid(gridPose, box), 0);
  for (const object of objects) if (!seen.includes(object)) paint(object.box, 0);
  for (const { box, weight } of seen) paint(box, weight * FINISHED, CELL);
  return { layers, judged, seen };
}

/** Background without anybody's word is only what is far from all returns that a road user could have given. */
function obviousIn({ occupied, movable }: ObservationRaster, tops: Uint8Array): Uint8Array {
  const judged = new Uint8Array(HEADS * HEADS).fill(OBVIOUS);
  const reach = Math.ceil(BODY / CELL / HEAD_STRIDE);
  for (const cell of occupied) {
    if (movable[cell] === 0 && (tops[cell] / 255) * CEILING > BAND_TOP) continue;
    const [column, row] = [cell % SIDE, cell / SIDE].map((at) => Math.floor(at / HEAD_STRIDE));
    for (let v = Math.max(0, row - reach); v <= Math.min(HEADS - 1, row + reach); v++)
      judged.fill(0, v * HEADS + Math.max(0, column - reach), v * HEADS + Math.min(HEADS, column + reach + 1));
  }
  return judged;
}

/** Of a grid over the window: the cells whose middles lie in the box, grown by `margin`. */
function cellsOf(box: Footprint, window: GridWindow, stride: number, margin: number): number[] {
  const side = SIDE / stride;
  const reach = Math.hypot(box.length, box.width) / 2 + margin;
  const rangeOf = (middle: number, start: number): number[] =>
    [middle - reach, middle + reach].map((at) => Math.floor((at / CELL - start) / stride));
  const [[left, right], [bottom, top]] = [rangeOf(box.x, window.column), rangeOf(box.y, window.row)];
  const cells: number[] = [];
  for (let v = Math.max(0, bottom); v <= Math.min(side - 1, top); v++)
    for (let u = Math.max(0, left); u <= Math.min(side - 1, right); u++)
      if (covers(box, placeOf(window, stride, v * side + u), margin)) cells.push(v * side + u);
  return cells;
}

/** The experiment of Vatavu et al., section V: a pedestrian runs a figure of eight before a standing vehicle. */
import { toLocal } from '../../src-shared/geometry/planar';
import type { DynamicGrid } from '../../src-shared/grid/layers';
import { Random } from '../../src-shared/random';
import { mean } from '../../src-shared/statistics';
import { DsPhdFilter } from '../../src-worker/method/dynamics/ds-phd';
import { ESTIMATORS } from '../../src-worker/method/dynamics/estimators';
import { M_D, M_F, M_S, M_SD, MASS_COUNT } from '../../src-worker/method/dynamics/grid-filter';
import { dynamicGridOf } from '../../src-worker/method/dynamics/stage';
import { TrackletFilter } from '../../src-worker/method/dynamics/tracklets/tracklet-filter';
import { fusedFrameOf } from '../../src-worker/method/fusion/stage';
import type { Run } from '../../src-worker/method/stage';
import type { Scenario } from '../../src-worker/simulator';
import { World } from '../../src-worker/simulator/world';

const SPEED = 2.78;
/** The paper gives no size. Two circles of this radius, in metres, touch this far ahead of the sensor. */
const [RADIUS, AHEAD] = [4, 14];
const CORNERS = 24;
/** The paper's threshold on a cell's occupancy probability. */
const OCCUPIED = 0.7;

const circle = (side: number) =>
  Array.from({ length: CORNERS }, (_, i): [number, number] => {
    const angle = (2 * Math.PI * i) / CORNERS;
    return [AHEAD + RADIUS * Math.sin(angle), side * RADIUS * (1 - Math.cos(angle))];
  });

/** One lap. */
export const FIGURE_OF_EIGHT: Scenario = {
  name: 'figure of eight',
  duration: 18,
  roadUsers: [
    { id: 'runner', class: 'pedestrian', place: { path: [...circle(1), ...circle(-1)], speed: SPEED, loop: true } },
    { id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } },
  ],
  agents: [{ id: 'ego', lidar: { range: 40 } }],
};

export interface EightErrors {
  /** Root mean squares over all frames with an estimate, the first included: metres per second, and metres. */
  speed: number;
  distance: number;
  /** Frames without an occupied cell that has a velocity. */
  missed: number;
}

function errorsOf(run: Run, grids: DynamicGrid[]): EightErrors {
  const world = new World(FIGURE_OF_EIGHT);
  const errors = grids.flatMap(({ column, row, masses, vx, vy }, frame) => {
    const occupied = [...column.keys()].filter((cell) => {
      const mass = (place: number) => masses[MASS_COUNT * cell + place] / 255;
      return (1 + mass(M_S) + mass(M_D) + mass(M_SD) - mass(M_F)) / 2 > OCCUPIED;
    });
    const moving = occupied.filter((cell) => !Number.isNaN(vx[cell]));
    if (moving.length === 0) return [];
    const box = world.boxOf(world.actors[0], run.frames[frame].time);
    const sensor = toLocal(box, { x: 0, y: 0 });
    const gap = (at: number, size: number) => Math.max(0, Math.abs(at) - size / 2);
    const nearest = Math.min(...occupied.map((cell) => Math.hypot(column[cell] + 0.5, row[cell] + 0.5)));
    return {
      speed: Math.hypot(mean(moving.map((cell) => vx[cell])), mean(moving.map((cell) => vy[cell]))) - SPEED,
      distance: nearest * run.settings.cellSize - Math.hypot(gap(sensor.x, box.length), gap(sensor.y, box.width)),
    };
  });
  const rms = (key: 'speed' | 'distance') => Math.sqrt(mean(errors.map((error) => error[key] ** 2)));
  return { speed: rms('speed'), distance: rms('distance'), missed: grids.length - errors.length };
}

/** The run's filter run forward only, as in the paper. `particles` is its mean number of them. */
export async function filteredErrors(run: Run, seed = 0): Promise<EightErrors & { particles: number }> {
  const filter = ESTIMATORS[run.settings.estimator].filter(run.settings, new Random(seed));
  const grids: DynamicGrid[] = [];
  const counts: number[] = [];
  for (const [frame, { time }] of run.frames.entries()) {
    grids.push(filter.step(await fusedFrameOf(run, frame), time - (run.frames[frame - 1]?.time ?? time), 'filtered'));
    if (filter instanceof TrackletFilter) counts.push(filter.population.particles.count);
    if (filter instanceof DsPhdFilter) counts.push(filter.particles.count);
  }
  return { ...errorsOf(run, grids), particles: mean(counts) };
}

/** The run's estimator, with all of its passes. */
export async function smoothedErrors(run: Run): Promise<EightErrors> {
  const grids: DynamicGrid[] = [];
  for (const frame of run.frames.keys()) grids.push(await dynamicGridOf(run, frame));
  return errorsOf(run, grids);
}

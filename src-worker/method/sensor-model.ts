import { InputError } from '../../src-shared/errors';
import { rotationMatrix, type Pose } from '../../src-shared/geometry/pose';
import type { Cloud } from '../../src-shared/model/recording';
import { clamp, median, quantile, sum } from '../../src-shared/statistics';
import { periodOf, USUAL_PERIOD } from './frames';
import { POLAR_SCANS } from './observation/stage';
import { defineStage, type Run } from './stage';
import { spansOf, type ScanIndex } from './units';

/** What a LiDAR can see, as measured from its scans. Angles are radians in the sensor's own frame. */
export interface SensorModel {
  /** Scans a second. */
  rate: number;
  /** Above the ground, in metres. */
  height: number;
  /** Between a beam's successive returns. */
  azimuthStep: number;
  /** The beams' elevations, from the lowest. Empty if the returns do not fall into separate beams. */
  beams: number[];
  /** Rays in one scan, per radian of azimuth, in each ELEVATION_BIN from straight down to straight up. */
  density: Float32Array;
  /** For each equal sector of azimuth from −π on, whether it holds returns. */
  sectors: boolean[];
  /** The furthest return's range, in metres. */
  reach: number;
  /** The standard deviation of a range, in metres. */
  noise: number;
}

const DEGREE = Math.PI / 180;
const ELEVATION_BINS = 1800;
export const ELEVATION_BIN = Math.PI / ELEVATION_BINS;
const SECTORS = 36;

export const SENSOR_PARAMETERS = {
  /** Scans that are measured, spread over the recording so that the surroundings vary. */
  samples: 3,
  /** Rays into the sky give no return, so a band of this many elevation bins is judged by its fuller sectors. */
  band: 20,
  fullSector: 0.85,
  /** A beam's returns lie within this angle. Separate beams hold at least this share of all returns. */
  beamWidth: 0.5 * DEGREE,
  beamShare: 0.8,
  /** Returns closer in azimuth than this are echoes of one ray. */
  sameRay: 0.01 * DEGREE,
  /** Nearer returns, in metres, are the housing, and their angles mean little. */
  minRange: 2,
};

/** A return as the sensor sees it. */
interface Direction {
  azimuth: number;
  range: number;
}

const binOf = (elevation: number): number =>
  clamp(Math.floor(elevation / ELEVATION_BIN + ELEVATION_BINS / 2), 0, ELEVATION_BINS - 1);
const sectorOf = (azimuth: number): number =>
  Math.min(SECTORS - 1, Math.floor((azimuth / (2 * Math.PI) + 0.5) * SECTORS));

/** `clouds` are a few of one LiDAR's scans. */
export function measureSensor(clouds: Cloud[], known: Pick<SensorModel, 'rate' | 'height'>): SensorModel {
  const { band, fullSector, minRange } = SENSOR_PARAMETERS;
  const counts = new Float64Array(ELEVATION_BINS);
  /** Per band: the returns in each sector of each scan. */
  const fills = Array.from({ length: ELEVATION_BINS / band }, () => new Float64Array(SECTORS * clouds.length));
  const sectors = new Array<boolean>(SECTORS).fill(false);
  const rows: Direction[][] = [];
  let reach = 0;
  clouds.forEach(({ count, xyz }, k) => {
    for (let i = 0; i < count; i++) {
      const range = Math.sqrt(xyz[3 * i] ** 2 + xyz[3 * i + 1] ** 2 + xyz[3 * i + 2] ** 2);
      if (range < minRange) continue;
      const azimuth = Math.atan2(xyz[3 * i + 1], xyz[3 * i]);
      const bin = binOf(Math.asin(xyz[3 * i + 2] / range));
      counts[bin]++;
      fills[(bin / band) | 0][SECTORS * k + sectorOf(azimuth)]++;
      sectors[sectorOf(azimuth)] = true;
      if (k === 0) (rows[bin] ??= []).push({ azimuth, range });
      reach = Math.max(reach, range);
    }
  });
  const perReturn = fills.map((fill) => {
    const held = Array.from(fill).filter((returns) => returns > 0);
    return held.length > 0 ? quantile(held, fullSector) / sum(held) / ((2 * Math.PI) / SECTORS) : 0;
  });
  const density = Float32Array.from(counts, (returns, bin) => returns * perReturn[(bin / band) | 0]);
  return { ...known, ...stepAndNoiseOf(rows), beams: beamsOf(counts), density, sectors, reach };
}

/** From the neighbours in each row of equal elevation. Most triples lie on one surface, where ranges run straight. */
function stepAndNoiseOf(rows: Direction[][]): Pick<SensorModel, 'azimuthStep' | 'noise'> {
  const steps: number[] = [];
  const bends: number[] = [];
  rows.forEach((row) => {
    row.sort((a, b) => a.azimuth - b.azimuth);
    for (let i = 1; i + 1 < row.length; i++) {
      const step = row[i].azimuth - row[i - 1].azimuth;
      if (step < SENSOR_PARAMETERS.sameRay) continue;
      steps.push(step);
      bends.push(Math.abs(row[i - 1].range - 2 * row[i].range + row[i + 1].range));
    }
  });
  if (steps.length === 0) return { azimuthStep: NaN, noise: NaN };
  // A second difference has six times a range's variance, and a normal's median magnitude is 0.6745 deviations.
  return { azimuthStep: median(steps), noise: median(bends) / 0.6745 / Math.sqrt(6) };
}

/** The narrow, separate peaks of the returns' elevations. */
function beamsOf(counts: Float64Array): number[] {
  const { beamWidth, beamShare } = SENSOR_PARAMETERS;
  const floor = 0.02 * Math.max(...counts);
  const beams: number[] = [];
  let inBeams = 0;
  for (let first = 0; first < ELEVATION_BINS; first++) {
    let [end, returns, moment] = [first, 0, 0];
    for (; counts[end] > floor; end++) {
      returns += counts[end];
      moment += counts[end] * (end + 0.5);
    }
    if (returns > 0 && (end - first) * ELEVATION_BIN <= beamWidth) {
      beams.push((moment / returns - ELEVATION_BINS / 2) * ELEVATION_BIN);
      inBeams += returns;
    }
    first = end;
  }
  return inBeams >= beamShare * sum(Array.from(counts)) ? beams : [];
}

/** An upright rectangle that faces the sensor, in metres. */
export interface UprightTarget {
  /** Along the ground. */
  range: number;
  width: number;
  /** Of its edges, above the ground under the sensor. */
  bottom: number;
  top: number;
}

/** A level direction in the sensor's frame. */
export interface View {
  azimuth: number;
  elevation: number;
}

/** How a sensor at this pose sees the level direction `bearing`, which is measured from the world's x axis. */
export function viewOf(pose: Pose, bearing: number): View {
  const rotation = rotationMatrix(pose);
  const [x, y, z] = [0, 1, 2].map((k) => rotation[k] * Math.cos(bearing) + rotation[3 + k] * Math.sin(bearing));
  return { azimuth: Math.atan2(y, x), elevation: Math.atan2(z, Math.hypot(x, y)) };
}

/**
 * The returns that one scan should have on the target if nothing hides it, before thinning. Without a `view`, the
 * sensor is taken to be level and to face the target.
 */
export function expectedReturns(
  sensor: SensorModel,
  { range, width, bottom, top }: UprightTarget,
  view?: View,
): number {
  if (range > sensor.reach || (view && !sensor.sectors[sectorOf(view.azimuth)])) return 0;
  const binAt = (height: number): number => binOf(Math.atan2(height - sensor.height, range) + (view?.elevation ?? 0));
  let perRadian = 0;
  for (let bin = binAt(bottom), last = binAt(top); bin <= last; bin++) perRadian += sensor.density[bin];
  return perRadian * 2 * Math.atan2(width / 2, range);
}

/** What an agent's scans say of it as a whole. */
export interface AgentSurvey {
  sensor: SensorModel;
  /** Per scan: why it was skipped, if it was. */
  warnings: (string | undefined)[];
}

export const SURVEYS = defineStage({
  name: 'surveys',
  async compute(run, { agent }: { agent: number }): Promise<AgentSurvey> {
    const { id, scans } = run.agents[agent];
    const warnings: AgentSurvey['warnings'] = [];
    const heights = new Map<number, number>();
    for (const scan of scans.keys()) {
      const { warning, sensorHeight } = await run.briefly((brief) => brief.resultOf(POLAR_SCANS, { agent, scan }));
      warnings.push(warning);
      if (!warning) heights.set(scan, sensorHeight);
    }
    if (heights.size === 0) throw new InputError(`Agent "${id}" has no readable scan. ${warnings[0]}`);
    const readable = [...heights.keys()];
    const clouds: Cloud[] = [];
    for (const { first, last } of spansOf(readable.length, Math.ceil(readable.length / SENSOR_PARAMETERS.samples))) {
      const { cloud } = await run.cloudOf(agent, readable[(first + last) >> 1]);
      if (cloud) clouds.push(cloud);
    }
    const rate = 1 / (periodOf(scans) ?? USUAL_PERIOD);
    return { sensor: measureSensor(clouds, { rate, height: median([...heights.values()]) }), warnings };
  },
});

/** The model of the LiDAR that took a scan. */
export async function sensorOf(run: Run, { agent }: ScanIndex): Promise<SensorModel> {
  return (await run.resultOf(SURVEYS, { agent })).sensor;
}

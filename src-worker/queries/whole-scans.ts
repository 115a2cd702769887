import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { clamp, quantile } from '../../src-shared/statistics';
import { heightsAbove, Spline } from '../method/ground/spline';
import { BAND_BOTTOM } from '../method/observation/layers';
import { levelCloud } from '../method/observation/levelling';
import { POSITION_STEP } from '../method/observation/parameters';
import { TIME_STEP } from '../method/observation/returns';
import { PlacedScan } from '../method/observation/scans';
import type { Run } from '../method/stage';

/** Values that are enough to tell how bright a scan is. */
const SAMPLE = 2000;

/** A few reflectors outshine all else by far, so they do not set the scale. */
function asBytes(intensity: Float32Array): Uint8Array {
  const count = Math.min(SAMPLE, intensity.length);
  const sample = Array.from({ length: count }, (_, i) => intensity[Math.floor((i * intensity.length) / count)]);
  const scale = 255 / (quantile(sample, 0.99) || 1);
  return new Uint8Array(new Uint8ClampedArray(intensity.map((value) => value * scale)).buffer);
}

/**
 * The scan with every point of its file, where the cache holds one to a voxel and none high up. Only their places,
 * heights, times and intensities are filled in. If the file cannot be read, it is the cached scan.
 */
export async function wholeScanOf(run: Run, placed: PlacedScan, scan: number): Promise<PlacedScan> {
  const { polar, agent, sensor, z, time } = placed;
  const { cloud: raw } = await run.cloudOf(agent, scan);
  if (!raw || polar.warning) return placed;
  const cloud = levelCloud(raw, run.agents[agent], scan, run.settings.range);
  const heights = heightsAbove(new Spline(polar.ground.spacing, polar.ground.reach, polar.ground.control), cloud);
  const returns = {
    ...polar.returns,
    xyz: new Int16Array(3 * cloud.count),
    height: new Uint8Array(cloud.count),
    time: new Int8Array(cloud.count),
    intensity: cloud.intensity && asBytes(cloud.intensity),
  };
  for (let k = 0; k < returns.xyz.length; k++) returns.xyz[k] = Math.round(cloud.xyz[k] / POSITION_STEP);
  for (let i = 0; i < cloud.count; i++) {
    if (heights[i] >= BAND_BOTTOM) returns.height[i] = Math.min(255, Math.round(heights[i] / HEIGHT_STEP));
    if (cloud.timeOffsets) returns.time[i] = clamp(Math.round(cloud.timeOffsets[i] / TIME_STEP), -127, 127);
  }
  return new PlacedScan({ ...polar, returns }, agent, sensor, z, time);
}

import { IDENTITY } from '../../src-shared/geometry/pose';

const DEGREE = Math.PI / 180;

export const LIDAR = {
  height: 1.8,
  step: 0.5 * DEGREE,
  beams: Array.from({ length: 24 }, (_, k) => (k - 19.96) * DEGREE),
};

/** An upright block with its sides along the axes. */
export const block = (x, y, length, width, height) => ({
  low: [x - length / 2, y - width / 2, 0],
  high: [x + length / 2, y + width / 2, height],
});

function distanceTo({ low, high }, origin, ray) {
  const ends = ray.map((step, k) => [low[k], high[k]].map((at) => (at - origin[k]) / step));
  const near = Math.max(...ends.map(([a, b]) => Math.min(a, b)));
  return near > 0 && near < Math.min(...ends.map(([a, b]) => Math.max(a, b))) ? near : Infinity;
}

/** What LIDAR sees from `x` of level ground and these blocks. Blocks are brighter than the ground. */
export function cloudOf(blocks, { x = 0, noise = () => 0 } = {}) {
  const [xyz, intensity] = [[], []];
  for (const elevation of LIDAR.beams) {
    for (let azimuth = LIDAR.step / 2; azimuth < 2 * Math.PI; azimuth += LIDAR.step) {
      const ray = [
        Math.cos(azimuth) * Math.cos(elevation),
        Math.sin(azimuth) * Math.cos(elevation),
        Math.sin(elevation),
      ];
      const ground = elevation < 0 ? -LIDAR.height / ray[2] : Infinity;
      const range = Math.min(ground, ...blocks.map((one) => distanceTo(one, [x, 0, LIDAR.height], ray)));
      if (range > 40) continue;
      const measured = range + noise();
      xyz.push(...ray.map((step) => step * measured));
      intensity.push(range === ground ? 0.2 : 0.8);
    }
  }
  return { count: intensity.length, xyz: Float32Array.from(xyz), intensity: Float32Array.from(intensity) };
}

/** An agent that scans at 10 Hz from these places along the x axis. */
export const agentAt = (places) => ({
  id: 'agent',
  kind: 'roadside',
  scans: places.map((x, k) => ({ time: k / 10, pose: { ...IDENTITY, x, z: LIDAR.height }, source: { path: `${k}` } })),
});

import type { Cloud } from '../../../src-shared/model/recording';
import type { Spline } from '../../../src-worker/method/ground/spline';
import { BAND_BOTTOM, BAND_TOP, LAYER_HEIGHT, LAYERS, LOW_LAYERS } from '../../../src-worker/method/observation/layers';
import {
  AZIMUTHS,
  EROSION,
  EROSION_DEPTH,
  GROUND_STRIDE,
  MAX_EROSION_SPREAD,
  MAX_RAYS,
  MIRRORED,
  RANGE_STEP,
  REPORTED_RAYS,
} from '../../../src-worker/method/observation/parameters';
import { azimuthOf, rangeBins, type PackedTransmissions } from '../../../src-worker/method/observation/polar-grid';

interface Rays {
  /** Each azimuth's rays lie between its `start` and the next one's. */
  start: Int32Array;
  /** In range bins. */
  length: Float32Array;
  /** Of the return: above the ground, and above the sensor. */
  height: Float32Array;
  z: Float32Array;
}

/** The polar transmissions layer (Wirges, section 4.3.1), by height layer, and eroded about the reflections. */
export function castRays(cloud: Cloud, heights: Float32Array, ground: Spline, range: number): PackedTransmissions {
  const bins = rangeBins(range);
  const rays = sortByAzimuth(cloud, heights);
  const cells = new Uint8Array(AZIMUTHS * bins);
  const reach = new Int32Array(AZIMUTHS);
  const changes = new Int32Array(bins);
  const slopes = new Float32Array(bins);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    reach[azimuth] = markLayerChanges(rays, azimuth, -ground.heightAt(0, 0), changes, slopes);
    accumulate(changes, slopes, reach[azimuth], azimuth, ground, cells.subarray(azimuth * bins));
  }
  const confirmed = confirmByNeighbours(cells, bins, reach, rays.start);
  erode(confirmed, bins, rays);
  return packTransmissions(confirmed, bins, reach);
}

function sortByAzimuth({ count, xyz }: Cloud, heights: Float32Array): Rays {
  const azimuths = new Int16Array(count);
  const start = new Int32Array(AZIMUTHS + 1);
  for (let i = 0; i < count; i++) {
    azimuths[i] = heights[i] < MIRRORED ? -1 : azimuthOf(xyz[3 * i], xyz[3 * i + 1]);
    if (azimuths[i] >= 0) start[azimuths[i] + 1]++;
  }
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) start[azimuth + 1] += start[azimuth];
  const rays = { start, length: new Float32Array(count), height: new Float32Array(count), z: new Float32Array(count) };
  const next = start.slice();
  for (let i = 0; i < count; i++) {
    if (azimuths[i] < 0) continue;
    const at = next[azimuths[i]]++;
    rays.length[at] = Math.sqrt(xyz[3 * i] * xyz[3 * i] + xyz[3 * i + 1] * xyz[3 * i + 1]) / RANGE_STEP;
    rays.height[at] = heights[i];
    rays.z[at] = xyz[3 * i + 2];
  }
  return rays;
}

/**
 * Marks where each ray of an azimuth enters and leaves each layer, in one byte of `changes` per layer, and the least
 * slope of the rays that end in each bin. Returns the number of bins that any ray reaches.
 */
function markLayerChanges(
  rays: Rays,
  azimuth: number,
  sensorHeight: number,
  changes: Int32Array,
  slopes: Float32Array,
): number {
  const [first, end] = [rays.start[azimuth], rays.start[azimuth + 1]];
  const stride = Math.max(1, Math.ceil((end - first) / MAX_RAYS));
  changes.fill(0);
  slopes.fill(Infinity);
  let reach = 0;
  for (let i = first; i < end; i += stride) {
    const length = rays.length[i];
    const last = length | 0;
    slopes[last] = Math.min(slopes[last], rays.z[i] / length);
    reach = Math.max(reach, last + 1);
    const binsPerMetre = length / (rays.height[i] - sensorHeight || 1e-6);
    let from = Math.max(0, Math.min(last, (BAND_BOTTOM - sensorHeight) * binsPerMetre)) | 0;
    for (let layer = 0; layer < LAYERS; layer++) {
      const top = BAND_BOTTOM + (layer + 1) * LAYER_HEIGHT;
      const to = Math.max(0, Math.min(last, (top - sensorHeight) * binsPerMetre)) | 0;
      const one = binsPerMetre > 0 ? 1 << (8 * layer) : -(1 << (8 * layer));
      changes[from] += one;
      changes[to] -= one;
      from = to;
    }
  }
  return reach;
}

/** Sums the changes inwards. Over a dip, rays run higher than their ends suggest: layers below the lowest are dropped. */
function accumulate(
  changes: Int32Array,
  slopes: Float32Array,
  reach: number,
  azimuth: number,
  ground: Spline,
  cells: Uint8Array,
): void {
  const angle = ((azimuth + 0.5) * 2 * Math.PI) / AZIMUTHS;
  const [dx, dy] = [Math.cos(angle) * RANGE_STEP, Math.sin(angle) * RANGE_STEP];
  let counts = 0;
  let slope = Infinity;
  let floor = 0;
  for (let bin = reach - 1, untilGround = 0; bin > 0; bin--, untilGround--) {
    counts = (counts - changes[bin]) | 0;
    slope = Math.min(slope, slopes[bin]);
    if (counts === 0) continue;
    if (untilGround <= 0) {
      floor = ground.heightAt(bin * dx, bin * dy) + BAND_BOTTOM;
      untilGround = GROUND_STRIDE;
    }
    const lowest = Math.max(0, Math.min(LAYERS - 1, ((slope * bin - floor) / LAYER_HEIGHT) | 0));
    const seen = counts & (-1 << (8 * lowest));
    const layers = (seen & 0xff ? 1 : 0) | (seen & 0xff00 ? 2 : 0) | (seen & 0xff0000 ? 4 : 0) | (seen >>> 24 ? 8 : 0);
    if (layers & LOW_LAYERS)
      cells[bin - 1] = transmissionOf(layers, Math.min(REPORTED_RAYS, (seen & 0xff) + ((seen >> 8) & 0xff)));
  }
}

/**
 * A bin is wider than a ray, so one that grazes a wall would clear part of it. A cell stays free only if rays on both
 * sides got as far. An azimuth without a ray, as coarse sensors leave them, takes its neighbour's.
 */
function confirmByNeighbours(cells: Uint8Array, bins: number, reach: Int32Array, start: Int32Array): Uint8Array {
  const confirmed = new Uint8Array(cells.length);
  const ownReach = reach.slice();
  const withRays = (azimuth: number, step: number): number => {
    const wrapped = azimuth & (AZIMUTHS - 1);
    return start[wrapped + 1] > start[wrapped] ? wrapped : (wrapped + step) & (AZIMUTHS - 1);
  };
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    const own = withRays(azimuth, -1);
    const [left, right] = [withRays(azimuth + 1, 1), withRays(azimuth - 1, -1)];
    reach[azimuth] = Math.min(ownReach[own], ownReach[left], ownReach[right]);
    for (let bin = 0; bin < reach[azimuth]; bin++) {
      if (cells[left * bins + bin] && cells[right * bins + bin])
        confirmed[azimuth * bins + bin] = cells[own * bins + bin];
    }
  }
  return confirmed;
}

function erode(cells: Uint8Array, bins: number, rays: Rays): void {
  const eroded = new Int16Array(bins).fill(-1);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    for (let i = rays.start[azimuth]; i < rays.start[azimuth + 1]; i++) {
      const bin = rays.length[i] | 0;
      if (rays.height[i] < BAND_BOTTOM || rays.height[i] > BAND_TOP || eroded[bin] === azimuth) continue;
      eroded[bin] = azimuth;
      const spread = Math.min(
        MAX_EROSION_SPREAD,
        Math.ceil((EROSION * AZIMUTHS) / (2 * Math.PI * RANGE_STEP * (bin + 1))),
      );
      const [near, far] = [Math.max(0, bin - EROSION_DEPTH), Math.min(bins - 1, bin + EROSION_DEPTH)];
      for (let other = azimuth - spread; other <= azimuth + spread; other++) {
        const row = (other & (AZIMUTHS - 1)) * bins;
        for (let at = row + near; at <= row + far; at++) cells[at] = 0;
      }
    }
  }
}

/** A polar cell's byte: the layers that rays crossed in the low four bits, and their number, up to 15, above. */
export function transmissionOf(layers: number, rays: number): number {
  return layers | (Math.min(rays, 15) << 4);
}

export function packTransmissions(cells: Uint8Array, bins: number, lengths: Int32Array): PackedTransmissions {
  const start = new Uint32Array(AZIMUTHS + 1);
  const reach = new Uint16Array(AZIMUTHS);
  const runs = new Uint8Array(2 * lengths.reduce((total, length) => total + length, 0));
  let size = 0;
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    let end = azimuth * bins + lengths[azimuth];
    while (end > azimuth * bins && cells[end - 1] === 0) end--;
    reach[azimuth] = end - azimuth * bins;
    for (let at = azimuth * bins; at < end;) {
      const from = at;
      while (at < end && cells[at] === cells[from] && at - from < 255) at++;
      runs[size++] = at - from;
      runs[size++] = cells[from];
    }
    start[azimuth + 1] = size;
  }
  return { start, reach, runs: runs.slice(0, size) };
}

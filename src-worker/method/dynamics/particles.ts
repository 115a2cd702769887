import { Random } from '../../../src-shared/random';
import { NORMAL_BITS } from './parameters';

/** Floats to a particle, and their places. */
export const STRIDE = 5;
export const [X, Y, VX, VY, WEIGHT] = [0, 1, 2, 3, 4];

/** Standard deviations gained in a tenth of a second, in metres and metres per second. */
export interface ProcessNoise {
  position: number;
  velocity: number;
}

/** Drawing from a table costs a tenth of Box and Muller's transform. Values come in ± pairs, so that the mean is 0. */
export const NORMALS = new Float32Array(1 << NORMAL_BITS);
const source = new Random(0);
for (let i = 0; i < NORMALS.length; i += 2) NORMALS[i + 1] = -(NORMALS[i] = source.normal());

export function noiseScale(dt: number): number {
  return Math.sqrt(Math.abs(dt) / 0.1);
}

/** Weighted particles with a position and a velocity, in one flat array. */
export class Particles {
  count = 0;
  data = new Float32Array(STRIDE * 1024);

  /** Makes room for `more`, keeping those that are there. */
  reserve(more: number): void {
    if (STRIDE * (this.count + more) <= this.data.length) return;
    const { data } = this;
    this.data = new Float32Array(2 * STRIDE * (this.count + more));
    this.data.set(data);
  }

  /** There must be room. */
  push(x: number, y: number, vx: number, vy: number, weight: number): void {
    const { data } = this;
    const at = STRIDE * this.count++;
    data[at + X] = x;
    data[at + Y] = y;
    data[at + VX] = vx;
    data[at + VY] = vy;
    data[at + WEIGHT] = weight;
  }

  /** One of another set's, with a new weight. There must be room. */
  pushCopy({ data }: Particles, particle: number, weight: number): void {
    const at = STRIDE * particle;
    this.push(data[at + X], data[at + Y], data[at + VX], data[at + VY], weight);
  }

  /** Constant velocity plus noise. */
  move(dt: number, noise: ProcessNoise, random: Random): void {
    const { data } = this;
    const [position, velocity] = [noise.position * noiseScale(dt), noise.velocity * noiseScale(dt)];
    const mask = NORMALS.length - 1;
    for (let at = 0; at < STRIDE * this.count; at += STRIDE) {
      const bits = (random.uniform() * 4 ** NORMAL_BITS) | 0;
      const a = bits & mask;
      const b = bits >> NORMAL_BITS;
      data[at + X] += dt * data[at + VX] + position * NORMALS[(a + 1001) & mask];
      data[at + Y] += dt * data[at + VY] + position * NORMALS[(b + 2003) & mask];
      data[at + VX] += velocity * NORMALS[a];
      data[at + VY] += velocity * NORMALS[b];
    }
  }

  /** A new particle somewhere in the square at (x, y). Slow speeds are likelier, since people walk and traffic waits. */
  pushFresh(x: number, y: number, side: number, maxSpeed: number, weight: number, random: Random): void {
    let [u, v, squared] = [0, 0, 2];
    while (squared > 1) {
      u = 2 * random.uniform() - 1;
      v = 2 * random.uniform() - 1;
      squared = u * u + v * v;
    }
    const scale = maxSpeed * squared;
    this.push(x + side * random.uniform(), y + side * random.uniform(), scale * u, scale * v, weight);
  }
}

import { NORMAL_BITS, POSITION_NOISE, VELOCITY_NOISE } from './parameters';
import { f32At } from '../../numeric/memory.as';
import { randomBits, uniform } from '../../numeric/random.as';

/* A particle is x, y, vx and vy in one vector, and a weight. */

export const PARTICLE_BYTES = 20;

export function weightOf(particle: usize): f64 {
  return load<f32>(particle, 16);
}

export function positionOf(particle: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(particle));
}

export function velocityOf(particle: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(particle, 8));
}

function setState(particle: usize, position: v128, velocity: v128): void {
  const state = v128.shuffle<f32>(f32x4.demote_f64x2_zero(position), f32x4.demote_f64x2_zero(velocity), 0, 1, 4, 5);
  v128.store(particle, state);
}

export function copy(from: usize, to: usize, weight: f32): void {
  v128.store(to, v128.load(from));
  store<f32>(to, weight, 16);
}

/** The particles from `first` to before `end`. `scale` is on the process noise. */
export function move(first: usize, end: usize, dt: f64, scale: f64, normals: usize): void {
  const mask = (1 << NORMAL_BITS) - 1;
  for (let particle = first; particle < end; particle += PARTICLE_BYTES) {
    const bits = <i32>(inline.always(randomBits()) >> (32 - 2 * NORMAL_BITS));
    const a = bits & mask;
    const b = bits >> NORMAL_BITS;
    const shift = f64x2(f32At(normals, (a + 1001) & mask), f32At(normals, (b + 2003) & mask));
    const push = f64x2(f32At(normals, a), f32At(normals, b));
    const velocity = velocityOf(particle);
    const way = f64x2.add(f64x2.mul(f64x2.splat(dt), velocity), f64x2.mul(f64x2.splat(POSITION_NOISE * scale), shift));
    const change = f64x2.mul(f64x2.splat(VELOCITY_NOISE * scale), push);
    inline.always(setState(particle, f64x2.add(positionOf(particle), way), f64x2.add(velocity, change)));
  }
}

/** Writes a new particle, somewhere in the square at `corner`. */
export function drawFresh(particle: usize, corner: v128, side: f64, maxSpeed: f64, weight: f32): void {
  let u = 0.0;
  let v = 0.0;
  let squared = 2.0;
  while (squared > 1) {
    u = 2 * inline.always(uniform()) - 1;
    v = 2 * inline.always(uniform()) - 1;
    squared = u * u + v * v;
  }
  const x = inline.always(uniform());
  const position = f64x2.add(corner, f64x2.mul(f64x2.splat(side), f64x2(x, inline.always(uniform()))));
  inline.always(setState(particle, position, f64x2.mul(f64x2.splat(maxSpeed * squared), f64x2(u, v))));
  store<f32>(particle, weight, 16);
}

/** Draws `count` of the particles from `first` to before `end`, which weigh `total`, to `to` on. Returns their end. */
export function resample(first: usize, end: usize, total: f64, count: i32, weight: f32, to: usize): usize {
  const step = total / count;
  let next = step * inline.always(uniform());
  for (let particle = first, left = count; particle < end && left > 0; particle += PARTICLE_BYTES) {
    for (next -= weightOf(particle); next < 0 && left > 0; next += step, left--, to += PARTICLE_BYTES)
      copy(particle, to, weight);
  }
  return to;
}

import type { Random } from '../../../src-shared/random';
import { STRIDE, WEIGHT, type Particles } from './particles';

/**
 * Stochastic universal resampling: draws `count` of the particles `from` to `to - 1` in proportion to their weights,
 * and tells `take` each one's number. With `order`, those are places in it. Draws none if they weigh nothing.
 */
export function resample(
  { data }: Particles,
  from: number,
  to: number,
  count: number,
  random: Random,
  take: (particle: number) => void,
  order?: Int32Array,
): void {
  let total = 0;
  for (let k = from; k < to; k++) total += data[STRIDE * (order ? order[k] : k) + WEIGHT];
  const step = total / count;
  let next = step * random.uniform();
  for (let k = from, left = count; k < to && left > 0; k++) {
    const particle = order ? order[k] : k;
    for (next -= data[STRIDE * particle + WEIGHT]; next < 0 && left > 0; next += step, left--) take(particle);
  }
}

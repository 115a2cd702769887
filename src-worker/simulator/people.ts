import type { Random } from '../../src-shared/random';
import { about, across, paired, type Part } from './parts';

/** Metres from one left step to the next. */
export const STRIDE = 1.5;

export interface Gait {
  time: number;
  /** Metres since the start. */
  travelled: number;
  speed: number;
}

/** A person who stands or walks. `random` sets their girth, posture, clothes and luggage. */
// prettier-ignore
export function personParts(random: Random, { time, travelled, speed }: Gait): Part[] {
  const [depth, girth, stoop] = [random.between(0.36, 0.54), random.between(0.56, 0.74), random.between(-0.03, 0.12)];
  const [stance, footAhead, phase] = [random.between(0.13, 0.24), random.between(-0.14, 0.14), random.between(0, 7)];
  const [armsBent, coat, rucksack, bag] = [0.45, 0.25, 0.2, 0.2].map((chance) => random.uniform() < chance);
  const walking = Math.min(1, speed);
  const swing = walking * 0.38 * Math.sin((2 * Math.PI * travelled) / STRIDE + phase) + (1 - walking) * footAhead;
  // A few centimetres, over some seconds, as weight shifts from foot to foot.
  const [x, y] = [0.06 * Math.sin(0.9 * time + phase), 0.05 * Math.sin(0.55 * time + 2 * phase)];
  const limbs = [-1, 1].flatMap((side): Part[] => {
    const arm = about(y + side * (girth / 2 + 0.01), 0.14);
    return [
      { x: about(side * swing, 0.17), y: about(side * stance, 0.17), z: [0, 0.5], top: { x: about(x / 2, 0.28), y: about(y / 2 + side * 0.14, 0.27) } },
      { x: about(x - side * swing * 0.6, 0.13), y: arm, z: [armsBent ? 0.61 : 0.44, 0.8], top: { x: about(x + stoop / 2, 0.17) } },
    ];
  });
  const parts: Part[] = [
    ...limbs,
    { x: about(x + stoop / 3, depth), y: about(y, girth), z: [0.45, 0.86], round: 'xyz', radius: 1.17 },
    { x: about(1.2 * x + stoop, 0.31), y: about(1.2 * y, 0.28), z: [0.85, 1], round: 'xyz' },
  ];
  if (armsBent) parts.push({ x: [x + 0.1, x + 0.4], y: about(y, 0.55), z: [0.61, 0.69], round: 'xy' });
  if (coat) parts.push({ x: about(x / 2, depth + 0.06), y: about(y / 2, girth), z: [0.27, 0.55], round: 'xy' });
  if (rucksack) parts.push({ x: [x - 0.44, x - 0.12], y: about(y, 0.5), z: [0.55, 0.81], round: 'xyz', radius: 1.25 });
  if (bag) parts.push({ x: about(x, 0.5), y: [0.32, 0.5], z: [0.25, 0.44] });
  return parts;
}

/** A person on a bicycle, who pedals, or has a foot down while waiting. `random` sets how far they lean forward. */
// prettier-ignore
export function riderParts(random: Random, { travelled, speed }: Gait): Part[] {
  const lean = random.between(0.04, 0.2);
  const legs = [-1, 1].map((side): Part => {
    const [down, crank] = [side < 0 && speed < 0.3, side * Math.sin(1.3 * travelled)];
    const y = about(side * (down ? 0.4 : 0.22), 0.18);
    return { x: about(0.08 * crank, 0.07), y, z: [down ? 0 : 0.16, 0.56], top: { x: about(-0.08, 0.14), y: about(side * 0.16, 0.24) } };
  });
  return [
    ...[-0.31, 0.31].map((axle): Part => ({ x: about(axle, 0.38), y: across(0.1), z: [0, 0.4], round: 'xz', clarity: 0.6 })),
    { x: [-0.25, 0.27], y: across(0.1), z: [0.17, 0.52], clarity: 0.65 },
    { x: about(0.24, 0.03), y: across(0.9), z: [0.57, 0.6] },
    ...legs,
    { x: about(-0.12, 0.17), y: across(0.58), z: [0.53, 0.86], top: { x: about(lean - 0.12, 0.14) } },
    ...paired({ x: about(0.22, 0.06), y: [0.3, 0.43], z: [0.6, 0.82], top: { x: about(lean - 0.1, 0.07) } }),
    { x: about(lean - 0.08, 0.13), y: across(0.29), z: [0.86, 1], round: 'xyz' },
  ];
}

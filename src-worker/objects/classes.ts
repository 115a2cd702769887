import type { CLASSES } from '../../src-shared/model/labels';

export type ObjectClass = (typeof CLASSES)[number];

/** Metres. */
export interface Size {
  length: number;
  width: number;
  height: number;
}

/** Metres per second that people on foot, and on bicycles, seldom keep up. */
const RUNNING = 4;
const CYCLING = 8;

/** From the size as seen, which may be only a part, and a high quantile of the speed. */
export function classOf({ length, width, height }: Size, speed: number): ObjectClass {
  if (height > 2.7 && Math.max(length, width) > 2) return length > 9.5 ? 'bus' : 'truck';
  if (length > 6.5 && height > 2) return 'truck';
  // Seen from behind, a vehicle shows no length, but it is wider than a person and their stride, or faster.
  if (width > 1.25 && (length > 2 || speed > (width > 1.55 ? 2.5 : 1.2 * RUNNING)))
    return height > 1.85 ? 'van' : 'car';
  if (length > 2.7) return height > 1.85 ? 'van' : 'car';
  if (length < 1.35 && speed < RUNNING) return height > 0.9 ? 'pedestrian' : 'other';
  if (speed < 2) return height > 1.3 ? 'pedestrian' : 'other';
  return speed > CYCLING || length > 2 ? 'motorcycle' : 'cyclist';
}

/** What a class's members measure, as a rule. */
export const USUAL_SIZE: Record<ObjectClass, Size> = {
  car: { length: 4.3, width: 1.8, height: 1.5 },
  van: { length: 4.7, width: 1.9, height: 2 },
  truck: { length: 7, width: 2.4, height: 3.2 },
  bus: { length: 11, width: 2.55, height: 3.2 },
  motorcycle: { length: 2, width: 0.8, height: 1.5 },
  cyclist: { length: 1.75, width: 0.7, height: 1.7 },
  pedestrian: { length: 0.75, width: 0.65, height: 1.7 },
  other: { length: 0.5, width: 0.5, height: 0.8 },
};

export function isVehicle(name: ObjectClass): boolean {
  return USUAL_SIZE[name].length > 3;
}

/** Whatever measures more than this is two objects, or one and its surroundings. */
export const LARGEST_SIZE: Record<ObjectClass, Pick<Size, 'length' | 'width'>> = {
  car: { length: 5.5, width: 2.2 },
  van: { length: 7, width: 2.4 },
  truck: { length: 18, width: 3 },
  bus: { length: 19, width: 3 },
  motorcycle: { length: 2.7, width: 1.2 },
  cyclist: { length: 2.2, width: 1.1 },
  pedestrian: { length: 1.3, width: 1.3 },
  other: { length: 2.7, width: 2 },
};

/** Fills in from the class what the sensors cannot have seen whole, and cuts off what cannot belong to it. */
export function completeSize(name: ObjectClass, seen: Size): Size {
  const usual = USUAL_SIZE[name];
  const complete = (key: 'length' | 'width'): number =>
    Math.min(
      LARGEST_SIZE[name][key],
      seen[key] < 0.75 * usual[key] ? usual[key] : Math.max(seen[key], (seen[key] + usual[key]) / 2),
    );
  return { length: complete('length'), width: complete('width'), height: Math.max(seen.height, 0.9 * usual.height) };
}

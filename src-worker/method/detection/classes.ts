import { CLASS_FACTS, type ObjectClass, type Size } from '../../../src-shared/model/classes';

const RUNNING = CLASS_FACTS.pedestrian.topSpeed;
const CYCLING = CLASS_FACTS.cyclist.topSpeed;

/** From the size as seen, which may be only a part, and the speed that it keeps while it goes. */
export function classOf({ length, width, height }: Size, speed: number): ObjectClass {
  // A tram counts as a bus. A truck of a bus's length is higher.
  if (height > 2.7 && Math.max(length, width) > 2)
    return length > CLASS_FACTS.truck.largest.length || (length > 9.5 && height < 3.5) ? 'bus' : 'truck';
  if (length > CLASS_FACTS.van.largest.length && height > 2) return 'truck';
  // Seen from behind, a vehicle shows no length, but it is wider than a person and their stride, or faster.
  if (width > 1.25 && (length > 2 || speed > (width > 1.55 ? 2.5 : 1.2 * RUNNING)))
    return height > 1.85 ? 'van' : 'car';
  if (length > 2.7) return height > 1.85 ? 'van' : 'car';
  if (length < 1.35 && speed < RUNNING) return height > 0.9 ? 'pedestrian' : 'other';
  if (speed < 2) return height > 1.3 ? 'pedestrian' : 'other';
  return speed > CYCLING || length > 2 ? 'motorcycle' : 'cyclist';
}

export function isVehicle(name: ObjectClass): boolean {
  return CLASS_FACTS[name].usual.length > 3;
}

/** Whether it has at most the length of a person or a rider. */
export function isSmall({ length }: Pick<Size, 'length'>): boolean {
  return length <= CLASS_FACTS.motorcycle.largest.length;
}

export function isLarge(name: ObjectClass): boolean {
  return CLASS_FACTS[name].usual.height > 3;
}

/** Fills in from the class what the sensors cannot have seen whole, and cuts off what cannot belong to it. */
export function completeSize(name: ObjectClass, seen: Size): Size {
  const usual = CLASS_FACTS[name].usual;
  const complete = (key: 'length' | 'width'): number =>
    Math.min(
      CLASS_FACTS[name].largest[key],
      seen[key] < 0.75 * usual[key] ? usual[key] : Math.max(seen[key], (seen[key] + usual[key]) / 2),
    );
  return { length: complete('length'), width: complete('width'), height: Math.max(seen.height, 0.9 * usual.height) };
}

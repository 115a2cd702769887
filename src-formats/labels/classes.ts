import { CLASS_FACTS } from '../../src-shared/model/classes';

const KNOWN = new Map(
  Object.entries(CLASS_FACTS).flatMap(([ours, { synonyms }]) =>
    [ours, ...synonyms].map((name) => [name, ours] as const),
  ),
);

/** Our name for another tool's class. One that we have no name for stays as it is written. */
export function classOf(name: string): string {
  const key = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s._-]/g, '');
  return KNOWN.get(key) ?? (key.startsWith('humanpedestrian') ? 'pedestrian' : name.trim());
}

/** What nuScenes, DAIR-V2X and SUSTechPOINTS label beside road users. The last spells its safety triangle so. */
export function isStreetFurniture(name: string): boolean {
  return /^(movable|static)_object|^(traffic|road)?_?(cone|barrel|barrier)$|^(firehydrant|trashcan|safe?tytriangle)$/i.test(
    name,
  );
}

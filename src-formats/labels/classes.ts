import type { CLASSES } from '../../src-shared/model/labels';

/** What KITTI, nuScenes, DAIR-V2X, TUMTraf and SUSTechPOINTS call each class, in lower case without separators. */
const SYNONYMS: Record<(typeof CLASSES)[number], string[]> = {
  car: ['vehiclecar', 'egocar', 'policecar', 'vehicleemergencypolice'],
  van: ['vehicleemergencyambulance'],
  truck: ['trunk', 'trailer', 'constructionvehicle', 'vehicletruck', 'vehicletrailer', 'vehicleconstruction'],
  bus: ['vehiclebusrigid', 'vehiclebusbendy'],
  motorcycle: ['motorcyclist', 'motorcyclerider', 'motorcylerider', 'scooterrider', 'vehiclemotorcycle'],
  cyclist: ['bicycle', 'bicyclerider', 'rider', 'tricyclist', 'vehiclebicycle'],
  pedestrian: ['person', 'personsitting', 'child'],
  other: ['misc', 'unknown', 'unknownmovable', ''],
};

const KNOWN = new Map(
  Object.entries(SYNONYMS).flatMap(([ours, theirs]) => [ours, ...theirs].map((name) => [name, ours] as const)),
);

/** Our name for another tool's class. One that we have no name for stays as it is written. */
export function classOf(name: string): string {
  const key = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s._-]/g, '');
  return KNOWN.get(key) ?? (key.startsWith('humanpedestrian') ? 'pedestrian' : name.trim());
}

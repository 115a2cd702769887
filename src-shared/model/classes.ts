import type { CLASSES } from './labels';

export type ObjectClass = (typeof CLASSES)[number];

/** Metres. */
export interface Size {
  length: number;
  width: number;
  height: number;
}

export interface ClassFacts {
  /** What its members measure, as a rule. It stands in for what the sensors did not see. */
  usual: Size;
  /** The method takes anything larger for two objects, or for one and its surroundings. */
  largest: Pick<Size, 'length' | 'width'>;
  /** The least and the most that a label can measure before the checker flags it. It holds the two sizes above. */
  plausible?: Record<keyof Size, [least: number, most: number]>;
  /** Metres per second that its members seldom keep up, where that tells them from the next class. */
  topSpeed?: number;
  /** What KITTI, nuScenes, DAIR-V2X, TUMTraf and SUSTechPOINTS call it, in lower case without separators. */
  synonyms: string[];
}

/** All that is known of each class, from small to large. */
export const CLASS_FACTS = {
  pedestrian: {
    usual: { length: 0.75, width: 0.65, height: 1.7 },
    largest: { length: 1.3, width: 1.3 },
    plausible: { length: [0.2, 1.3], width: [0.2, 1.3], height: [0.8, 2.3] },
    topSpeed: 4,
    synonyms: ['person', 'personsitting', 'child', 'roadworker'],
  },
  cyclist: {
    usual: { length: 1.75, width: 0.7, height: 1.7 },
    largest: { length: 2.2, width: 1.1 },
    plausible: { length: [1, 2.6], width: [0.3, 1.2], height: [1, 2.3] },
    topSpeed: 8,
    synonyms: ['bicycle', 'bicyclerider', 'rider', 'tricyclist', 'freighttricycle', 'vehiclebicycle'],
  },
  motorcycle: {
    usual: { length: 2, width: 0.8, height: 1.5 },
    largest: { length: 2.7, width: 1.2 },
    plausible: { length: [1.3, 3], width: [0.4, 1.4], height: [0.9, 2.2] },
    synonyms: [
      'motorcyclist',
      'motorcyclerider',
      'motorcylerider',
      'scooterrider',
      'scooter',
      'motor',
      'trimotorcycle',
      'vehiclemotorcycle',
    ],
  },
  car: {
    usual: { length: 4.3, width: 1.8, height: 1.5 },
    largest: { length: 5.5, width: 2.2 },
    plausible: { length: [2.4, 5.8], width: [1.3, 2.4], height: [1, 2.2] },
    synonyms: ['vehiclecar', 'egocar', 'policecar', 'tourcar', 'vehicleemergencypolice'],
  },
  van: {
    usual: { length: 4.7, width: 1.9, height: 2 },
    largest: { length: 7, width: 2.4 },
    plausible: { length: [3.6, 7.5], width: [1.5, 2.6], height: [1.5, 3.2] },
    synonyms: ['vehicleemergencyambulance'],
  },
  truck: {
    usual: { length: 7, width: 2.4, height: 3.2 },
    largest: { length: 20, width: 3 },
    plausible: { length: [4.5, 22], width: [1.7, 3.3], height: [1.8, 4.6] },
    synonyms: [
      'trunk',
      'trailer',
      'constructionvehicle',
      'concretetruck',
      'longvehicle',
      'vehicletruck',
      'vehicletrailer',
      'vehicleconstruction',
    ],
  },
  bus: {
    usual: { length: 11, width: 2.55, height: 3.2 },
    largest: { length: 45, width: 3 },
    plausible: { length: [6, 45], width: [2, 3.3], height: [2.3, 4.6] },
    synonyms: ['vehiclebusrigid', 'vehiclebusbendy'],
  },
  other: {
    usual: { length: 0.5, width: 0.5, height: 0.8 },
    largest: { length: 2.7, width: 2 },
    synonyms: ['misc', 'unknown', 'unknownmovable', ''],
  },
} satisfies Record<ObjectClass, ClassFacts>;

/** Undefined for a class of the user's. */
export function factsOf(name: string): ClassFacts | undefined {
  return Object.hasOwn(CLASS_FACTS, name) ? CLASS_FACTS[name as ObjectClass] : undefined;
}

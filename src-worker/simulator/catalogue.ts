import type { Body, FurnitureKind, Lidar, RoadUser, Scenery } from './scenario';

type Model = Required<Pick<RoadUser, 'class' | 'body' | 'size'>>;
type Furniture = Pick<Scenery, 'kind' | 'length' | 'width' | 'height'>;

// prettier-ignore
const MODELS: Record<Body, [Model['class'], ...Model['size']]> = {
  saloon: ['car', 4.7, 1.88, 1.46], hatchback: ['car', 4.05, 1.8, 1.5], suv: ['car', 4.65, 1.95, 1.72],
  'pick-up': ['car', 5.4, 2, 1.85], 'car-and-trailer': ['car', 8.4, 1.95, 1.72], 'panel-van': ['van', 5.4, 2.05, 2.25],
  'box-truck': ['truck', 8, 2.5, 3.4], flatbed: ['truck', 7, 2.4, 2.7], articulated: ['truck', 16.5, 2.55, 3.9],
  'city-bus': ['bus', 12, 2.55, 3.15], tram: ['bus', 30, 2.4, 3.4],
  person: ['pedestrian', 0.65, 0.62, 1.72], rider: ['cyclist', 1.8, 0.65, 1.75],
};

// prettier-ignore
const FURNITURE: Record<FurnitureKind, Model['size']> = {
  'lamp-post': [0.24, 0.24, 7], sign: [0.6, 0.12, 2.5], bollard: [0.2, 0.2, 0.95], cone: [0.4, 0.4, 0.7],
  bin: [0.72, 0.6, 1.08], 'litter-bin': [0.48, 0.48, 1.05], 'ticket-machine': [0.45, 0.38, 1.7], cabinet: [1.1, 0.45, 1.4],
  bench: [1.8, 0.6, 0.85], skip: [3.7, 1.75, 1.3], container: [5.5, 2.3, 2.4], shelter: [4.2, 1.5, 2.5],
  barrier: [3.5, 0.55, 0.95], fence: [6, 0.12, 1.5], wall: [5, 0.45, 1.6], bush: [0.9, 0.85, 1.55],
  'trimmed-hedge': [4.5, 1.2, 1.4], 'ragged-hedge': [5, 1.6, 1.7], 'young-tree': [1.3, 1.3, 3.2], 'street-tree': [0.4, 0.4, 10],
};

/** A road user of this body, with its class and usual size. It lacks an id and a place. */
export function model(body: Body): Model {
  const [name, ...size] = MODELS[body];
  return { class: name, body, size };
}

/** Scenery of this kind, at its usual size. It lacks a place. */
export function furniture(kind: FurnitureKind): Furniture {
  const [length, width, height] = FURNITURE[kind];
  return { kind, length, width, height };
}

/** Common sensors, named by their beams and scans per second. */
// prettier-ignore
export const LIDARS = {
  '16@10': { beams: 16, rate: 10, columns: 1800, elevation: { lowest: -15, highest: 15 }, range: 80, noise: 0.03 },
  '32@2': { beams: 32, rate: 2, columns: 1080, elevation: { lowest: -30.7, highest: 10.7 }, range: 70, noise: 0.025 },
  '40@5': { beams: 40, rate: 5, columns: 1800, elevation: { lowest: -25, densest: -2, highest: 15 }, range: 80, noise: 0.02 },
  '64@10': { beams: 64, rate: 10, columns: 1200, elevation: { lowest: -24.8, highest: 2 }, range: 80, noise: 0.02 },
} satisfies Record<string, Lidar>;

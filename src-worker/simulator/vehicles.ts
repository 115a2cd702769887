import type { Vector3 } from '../../src-shared/geometry/pose';
import { about, across, paired, wheels, WHOLE, type Part, type Span } from './parts';
import type { VehicleBody } from './scenario';

/** A rigid stretch of a vehicle, which follows the path by itself. Its parts are in shares of the stretch. */
export interface Section {
  x: Span;
  parts: Part[];
  /** Its share of the vehicle's height. */
  height?: number;
}

/** The share of rays that a window lets through. */
const GLASS = 0.7;

/** Windows from `sill` up, with pillars, a roof and seats. `foot` and `roof` are their extent below and above. */
// prettier-ignore
function cabin(foot: Span, roof: Span, sill: number, height = 1): Part[] {
  const z: Span = [sill, height - 0.05];
  const pillar = (below: number, above: number, share: number): Part[] =>
    paired({ x: about(below, share), y: [0.39, 0.44], z, top: { x: about(above, share), y: [0.31, 0.36] } });
  const middle = (roof[0] + roof[1]) / 2;
  return [
    { x: foot, y: across(0.88), z, top: { x: roof, y: across(0.72) }, clarity: GLASS },
    { x: roof, y: across(0.72), z: [z[1], height], top: { x: [roof[0] + 0.04, roof[1] - 0.05], y: across(0.56) } },
    ...pillar(foot[0] + 0.04, roof[0] + 0.02, 0.06), ...pillar(middle, middle, 0.025), ...pillar(foot[1] - 0.015, roof[1], 0.025),
    ...paired({ x: about(middle, 0.05), y: [0.1, 0.28], z: [sill, height - 0.12] }),
  ];
}

/** The body up to the windows. The bonnet falls away in front of `screen`, and the tail reaches back to `tail`. */
// prettier-ignore
function shell(floor: number, sill: number, screen: number, tail = -0.48): Part[] {
  const waist = 0.72 * sill;
  return [
    { x: WHOLE, y: across(0.95), z: [floor, waist], round: 'xy', radius: 1.22 },
    { x: [-0.49, 0.48], y: across(0.95), z: [waist, sill], top: { x: [tail, screen + 0.05], y: across(0.89) }, round: 'xy', radius: 1.25 },
    ...wheels([-0.29, 0.31], 0.072, 0.42, 'xz'),
    ...paired({ x: about(screen - 0.07, 0.025), y: [0.43, 0.5], z: [sill, sill + 0.08] }),
  ];
}

/** A truck's cab, from `back` to the front. */
// prettier-ignore
function cab(back: number, height: number): Part[] {
  const [y, lean] = [across(0.92), 0.12 * (0.5 - back)];
  return [
    { x: [back, 0.5], y, z: [0.11, 0.6 * height], round: 'xy', radius: 1.33 },
    { x: [back, 0.495], y, z: [0.6 * height, 0.88 * height], top: { x: [back, 0.5 - lean] }, clarity: GLASS },
    { x: [back, back + 3 * lean], y, z: [0.6 * height, 0.88 * height] },
    { x: [back, 0.5 - lean], y, z: [0.88 * height, height], top: { x: [back, 0.5 - 3 * lean], y: across(0.8) } },
  ];
}

/** A bus, or a section of a tram. */
// prettier-ignore
const coach = (floor: number): Part[] => [
  { x: WHOLE, y: WHOLE, z: [floor, 0.42], round: 'xy', radius: 1.36 },
  { x: across(0.99), y: across(0.98), z: [0.42, 0.76], clarity: GLASS / 2 },
  { x: across(0.99), y: across(0.98), z: [0.76, 0.92], top: { x: across(0.96), y: across(0.88) } },
  { x: [-0.25, 0.1], y: across(0.7), z: [0.92, 1] },
  ...[-0.47, -0.24, 0, 0.24].flatMap((at) => paired({ x: about(at, 0.02), y: [0.45, 0.5], z: [0.42, 0.76] })),
];

const SUV = [...shell(0.15, 0.62, 0.24), ...cabin([-0.48, 0.24], [-0.42, 0.09], 0.62)];
const CHASSIS: Part[] = [
  { x: [-0.48, 0.3], y: across(0.45), z: [0.16, 0.32] },
  ...wheels([-0.26, 0.35], 0.06, 0.3, 'xz'),
];

const rigid = (...parts: Part[]): Section[] => [{ x: WHOLE, parts }];

// prettier-ignore
const SECTIONS: Record<VehicleBody, Section[]> = {
  saloon: rigid(...shell(0.13, 0.66, 0.24, -0.46), ...cabin([-0.39, 0.24], [-0.22, 0.06], 0.66)),
  hatchback: rigid(...shell(0.12, 0.63, 0.28), ...cabin([-0.48, 0.28], [-0.36, 0.07], 0.63)),
  suv: rigid(...SUV),
  'pick-up': rigid(
    ...shell(0.19, 0.5, 0.36), ...cabin([-0.14, 0.25], [-0.12, 0.12], 0.67),
    { x: [-0.15, 0.48], y: across(0.92), z: [0.45, 0.67], top: { x: [-0.15, 0.42] }, round: 'xy', radius: 1.33 },
    { x: [-0.49, -0.47], y: across(0.9), z: [0.5, 0.7] }, ...paired({ x: [-0.49, -0.15], y: [0.4, 0.46], z: [0.5, 0.7] }),
  ),
  'panel-van': rigid(
    ...shell(0.11, 0.55, 0.35, -0.49),
    { x: [-0.49, 0.13], y: across(0.92), z: [0.5, 1], top: { y: across(0.8) } },
    { x: [0.13, 0.37], y: across(0.89), z: [0.55, 0.84], top: { x: [0.13, 0.24], y: across(0.82) }, clarity: GLASS },
    { x: [0.13, 0.24], y: across(0.82), z: [0.84, 1], top: { x: [0.13, 0.15], y: across(0.78) } },
  ),
  'box-truck': rigid(...cab(0.27, 0.76), ...CHASSIS, { x: [-0.5, 0.25], y: WHOLE, z: [0.31, 1] }),
  flatbed: rigid(
    ...cab(0.25, 1), ...CHASSIS,
    { x: [-0.5, 0.22], y: WHOLE, z: [0.35, 0.53] }, { x: [0.2, 0.22], y: across(0.94), z: [0.53, 0.92], clarity: 0.4 },
    { x: [-0.15, 0.1], y: [-0.35, 0.25], z: [0.53, 0.75] },
  ),
  articulated: [
    { x: [0.14, 0.5], parts: [...cab(0.12, 0.92), { x: [-0.5, 0.2], y: across(0.85), z: [0.1, 0.27] }, ...wheels([-0.33, 0.28], 0.085, 0.26, 'xz')] },
    { x: [-0.5, 0.33], parts: [
      { x: WHOLE, y: WHOLE, z: [0.3, 1] }, { x: [-0.5, -0.49], y: across(0.94), z: [0.11, 0.16] },
      ...paired({ x: [-0.05, 0.2], y: [0.46, 0.49], z: [0.14, 0.2] }), ...wheels([-0.33, -0.23, -0.13], 0.039, 0.26, 'xz'),
    ] },
  ],
  'car-and-trailer': [
    { x: [-0.05, 0.5], parts: SUV },
    { x: [-0.5, -0.05], height: 0.7, parts: [
      { x: [-0.5, 0.2], y: across(0.76), z: [0.4, 1] }, { x: [0.2, 0.5], y: across(0.08), z: [0.35, 0.43] }, ...wheels([-0.17], 0.08, 0.5, 'xz'),
    ] },
  ],
  'city-bus': rigid(...coach(0.1), ...wheels([-0.22, 0.28], 0.042, 0.31, 'xz')),
  tram: [-1, 0, 1].map((i) => ({ x: about(0.336 * i, 0.328), parts: coach(0.05) })),
};

/** Each section's parts, its size, and how far its middle lies ahead of the vehicle's. */
export function sectionsOf(
  body: VehicleBody,
  [length, width, height]: Vector3,
): { parts: Part[]; size: Vector3; ahead: number }[] {
  return SECTIONS[body].map(({ x: [from, to], parts, height: share = 1 }) => ({
    parts,
    size: [(to - from) * length, width, share * height],
    ahead: ((from + to) / 2) * length,
  }));
}

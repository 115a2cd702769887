import type { RoadUser, Scenario, Scenery } from '../../src-worker/simulator';

/** Houses, hedges and trees along both sides of a street that follows the x axis. */
export function streetSides(from: number, to: number): Scenery[] {
  return Array.from({ length: Math.ceil((to - from) / 24) }, (_, i) => from + 24 * i).flatMap((x, i): Scenery[] => {
    const side = i % 2 ? 1 : -1;
    return [
      { kind: 'solid', x, y: side * (14 + (i % 3)), length: 17, width: 9, height: 7, yaw: 0 },
      { kind: 'solid', x: x + 5, y: -side * (17 + (i % 2)), length: 13, width: 9, height: 6, yaw: 0 },
      { kind: 'hedge', x, y: -side * 9, length: 16, width: 0.9, height: 1.4, yaw: 0 },
      { kind: 'tree', x: x + 11, y: side * 8, length: 4, width: 4, height: 7, yaw: 0 },
      { kind: 'solid', x: x + 3, y: side * 7, length: 0.2, width: 0.2, height: 5, yaw: 0 },
    ];
  });
}

/** Along the x axis, at a constant speed whose sign is the direction. */
export function driving(id: string, from: number, lane: number, speed: number): RoadUser {
  const path: [number, number][] = [
    [from, lane],
    [from + Math.sign(speed) * 1e5, lane],
  ];
  return { id, class: 'car', place: { path, speed: Math.abs(speed) } };
}

export function parkedRow(from: number, to: number, spacing: number): RoadUser[] {
  return Array.from({ length: Math.floor((to - from) / spacing) }, (_, i) => ({
    id: `parked-${i}`,
    class: i % 5 === 3 ? 'van' : 'car',
    place: { x: from + spacing * i, y: i % 3 ? -4.6 : 4.6, yaw: i % 3 ? 0 : Math.PI },
  }));
}

/** A drive between parked cars, hedges and houses, in which nothing else moves. */
export function parkedStreet(duration = 8): Scenario {
  const ego: RoadUser = {
    id: 'ego',
    class: 'car',
    place: {
      path: [
        [0, -1.5],
        [500, -1.5],
      ],
      speed: 8,
    },
  };
  return {
    name: 'parked',
    duration,
    scenery: streetSides(-40, 130),
    roadUsers: [ego, ...parkedRow(-15, 85, 5.8)],
    agents: [{ id: 'ego' }],
    regionRange: 25,
  };
}

/** The experiment of Ye et al., section V-C: a car that accelerates, cruises and brakes. */
export function acceleratingCar(): Scenario {
  const speed: [number, number][] = [
    [0, 2],
    [1, 2],
    [5, 12],
    [6, 12],
    [10, 2],
  ];
  return {
    name: 'accelerating',
    duration: 11,
    scenery: streetSides(-60, 60),
    roadUsers: [
      {
        id: 'car',
        class: 'car',
        place: {
          path: [
            [-36, -2],
            [200, -2],
          ],
          speed,
        },
      },
    ],
    agents: [{ id: 'roadside', mast: { x: 0, y: 6, yaw: 0, height: 4 } }],
    regionRange: 60,
  };
}

/** Traffic crosses open country, beyond where the coarse sensor's beams reach the ground: its lanes are never seen empty. */
export function openRoad(): Scenario {
  const crossing = (i: number): RoadUser => {
    const [way, x] = i % 2 ? [1, 38] : [-1, 42];
    const from = -way * (25 + 22 * i);
    // prettier-ignore
    return { id: `car-${i}`, class: i === 2 ? 'van' : 'car', place: { path: [[x, from], [x, way * 300]], speed: 13 + i } };
  };
  const lidar = { beams: 32, elevation: { lowest: -25, densest: -1, highest: 10 }, range: 60 };
  return {
    name: 'open',
    duration: 10,
    roadUsers: [{ id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } }, ...[0, 1, 2, 3, 4].map(crossing)],
    agents: [{ id: 'ego', lidar }],
    ground: {
      alongX: [
        [43, 0],
        [60, -3],
      ],
    },
    regionRange: 55,
  };
}

/** A car at 100 km/h between guard rails: it passes a lorry, is overtaken, follows another, and meets fast traffic. */
export function motorway(): Scenario {
  const rail = (y: number): Scenery => ({ kind: 'solid', x: 100, y, length: 600, width: 0.3, height: 0.8, yaw: 0 });
  return {
    name: 'motorway',
    duration: 8,
    scenery: [rail(-6.5), rail(6.5), rail(17)],
    roadUsers: [
      driving('ego', 0, 0, 28),
      driving('ahead', 30, 0, 28),
      { ...driving('lorry', 18, -3.7, 23), class: 'truck' },
      driving('overtaking', -30, 3.7, 37),
      ...[0, 1, 2, 3].map((i) => driving(`oncoming-${i}`, 70 + 110 * i, 9.5 + 3.7 * (i % 2), -30 - 3 * i)),
    ],
    agents: [{ id: 'ego' }],
  };
}

/** Two lanes of a queue that wait, set off one by one and pass a recording car, a bus and a group on foot among them. */
export function denseQueue(): Scenario {
  const queued = (lane: number, place: number): RoadUser => {
    const setsOff = 2 + 0.9 * place + 0.4 * lane;
    const isBus = lane === 1 && place === 4;
    const x = 10 - 6.8 * place - (lane === 1 && place >= 4 ? 4 : 0);
    return {
      id: `${lane}-${place}`,
      class: isBus ? 'bus' : 'car',
      place: {
        path: [
          [x, -1.6 - 3.1 * lane],
          [300, -1.6 - 3.1 * lane],
        ],
        speed: [
          [setsOff, 0],
          [setsOff + 5, 8],
        ],
      },
    };
  };
  const walking = (i: number): RoadUser => ({
    id: `walker-${i}`,
    class: 'pedestrian',
    place: {
      path: [
        [18 + 1.3 * i, 5 + 0.9 * (i % 2)],
        [-100, 5 + 0.9 * (i % 2)],
      ],
      speed: 1.3,
    },
  });
  return {
    name: 'queue',
    duration: 14,
    scenery: streetSides(-60, 100),
    roadUsers: [
      ...[0, 1, 2, 3, 4].flatMap((place) => [queued(0, place), queued(1, place)]),
      ...[0, 1, 2, 3].map(walking),
    ],
    agents: [{ id: '0-2' }, { id: 'roadside', mast: { x: 14, y: 7.5, yaw: 0, height: 5 }, phase: 0.03 }],
    regionRange: 35,
  };
}

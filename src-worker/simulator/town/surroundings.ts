import { fromLocal, type PlanarPose } from '../../../src-shared/geometry/planar';
import type { FurnitureKind } from '../scenario';
import { END, SIDE_STREET, SIDES, type Site } from './site';
import { CARS } from './traffic';

const BOUNDARIES: FurnitureKind[] = ['trimmed-hedge', 'ragged-hedge', 'fence', 'wall'];
// prettier-ignore
const AT_THE_KERB: FurnitureKind[] = [
  'lamp-post', 'lamp-post', 'sign', 'sign', 'bollard', 'bin', 'litter-bin', 'ticket-machine', 'young-tree', 'street-tree', 'barrier',
];
const AT_THE_BACK: FurnitureKind[] = ['bin', 'bin', 'cabinet', 'cabinet', 'bench', 'bush', 'bush', 'sign', 'shelter'];
// prettier-ignore
const IN_THE_OPEN: FurnitureKind[] = [
  'bush', 'bush', 'bush', 'young-tree', 'young-tree', 'street-tree', 'trimmed-hedge', 'ragged-hedge', 'bench', 'cabinet', 'container', 'skip',
];

/** A plot beside the main street, from x = `west` to `east`, on the side where y has the sign of `side`. */
interface Plot {
  west: number;
  east: number;
  side: number;
}

function house(site: Site, { west, east, side }: Plot, setback: number): void {
  const [x, y] = [(west + east) / 2, side * (site.street.frontage + setback + 5)];
  const length = east - west - site.random.between(0.2, 3);
  site.build({ kind: 'solid', x, y, yaw: 0, length, width: 10, height: site.random.between(3.5, 14) });
}

/** A hedge, fence or wall in stretches, with gateways between them. */
function boundary(site: Site, { west, east, side }: Plot): void {
  const { random, street } = site;
  const kind = random.pick(BOUNDARIES);
  for (let x = west; x < east - 3;) {
    const length = Math.min(east - x, random.between(3, 10));
    site.furnish(kind, { x: x + length / 2, y: side * (street.frontage + 0.9), yaw: 0 }, { length });
    x += length + random.between(1, 3.5);
  }
}

function garden(site: Site, plot: Plot): void {
  const { random, street } = site;
  const depth = random.between(5, 16);
  house(site, plot, depth);
  if (random.uniform() < 0.65) boundary(site, plot);
  const anywhere = (): PlanarPose => ({
    x: random.between(plot.west + 1, plot.east - 1),
    y: plot.side * (street.frontage + random.between(1, depth)),
    yaw: random.pick([0, Math.PI / 2, random.between(0, 6)]),
  });
  const [length, width, height] = [random.between(3, 5.5), random.between(1.6, 2.6), random.between(1.2, 2.2)];
  site.furnish('bush', anywhere(), { length, width, height });
  site.admit(site.draw(CARS), anywhere());
  for (let i = 0; i < depth * 0.6; i++) site.furnish(random.pick(IN_THE_OPEN), anywhere());
}

/** Two rows of bays, square or slanted, with an aisle between them. */
function carPark(site: Site, plot: Plot): void {
  const { random, street } = site;
  const slant = random.pick([0, 0, 0.5, -0.7]);
  house(site, plot, 20);
  if (random.uniform() < 0.4) boundary(site, plot);
  for (const row of [4.8, 16])
    for (let x = plot.west + 2; x < plot.east - 2; x += 2.65 / Math.cos(slant)) {
      const y = plot.side * (street.frontage + row + random.between(-0.3, 0.3));
      const yaw = (random.pick(SIDES) * Math.PI) / 2 + slant + 0.03 * random.normal();
      if (random.uniform() < 0.7) site.admit(site.draw([...CARS, 'panel-van']), { x, y, yaw });
    }
}

/** Houses, gardens and one car park along both sides. */
export function addPlots(site: Site): void {
  const { random, street } = site;
  const parking = { x: random.between(-25, -5), side: random.pick(SIDES) };
  for (const side of SIDES)
    for (const away of SIDES)
      for (let near = SIDE_STREET + 2.5; away * street.crossing + near < END;) {
        const far = near + random.between(14, 28);
        const [west, east] = [near, far].map((at) => street.crossing + away * at).sort((a, b) => a - b);
        const plot = { west, east, side };
        if (side === parking.side && west <= parking.x && parking.x < east) carPark(site, plot);
        else if (random.uniform() < 0.35) house(site, plot, 0);
        else garden(site, plot);
        near = far;
      }
}

/** Furniture along both edges of the pavements. Bollards and bins often come in rows. */
export function addFurniture(site: Site): void {
  const { random, street } = site;
  for (const side of SIDES)
    for (const kinds of [AT_THE_KERB, AT_THE_BACK])
      for (let x = -END; x < END; x += random.between(2, 10)) {
        const kind = random.pick(kinds);
        const offset = kinds === AT_THE_KERB ? street.kerb + 0.7 : street.frontage - (kind === 'shelter' ? 1.1 : 0.6);
        const turned = kind === 'sign' || kind === 'bin' ? random.pick([0, Math.PI / 2]) + 0.2 * random.normal() : 0;
        const count = kind === 'bollard' || kind === 'bin' ? random.pick([1, 1, 2, 3, 4]) : 1;
        for (let i = 0; i < count; i++, x += kind === 'bin' ? 0.95 : 1.5)
          if (Math.abs(x - street.crossing) > SIDE_STREET + 1)
            site.furnish(kind, { x, y: side * offset, yaw: (side > 0 ? 0 : Math.PI) + turned });
      }
}

/** People who walk alone or abreast, some with a halt on the way, and a few who cross the street. */
// prettier-ignore
export function addWalkers(site: Site): void {
  const { random, duration, street: { kerb, frontage, crossing } } = site;
  for (let i = 0; i < 14; i++) {
    const [side, direction, pace] = [random.pick(SIDES), random.pick(SIDES), random.between(0.9, 1.7)];
    const [halt, resume] = [random.between(-0.3, 0.5) * duration, random.between(0.6, 1.1) * duration];
    const pause: [number, number][] = [[halt, pace], [halt + 0.8, 0], [resume, 0], [resume + 0.8, pace]];
    const [count, crosses] = [random.pick([1, 1, 1, 2, 2, 3]), i < 4];
    const speed = random.uniform() < 0.35 ? pause : pace;
    const start = crosses
      ? { x: crossing + direction * (SIDE_STREET + 0.5), y: side * (kerb + random.between(0.5, 3)), yaw: (-side * Math.PI) / 2 }
      : { x: random.between(-45, 45), y: side * ((kerb + frontage) / 2 + random.between(-0.4, 0.4)), yaw: direction > 0 ? 0 : Math.PI };
    for (let place = 0; place < count; place++) {
      const [ahead, y] = [random.between(-0.2, 0.2), 0.8 * (place - (count - 1) / 2)];
      const [from, to] = [0, 1].map((step) => fromLocal(start, { x: ahead + step, y }));
      site.admit(site.draw(['person']), { path: [[from.x, from.y], [to.x, to.y]], speed });
    }
  }
}

/** People who stand all the time: alone, in a ring, or close beside a pole, a wall or other scenery. */
export function addBystanders(site: Site): void {
  const { random, street } = site;
  const stand = (place: PlanarPose): boolean => site.admit(site.draw(['person']), place);
  for (let i = 0; i < 14; i++) {
    const [x, y] = [random.between(-35, 40), random.pick(SIDES) * random.between(street.kerb + 0.6, street.frontage)];
    const [count, turn] = [random.pick([1, 1, 1, 2, 2, 3, 4]), random.between(0, 2 * Math.PI)];
    for (let place = 0; place < count; place++) {
      const yaw = turn + (2 * Math.PI * place) / count;
      stand({ ...fromLocal({ x, y, yaw }, { x: -0.4 - 0.13 * count, y: 0 }), yaw });
    }
  }
  const near = site.scenery.filter(
    ({ x, y, width }) => Math.abs(x) < 45 && Math.abs(y) - width / 2 < street.frontage + 1,
  );
  for (let i = 0; i < 22; i++) {
    const item = random.pick(near);
    const y = random.pick(SIDES) * (item.width / 2 + random.between(0.5, 0.8));
    const place = fromLocal(item, { x: random.between(-0.5, 0.5) * item.length, y });
    if (Math.abs(place.y) > street.kerb) stand({ ...place, yaw: random.between(0, 2 * Math.PI) });
  }
}

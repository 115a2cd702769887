/** Solids and the ground as flat faces, each anticlockwise as seen from outside. */
import type { Vector3 } from '../../src-shared/geometry/pose';
import { heightAt } from './ground';
import type { Solid } from './parts';
import type { Ground, Profile } from './scenario';

interface Mesh {
  corners: Vector3[];
  faces: number[][];
}

/** Rings about the z axis, each a height and a radius. With four sides, they make a cuboid. */
function turned(sides: number, rings: number[][]): Mesh {
  const around = [...Array(sides).keys()];
  const corners = rings.flatMap(([z, radius]) =>
    around.map((i): Vector3 => {
      const [angle, reach] = [(2 * Math.PI * (i + 0.5)) / sides, radius / Math.cos(Math.PI / sides)];
      return [reach * Math.cos(angle), reach * Math.sin(angle), z];
    }),
  );
  const walls = rings
    .slice(1)
    .flatMap((_, ring) =>
      around.map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i].map((k) => ring * sides + k)),
    );
  return { corners, faces: [...walls, [...around].reverse(), around.map((i) => (rings.length - 1) * sides + i)] };
}

// prettier-ignore
const [CUBOID, POST, BALL] = [
  turned(4, [[-1, 1], [1, 1]]), turned(10, [[-1, 1], [1, 1]]), turned(8, [[-1, 0.4], [-0.45, 0.95], [0.45, 0.95], [1, 0.4]]),
];
const WHEEL: Mesh = { ...POST, corners: POST.corners.map(([x, y, z]) => [x, -z, y]) };

/** In the solid's own frame. */
export function meshOf({ round, radius, reach, cuts }: Solid): Mesh {
  const { corners, faces } = !round || radius > 1.15 ? CUBOID : { xy: POST, xz: WHEEL, xyz: BALL }[round];
  const placed = corners.map((corner): Vector3 => {
    const kept = [...corner];
    for (const [x, y, z, limit] of cuts) {
      const [axis, side] = [x ? 0 : 1, x || y];
      kept[axis] = side * Math.min(side * kept[axis], limit - z * kept[2]);
    }
    return [kept[0] * reach[0], kept[1] * reach[1], kept[2] * reach[2]];
  });
  return { corners: placed, faces };
}

/** Metres. */
const HORIZON = 2000;

export function groundFaces(ground: Ground): Vector3[][] {
  const spans = (profile: Profile = []): number[][] =>
    [-HORIZON, ...profile.map(([at]) => at)].map((from, i) => [from, profile[i]?.[0] ?? HORIZON]);
  const corner = (x: number, y: number): Vector3 => [x, y, heightAt(ground, x, y)];
  return spans(ground.alongX).flatMap(([west, east]) =>
    spans(ground.alongY).map(([south, north]) => [
      corner(west, south),
      corner(east, south),
      corner(east, north),
      corner(west, north),
    ]),
  );
}

import { CellTable } from './cell-table';

const TILE_BITS = 4;
const TILE = 1 << TILE_BITS;

/**
 * For each cell near some points, the one nearest to its centre. It is kept in tiles and only within `reach` of a
 * point, so its cost follows the number of points and not the area between them.
 */
export class DistanceTransform {
  private readonly tiles = new CellTable(256);
  private readonly nearestOf: Int32Array;
  private readonly perMetre: number;

  /** `points` are indices into `x` and `y`. Metres. */
  constructor(x: Float32Array, y: Float32Array, points: Iterable<number>, cellSize: number, reach: number) {
    this.perMetre = 1 / cellSize;
    const radius = Math.ceil(reach / cellSize);
    const patches: number[] = [];
    for (const point of points) {
      const [column, row] = [Math.floor(x[point] / cellSize), Math.floor(y[point] / cellSize)];
      for (let v = (row - radius) >> TILE_BITS; v <= (row + radius) >> TILE_BITS; v++) {
        for (let u = (column - radius) >> TILE_BITS; u <= (column + radius) >> TILE_BITS; u++)
          patches.push(point, this.tiles.add(u, v));
      }
    }
    const nearestOf = (this.nearestOf = new Int32Array(TILE * TILE * this.tiles.size).fill(-1));
    const least = new Float32Array(nearestOf.length).fill((radius + 0.5) ** 2);
    for (let k = 0; k < patches.length; k += 2) {
      const point = patches[k];
      const tile = patches[k + 1];
      // In cells, from the centre of the tile's first.
      const u = x[point] / cellSize - TILE * this.tiles.column[tile] - 0.5;
      const v = y[point] / cellSize - TILE * this.tiles.row[tile] - 0.5;
      const [left, right] = [Math.max(0, Math.round(u) - radius), Math.min(TILE - 1, Math.round(u) + radius)];
      for (let row = Math.max(0, Math.round(v) - radius); row <= Math.min(TILE - 1, Math.round(v) + radius); row++) {
        for (let column = left, at = (tile * TILE + row) * TILE + left; column <= right; column++, at++) {
          const squared = (column - u) * (column - u) + (row - v) * (row - v);
          if (squared >= least[at]) continue;
          least[at] = squared;
          nearestOf[at] = point;
        }
      }
    }
  }

  /** The point, or -1 if none is within reach. */
  nearest(x: number, y: number): number {
    const column = Math.floor(x * this.perMetre);
    const row = Math.floor(y * this.perMetre);
    const tile = this.tiles.find(column >> TILE_BITS, row >> TILE_BITS);
    return tile < 0 ? -1 : this.nearestOf[(tile * TILE + (row & (TILE - 1))) * TILE + (column & (TILE - 1))];
  }
}

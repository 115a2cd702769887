import { createReadStream } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { entryOf } from '../../../src-shared/groups';

/** Numbers kept of a point: x, y, z, intensity, and 1 for the ground. */
export const FIELDS = 5;
/** Voxels along a tile's side. */
const SIDE = 256;
const POINT_BYTES = FIELDS * Float64Array.BYTES_PER_ELEMENT;

/** Keeps the first point that comes to each voxel. */
class Tile {
  readonly values: number[] = [];
  private readonly taken = new Set<number>();

  add(size: number, x: number, y: number, z: number, intensity: number, ground: number): boolean {
    const [column, row, layer] = [Math.floor(x / size), Math.floor(y / size), Math.floor(z / size)];
    // Within 30 bits, so that the set holds small integers. Layers repeat only after 16,384.
    const key = ((layer & 0x3fff) * SIDE + (row & (SIDE - 1))) * SIDE + (column & (SIDE - 1));
    if (this.taken.has(key)) return false;
    this.taken.add(key);
    this.values.push(x, y, z, intensity, ground);
    return true;
  }
}

/** Thins any number of points to one in each voxel. What memory cannot hold waits in a file for each tile. */
export class VoxelThinner {
  private readonly tiles = new Map<string, Tile>();
  private readonly onDisk = new Set<string>();
  private last?: { column: number; row: number; tile: Tile };
  private held = 0;

  constructor(
    private readonly size: number,
    private readonly folder: string,
    private readonly mostHeld = 500_000,
  ) {}

  add(x: number, y: number, z: number, intensity: number, ground: number): void {
    const [column, row] = [Math.floor(Math.floor(x / this.size) / SIDE), Math.floor(Math.floor(y / this.size) / SIDE)];
    if (this.last?.column !== column || this.last.row !== row)
      this.last = { column, row, tile: entryOf(this.tiles, `${column}_${row}`, () => new Tile()) };
    if (this.last.tile.add(this.size, x, y, z, intensity, ground)) this.held++;
  }

  /** Call it between scans. */
  async makeRoom(mostHeld = this.mostHeld): Promise<void> {
    if (this.held <= mostHeld) return;
    for (const [name, { values }] of this.tiles) {
      await appendFile(join(this.folder, name), new Uint8Array(new Float64Array(values).buffer));
      this.onDisk.add(name);
    }
    this.tiles.clear();
    [this.last, this.held] = [undefined, 0];
  }

  /** Each tile's points, FIELDS numbers apiece, and the share of the tiles that came before. */
  async *thinned(): AsyncGenerator<[values: number[], done: number]> {
    await this.makeRoom(0);
    for (const [i, name] of [...this.onDisk].entries()) {
      const tile = new Tile();
      let rest = Buffer.alloc(0);
      for await (const piece of createReadStream(join(this.folder, name))) {
        const bytes = Buffer.concat([rest, piece]);
        const end = bytes.length - (bytes.length % POINT_BYTES);
        const v = new Float64Array(new Uint8Array(bytes.subarray(0, end)).buffer);
        for (let at = 0; at < v.length; at += FIELDS)
          tile.add(this.size, v[at], v[at + 1], v[at + 2], v[at + 3], v[at + 4]);
        rest = bytes.subarray(end);
      }
      yield [tile.values, i / this.onDisk.size];
    }
  }
}

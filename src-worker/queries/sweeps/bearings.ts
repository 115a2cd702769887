import type { Box } from '../../../src-shared/model/labels';

/** A box about a sensor at the origin. */
export interface NearBox extends Box {
  index: number;
  cos: number;
  sin: number;
}

const SECTORS = 256;

const sectorAt = (bearing: number): number => Math.floor((bearing / (2 * Math.PI)) * SECTORS);

/** The boxes in each direction from a sensor, so that a point is tried against few of them. */
export class BoxesByBearing {
  private readonly sectors: NearBox[][] = Array.from({ length: SECTORS }, () => []);

  /** `slack` is how far from a box, in metres, its points may lie. */
  constructor(boxes: Box[], sensor: { x: number; y: number; z: number }, slack: (box: Box) => number = () => 0) {
    for (const [index, box] of boxes.entries()) {
      const [x, y, z] = [box.x - sensor.x, box.y - sensor.y, box.z - sensor.z];
      const near = { ...box, x, y, z, index, cos: Math.cos(box.yaw), sin: Math.sin(box.yaw) };
      const sine = (Math.hypot(box.length, box.width) / 2 + slack(box)) / Math.hypot(x, y);
      const spread = sine < 1 ? Math.asin(sine) : Math.PI;
      const first = sectorAt(Math.atan2(y, x) - spread);
      const last = Math.min(first + SECTORS - 1, sectorAt(Math.atan2(y, x) + spread));
      for (let sector = first; sector <= last; sector++) this.sectors[sector & (SECTORS - 1)].push(near);
    }
  }

  towards(x: number, y: number): NearBox[] {
    return this.sectors[sectorAt(Math.atan2(y, x)) & (SECTORS - 1)];
  }
}

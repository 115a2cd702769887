import { ATAN_1, ATAN_3, ATAN_5, ATAN_7, AZIMUTHS, RANGE_STEP } from './parameters';

export function rangeBins(range: number): number {
  return Math.ceil(range / RANGE_STEP) + 2;
}

/** The azimuth bin of a direction. */
export function azimuthOf(x: number, y: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const ratio = ax > ay ? ay / ax : ax / (ay + 1e-20);
  const square = ratio * ratio;
  let angle = ratio * (ATAN_1 + square * (ATAN_3 + square * (ATAN_5 + square * ATAN_7)));
  if (ay > ax) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  if (y < 0) angle = 2 * Math.PI - angle;
  return (angle * (AZIMUTHS / (2 * Math.PI))) & (AZIMUTHS - 1);
}

/** Run-length coded transmissions: each azimuth's runs lie between its `start` and the next one's. */
export interface PackedTransmissions {
  start: Uint32Array;
  /** Per azimuth: range bins up to its last free cell. */
  reach: Uint16Array;
  /**
   * Pairs of a length in range bins and a cell's byte, up to each azimuth's last free cell. A byte holds the layers that
   * rays crossed in its low four bits, and the number of rays in its high four.
   */
  runs: Uint8Array;
}

/** Transmissions for look-up. An azimuth is unpacked when first asked for, since most callers need few of them. */
export class Transmissions {
  private readonly reach: Uint16Array;
  /** Where each azimuth lies in `cells`. */
  private readonly offset = new Int32Array(AZIMUTHS);
  private readonly unpacked = new Uint8Array(AZIMUTHS);
  private readonly cells: Uint8Array;

  constructor(private readonly packed: PackedTransmissions) {
    this.reach = packed.reach;
    let size = 0;
    for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
      this.offset[azimuth] = size;
      size += this.reach[azimuth];
    }
    this.cells = Buffer.allocUnsafeSlow(size);
  }

  at(azimuth: number, bin: number): number {
    if (bin >= this.reach[azimuth]) return 0;
    if (this.unpacked[azimuth] === 0) this.unpack(azimuth);
    return this.cells[this.offset[azimuth] + bin];
  }

  private unpack(azimuth: number): void {
    const { cells } = this;
    const { start, runs } = this.packed;
    for (let at = start[azimuth], to = this.offset[azimuth]; at < start[azimuth + 1]; at += 2) {
      for (const end = to + runs[at]; to < end; to++) cells[to] = runs[at + 1];
    }
    this.unpacked[azimuth] = 1;
  }
}

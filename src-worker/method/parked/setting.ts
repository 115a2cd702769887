import { covers } from '../../../src-shared/geometry/footprint';
import { fromLocal } from '../../../src-shared/geometry/planar';
import type { Footprint } from '../../../src-shared/model/labels';
import { mean } from '../../../src-shared/statistics';
import { BucketIndex } from '../../numeric/bucket-index';
import type { FrameSource } from '../detection/frame-source';
import type { BackgroundMap } from '../map/map';
import { ramp, type Doubt } from '../scoring/confidence';
import type { Column } from './columns';

/** Metres around a vehicle that are clear of other things, as a rule. */
const CLEARANCE = 0.5;
/** Metres from a box's edge at which its inside begins. */
const SKIN = 0.25;

function returnsOf(columns: Column[]): number {
  return columns.reduce((total, { returns }) => total + returns, 0);
}

export function movableShare(columns: Column[]): number {
  return columns.reduce((total, { movable }) => total + movable, 0) / returnsOf(columns);
}

/** What the surroundings and the map say of a supposed vehicle. */
export class Setting {
  private readonly index: BucketIndex;
  private readonly hasClasses: boolean;

  constructor(
    private readonly columns: Column[],
    private readonly map: BackgroundMap,
    private readonly source: FrameSource,
  ) {
    this.index = new BucketIndex(
      columns.map(({ x }) => x),
      columns.map(({ y }) => y),
      2,
    );
    this.hasClasses = source.agents.every(({ scans }) => scans[0].source.classes);
  }

  /** `seen` is the box of its columns, and `whole` the box that it would have. */
  doubtsOf(seen: Footprint, whole: Footprint, own: Column[]): Doubt[] {
    const near = this.index.near(seen.x, seen.y, seen.length).map((i) => this.columns[i]);
    const crowd = near.filter((column) => covers(seen, column, CLEARANCE) && !covers(seen, column, 0.15));
    const movable = movableShare(own);
    const lasting = mean(own.map(({ firstSeen, lastSeen }) => Number(lastSeen - firstSeen > 0.4)));
    return [
      [ramp(returnsOf(crowd) / returnsOf(own), 0.35, 0.06), 'merges with what is around it'],
      this.hasClasses
        ? [ramp(movable, 0.2, 0.6), 'its points are not classed as a vehicle']
        : [0.3 + 0.7 * ramp(movable, 0.1, 0.5), 'looks like part of something larger'],
      [ramp(lasting, 0.1, 0.35), 'seen only in passing'],
      [ramp(this.openShare(whole), 0.8, 0.4), 'rays pass through it'],
    ];
  }

  /** The share of the box's inside that rays pass through. */
  private openShare(box: Footprint): number {
    const { cellSize } = this.source.settings;
    const open: number[] = [];
    for (let x = SKIN - box.length / 2; x < box.length / 2 - SKIN; x += cellSize) {
      for (let y = SKIN - box.width / 2; y < box.width / 2 - SKIN; y += cellSize) {
        const point = fromLocal(box, { x, y });
        open.push(Number(this.map.isOpenAt(Math.floor(point.x / cellSize), Math.floor(point.y / cellSize))));
      }
    }
    return mean(open);
  }
}

import { LRUCache } from 'lru-cache';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import { blocksInRange } from '../background/blocks';
import { BackgroundMap } from '../background/map';
import { noteDropped } from '../cache/collector';
import { BucketIndex } from '../numeric/bucket-index';
import { clusteredFrameOf, type ClusteredFrame } from '../objects/clusters';
import { TIME_STEP } from '../observation/returns';
import type { Plan } from '../plan';

/** A frame's foreground, ready for tracking. */
export interface TrackingFrame extends ClusteredFrame {
  time: number;
  index: BucketIndex;
  /** Where each of the frame's scans was taken. */
  sensors: Point2[];
  /** Names the map's blocks that are in their range. */
  blocks: string;
  /** 1 for each return that belongs to a track already. */
  claimed: Uint8Array;
}

/** Metres. */
const BUCKET = 1;
const CLAIM_MARGIN = 0.25;
/** Held in memory, at most: a span of seeds with its margins, and a little that checks look at beyond those. */
const MAX_FRAMES = 276;
const MAX_RETURNS = 1.2e7;
const BYTES_PER_RETURN = 28;

/** Loads frames as tracks reach them, so that a track may run through any length of recording in bounded memory. */
export class FrameStore {
  private readonly loaded = new LRUCache<number, TrackingFrame>({
    max: MAX_FRAMES,
    maxSize: MAX_RETURNS,
    dispose: ({ claimed }) => noteDropped(BYTES_PER_RETURN * claimed.length),
  });
  /** By their blocks. Few, as each keeps those in memory. */
  private readonly maps = new LRUCache<string, BackgroundMap>({ max: 4 });
  private readonly claims: Box[][];

  constructor(readonly plan: Plan) {
    this.claims = plan.frames.map(() => []);
  }

  async frame(frame: number): Promise<TrackingFrame> {
    return this.loaded.get(frame) ?? this.load(frame);
  }

  async mapAt(frame: number): Promise<BackgroundMap> {
    const { blocks, sensors } = await this.frame(frame);
    const map = this.maps.get(blocks) ?? (await BackgroundMap.around(this.plan, sensors));
    this.maps.set(blocks, map);
    return map;
  }

  /** Sets the returns in the box aside, so that no other track takes them. */
  claim(frame: number, box: Box): void {
    this.claims[frame].push(box);
    const loaded = this.loaded.peek(frame);
    if (loaded) markClaimed(loaded, box);
  }

  boxesAt(frame: number): readonly Box[] {
    return this.claims[frame];
  }

  private async load(frame: number): Promise<TrackingFrame> {
    const { points, clusters } = await clusteredFrameOf(this.plan, frame);
    const { time, scans } = this.plan.frames[frame];
    const sensors = scans.map(({ agent, scan }) => this.plan.placements[agent][scan]);
    const index = new BucketIndex(points.x, points.y, BUCKET);
    const blocks = JSON.stringify(blocksInRange(this.plan, sensors));
    const loaded = { time, points, clusters, sensors, blocks, index, claimed: new Uint8Array(points.x.length) };
    for (const box of this.claims[frame]) markClaimed(loaded, box);
    this.loaded.set(frame, loaded, { size: Math.min(MAX_RETURNS, points.x.length + 1) });
    return loaded;
  }
}

function markClaimed({ points, index, claimed }: TrackingFrame, box: Box): void {
  const near = index.search(
    box.x,
    box.y,
    Math.hypot(box.length, box.width) / 2 + 0.5 + 0.1 * Math.hypot(box.vx, box.vy),
  );
  const [cos, sin] = [Math.cos(box.yaw), Math.sin(box.yaw)];
  const { x, y, vx, vy, length, width } = box;
  for (let k = 0; k < near; k++) {
    const i = index.found[k];
    const late = points.time[i] * TIME_STEP;
    const dx = points.x[i] - late * vx - x;
    const dy = points.y[i] - late * vy - y;
    if (
      Math.abs(cos * dx + sin * dy) <= length / 2 + CLAIM_MARGIN &&
      Math.abs(cos * dy - sin * dx) <= width / 2 + CLAIM_MARGIN
    )
      claimed[i] = 1;
  }
}

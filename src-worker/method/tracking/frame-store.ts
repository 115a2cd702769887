import { LRUCache } from 'lru-cache';
import type { Box } from '../../../src-shared/model/labels';
import { Buckets } from '../../numeric/buckets';
import type { ClusteredFrame } from '../detection/clusters';
import { BUCKET } from '../detection/evidence';
import type { FrameSource } from '../detection/frame-source';
import { blocksInRange } from '../map/blocks';
import type { BackgroundMap } from '../map/map';
import { returnsIn } from './search';
import { viewpointsAt, type Viewpoint } from '../detection/viewpoint';

/** A frame's foreground, ready for tracking. */
export interface TrackingFrame extends ClusteredFrame {
  time: number;
  index: Buckets;
  /** Where each of the frame's scans was taken. */
  sensors: Viewpoint[];
  /** Names the map's blocks that are in their range. */
  blocks: string;
  /** 1 for each return that belongs to a track already. */
  claimed: Uint8Array;
}

/** Metres. */
const CLAIM_MARGIN = 0.25;
/** Held in memory, at most: enough for a span and all that its checks look at, at 20 scans a second. */
const MAX_FRAMES = 520;
const MAX_RETURNS = 1.2e7;
/** Held at least. */
const MIN_FRAMES = 16;

/** Loads frames as tracks reach them, so that a track may run through any length of recording in bounded memory. */
export class FrameStore {
  private readonly loaded = new LRUCache<number, TrackingFrame>({
    max: MAX_FRAMES,
    maxSize: MAX_RETURNS,
  });
  /** By their blocks. Few, as each keeps those in memory. */
  private readonly maps = new LRUCache<string, BackgroundMap>({ max: 4 });
  /** Per frame: the boxes whose returns are set aside. */
  readonly claims: Box[][];

  constructor(readonly source: FrameSource) {
    this.claims = source.frames.map(() => []);
  }

  async frame(frame: number): Promise<TrackingFrame> {
    return this.loaded.get(frame) ?? this.load(frame);
  }

  async mapAt(frame: number): Promise<BackgroundMap> {
    const { blocks, sensors } = await this.frame(frame);
    const map = this.maps.get(blocks) ?? (await this.source.mapAround(sensors));
    this.maps.set(blocks, map);
    return map;
  }

  /** Sets the returns in the box aside, so that no other track takes them. */
  claim(frame: number, box: Box): void {
    this.claims[frame].push(box);
    const loaded = this.loaded.peek(frame);
    if (loaded) markClaimed(loaded, box);
  }

  private async load(frame: number): Promise<TrackingFrame> {
    const { points, clusters } = await this.source.clustersAt(frame);
    const { time } = this.source.frames[frame];
    const sensors = await viewpointsAt(this.source, frame);
    const index = new Buckets(points.buckets, BUCKET);
    const blocks = JSON.stringify(blocksInRange(this.source.settings, sensors));
    const loaded = { time, points, clusters, sensors, blocks, index, claimed: new Uint8Array(points.x.length) };
    for (const box of this.claims[frame]) markClaimed(loaded, box);
    this.loaded.set(frame, loaded, { size: Math.min(MAX_RETURNS / MIN_FRAMES, points.x.length + 1) });
    return loaded;
  }
}

function markClaimed(frame: TrackingFrame, box: Box): void {
  const { count, index } = returnsIn(frame, box, box.length / 2 + CLAIM_MARGIN, box.width / 2 + CLAIM_MARGIN);
  for (let k = 0; k < count; k++) frame.claimed[index[k]] = 1;
}

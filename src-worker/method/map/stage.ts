import type { Point2 } from '../../../src-shared/geometry/planar';
import type { GridWindow } from '../../../src-shared/grid/window';
import { scansOf } from '../observation/stage';
import { defineStage, WHOLE, type Run } from '../stage';
import { blockCounter, type BlockContent } from './block-counter';
import { blocksInRange, eachBlock, isInRange, unionOf, windowOfBlock, type BlockIndex } from './blocks';
import { digestOf, type Digest } from './digest';
import { BackgroundMap } from './map';

/** A block's longest runs and its dwells, from every frame that has it in range. Undefined if nothing was observed. */
export const MAP_BLOCKS = defineStage({
  name: 'map-blocks',
  settings: ['cellSize'],
  compressed: true,
  async compute(run, block: BlockIndex): Promise<BlockContent | undefined> {
    const { frames, settings } = run;
    const elapsed = (frame: number): number => frames[frame].time - frames[0].time;
    const counter = blockCounter(windowOfBlock(block), settings, elapsed(frames.length - 1));
    for (const frame of frames.keys()) {
      await run.briefly(async (brief) => {
        const scans = await scansOf(brief, frame, (_, sensor) => isInRange(settings, block, sensor));
        if (scans.length > 0) counter.observe(scans, elapsed(frame));
      });
    }
    return counter.finish();
  },
});

/** A block's states. They are a stage of their own, so that a new threshold does not count the runs again. */
export const MAP_STATES = defineStage({
  name: 'map-states',
  settings: ['freeRun', 'occupiedRun'],
  compressed: true,
  async compute(run, block: BlockIndex): Promise<Digest | undefined> {
    const content = await run.resultOf(MAP_BLOCKS, block);
    return content && digestOf(content, run.settings);
  },
});

/** The blocks in which something was observed, and the least window that holds all of it. */
export const MAP_EXTENT = defineStage({
  name: 'map-extent',
  async compute(run) {
    const blocks: BlockIndex[] = [];
    const extents: GridWindow[] = [];
    for (const block of eachBlock(run)) {
      const digest = await run.resultOf(MAP_STATES, block);
      if (!digest) continue;
      blocks.push(block);
      extents.push(digest.extent);
    }
    return { blocks, extent: unionOf(extents) };
  },
});

export async function eachObservedBlock(run: Run): Promise<BlockIndex[]> {
  return (await run.resultOf(MAP_EXTENT, WHOLE)).blocks;
}

/** The map within range of these places. */
export async function mapAround(run: Run, places: Point2[]): Promise<BackgroundMap> {
  const blocks = [];
  for (const block of blocksInRange(run.settings, places)) {
    const digest = await run.resultOf(MAP_STATES, block);
    if (digest) blocks.push({ ...block, digest });
  }
  return new BackgroundMap(run.frames[0].time, blocks);
}

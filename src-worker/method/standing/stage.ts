import type { Point2 } from '../../../src-shared/geometry/planar';
import { S } from '../../../src-shared/grid/mass';
import { evenly } from '../../numeric/sampling';
import { frameSourceOf } from '../detection/frame-source';
import { boundsOfBlock, isInRange, type BlockIndex } from '../map/blocks';
import { defineStage } from '../stage';
import { RANGE } from './columns';
import { gather, sampledFrames, SLOTS } from './gathering';
import { staticClusters } from './static-clusters';

/** Metres gathered beyond a block, so that a vehicle whose centre lies in it is seen whole. */
const OVERLAP = 8;

/** The standing objects of a run without tracking. */
export const STATIC_CLUSTERS = defineStage({
  name: 'static-clusters',
  settings: ['tracking'],
  async compute(run, block: BlockIndex) {
    const { frames, placements } = run;
    const { cellSize } = run.settings;
    const { minX, minY, maxX, maxY } = boundsOfBlock(block, cellSize);
    const isInside = ({ x, y }: Point2, margin = 0): boolean =>
      x >= minX - margin && x < maxX + margin && y >= minY - margin && y < maxY + margin;
    const near = [...frames.keys()].filter((frame) =>
      frames[frame].scans.some(({ agent, scan }) =>
        isInRange({ cellSize, range: RANGE }, block, placements[agent][scan]),
      ),
    );
    const source = frameSourceOf(run);
    const map = await source.mapAround([{ x: (minX + maxX) / 2, y: (minY + maxY) / 2 }]);
    const isStatic = (x: number, y: number): boolean =>
      isInside({ x, y }, OVERLAP) && map.stateAt(Math.floor(x / cellSize), Math.floor(y / cellSize)) === S;
    const gathering = await gather(source, evenly(sampledFrames(frames, near), 4 * SLOTS), () => isStatic);
    const during = frames.slice(0, (near.at(-1) ?? 0) + 1);
    return staticClusters(gathering, during).filter(({ boxes }) => isInside(boxes[0]));
  },
});

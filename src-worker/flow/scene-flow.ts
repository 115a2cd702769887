import type { FlowGrid } from '../../src-shared/model/scene';
import { Blobs } from '../blobs/blobs';
import { cached } from '../cache/artifact';
import { FusedFrame } from '../fusion/fused-frame';
import { artifactPath, type Plan } from '../plan';
import { confirmedCells, minimiseFlow } from './minimise';

/** Frames further apart than this, in seconds, have too little in common. */
const MAX_GAP = 0.55;

/** The flow from a frame to the next; the last frame, and one before a gap, look back instead. */
export function flowOf(plan: Plan, frame: number): Promise<FlowGrid> {
  return cached(artifactPath(plan, 'dynamics', `flow-${frame}`), async () => {
    const { frames, settings } = plan;
    const other = [frame + 1, frame - 1].find(
      (k) => frames[k] && Math.abs(frames[k].time - frames[frame].time) < MAX_GAP,
    );
    const none = {
      column: new Int32Array(0),
      row: new Int32Array(0),
      vx: new Float32Array(0),
      vy: new Float32Array(0),
    };
    if (other === undefined) return none;
    const dt = frames[other].time - frames[frame].time;
    const own = new Blobs(await FusedFrame.of(plan, frame));
    const flow = minimiseFlow(own, new Blobs(await FusedFrame.of(plan, other)), settings.maxSpeed * Math.abs(dt));
    const cells = confirmedCells(flow);
    return {
      column: Int32Array.from(cells, (cell) => own.cells.column[cell]),
      row: Int32Array.from(cells, (cell) => own.cells.row[cell]),
      vx: Float32Array.from(cells, (cell) => flow.forward.dx[cell] / dt),
      vy: Float32Array.from(cells, (cell) => flow.forward.dy[cell] / dt),
    };
  });
}

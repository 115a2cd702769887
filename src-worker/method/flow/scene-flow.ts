import type { FlowGrid } from '../../../src-shared/model/scene';
import { neighbourOf } from '../frames';
import { Blobs } from '../fusion/blobs';
import type { FusedFrame } from '../fusion/fused-frame';
import { fusedFrameOf } from '../fusion/stage';
import { defineStage, type Run } from '../stage';
import { confirmedCells, minimiseFlow } from './minimise';

/** The velocities that carry a frame's occupied cells to another's, where the flow back confirms them. */
export function flowBetween(from: FusedFrame, to: FusedFrame, maxSpeed: number): FlowGrid {
  const dt = to.time - from.time;
  const own = new Blobs(from);
  const flow = minimiseFlow(own, new Blobs(to), maxSpeed * Math.abs(dt));
  const cells = confirmedCells(flow);
  return {
    column: Int32Array.from(cells, (cell) => own.cells.column[cell]),
    row: Int32Array.from(cells, (cell) => own.cells.row[cell]),
    vx: Float32Array.from(cells, (cell) => flow.forward.dx[cell] / dt),
    vy: Float32Array.from(cells, (cell) => flow.forward.dy[cell] / dt),
  };
}

/** The flow from a frame to the next; the last frame, and one before a gap, look back instead. */
export const SCENE_FLOW = defineStage({
  name: 'scene-flow',
  settings: ['masses', 'maxSpeed'],
  async compute(run, { frame }: { frame: number }): Promise<FlowGrid> {
    const other = neighbourOf(run.frames, frame, 1);
    if (other === undefined)
      return { column: new Int32Array(0), row: new Int32Array(0), vx: new Float32Array(0), vy: new Float32Array(0) };
    return flowBetween(await fusedFrameOf(run, frame), await fusedFrameOf(run, other), run.settings.maxSpeed);
  },
});

export function flowOf(run: Run, frame: number): Promise<FlowGrid> {
  return run.resultOf(SCENE_FLOW, { frame });
}

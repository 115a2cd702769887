import type { FlowGrid } from '../../../src-shared/model/scene';
import { frameSourceOf } from '../detection/frame-source';
import { Blobs } from '../fusion/blobs';
import { fusedFrameOf } from '../fusion/stage';
import { defineStage } from '../stage';
import { isNearest, partnerOf, sensorsAt, strideOf } from './pairs';
import { velocityAt, Watcher } from './watcher';

/** The net's flow, for the cells that the optimised flow is sought for. */
export const LEARNED_FLOW = defineStage({
  name: 'learned-flow',
  settings: ['masses', 'detector'],
  async compute(run, { frame }: { frame: number }): Promise<FlowGrid> {
    const net = await run.netOf(run.settings.detector);
    const { x, y, cells } = new Blobs(await fusedFrameOf(run, frame));
    const places = Array.from(x, (_, cell) => ({ x: x[cell], y: y[cell], cell }));
    const partner = partnerOf(run.frames, frame, strideOf(run.frames));
    const sensors = partner === frame ? [] : [...sensorsAt(run, frame).values()];
    const known: { cell: number; vx: number; vy: number }[][] = [];
    for (const sensor of sensors) {
      const look = await new Watcher(frameSourceOf(run), net).lookAt(frame, partner, sensor);
      const own = places.filter((place) => isNearest(sensor, sensors, place));
      known.push(own.map((place) => ({ cell: place.cell, ...velocityAt(look, place) })));
    }
    const flow = known.flat();
    return {
      column: Int32Array.from(flow, ({ cell }) => cells.column[cell]),
      row: Int32Array.from(flow, ({ cell }) => cells.row[cell]),
      vx: Float32Array.from(flow, ({ vx }) => vx),
      vy: Float32Array.from(flow, ({ vy }) => vy),
    };
  },
});

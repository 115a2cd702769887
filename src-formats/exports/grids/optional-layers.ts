/* The layers that a run's settings must ask for. */
import { fromLocal } from '../../../src-shared/geometry/planar';
import { drivabilityOf, observabilityOf } from '../../../src-shared/grid/free-space';
import type { FrameSheet, Layers, MapSheet } from './sheets';

export async function elevationLayers({ source, window }: MapSheet): Promise<Layers> {
  if (!source.index.settings.elevation) return {};
  const { ground, height, variance, highest } = await source.ask('elevation', { window });
  return { ground_z: ground, height, height_variance: variance, highest_return: highest };
}

export function freeSpaceLayers({ source, observation }: FrameSheet): Layers {
  const { observability, drivability, cellSize, vehicleWidth } = source.index.settings;
  return {
    ...(observability && { observability: observabilityOf(observation) }),
    ...(drivability && { drivability: drivabilityOf(observation, cellSize, vehicleWidth) }),
  };
}

export async function flowLayers({ source, frame, window, turn }: FrameSheet): Promise<Layers> {
  if (!source.index.settings.flow) return {};
  const flow = await source.ask('flow', { frame });
  const [vx, vy] = [0, 1].map(() => new Float32Array(window.columns * window.rows).fill(NaN));
  flow.column.forEach((column, k) => {
    const [u, v] = [column - window.column, flow.row[k] - window.row];
    if (u < 0 || v < 0 || u >= window.columns || v >= window.rows) return;
    const cell = v * window.columns + u;
    ({ x: vx[cell], y: vy[cell] } = fromLocal({ x: 0, y: 0, yaw: turn }, { x: flow.vx[k], y: flow.vy[k] }));
  });
  return { flow_vx: vx, flow_vy: vy };
}

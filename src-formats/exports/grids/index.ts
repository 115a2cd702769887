import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { toLocal, wrapAngle, type PlanarPose } from '../../../src-shared/geometry/planar';
import { headingOf } from '../../../src-shared/geometry/pose';
import { THETA } from '../../../src-shared/grid/mass';
import type { GridWindow } from '../../../src-shared/grid/window';
import { sensorPose } from '../../labels/placement';
import { counterName } from '../../labels/scan-names';
import type { ExportJob, GridSource } from '../job';
import { writeCompanions } from './companions';
import { FRAME_LAYERS, MAP_LAYERS, mapSheet } from './layers';
import type { Layers, MapSheet } from './sheets';
import { writeNpz, type NumpyArray } from './npz';
import { writePolygons } from './polygons';
import { writeRosMap } from './ros-map';
import { originOf, reachOf, sheetsOf } from './windows';

/** The most cells along a side of one file's arrays, which bounds the memory that a long drive takes. */
const SHEET = { map: 4096, frame: 2048 };

const scalar = (value: number): NumpyArray => ({ shape: [], data: Float64Array.of(value) });

function arraysOf(layers: Layers[], { window, source }: MapSheet, origin: PlanarPose): Record<string, NumpyArray> {
  const shape = [window.rows, window.columns];
  return {
    origin: { shape: [2], data: Float64Array.of(origin.x, origin.y) },
    yaw: scalar(origin.yaw),
    cell_size: scalar(source.index.settings.cellSize),
    ...Object.fromEntries(layers.flatMap(Object.entries).map(([name, data]) => [name, { shape, data }])),
  };
}

/** It is placed as in the first frame. Of several sheets, those that nothing observed are left out. */
async function writeMap(folder: string, source: GridSource, job: ExportJob): Promise<void> {
  for (const { window, suffix } of sheetsOf(source.index.extent, SHEET.map)) {
    job.progress(0);
    const sheet = await mapSheet(source, window);
    if (suffix && sheet.state.every((state) => state === THETA)) continue;
    const origin = originOf(source.index, 0, window);
    const layers = await Promise.all(MAP_LAYERS.map((make) => make(sheet)));
    await writeNpz(join(folder, `background${suffix}.npz`), arraysOf(layers, sheet, origin));
    await writeRosMap(folder, `map${suffix}`, sheet, origin);
  }
}

function frameOrigin({ index }: GridSource, frame: number, window: GridWindow, { sensor }: ExportJob): PlanarPose {
  const origin = originOf(index, frame, window);
  if (!sensor) return origin;
  const pose = sensorPose(sensor, index.frames[frame].time);
  const yaw = headingOf(pose);
  return { ...toLocal({ ...pose, yaw }, origin), yaw: wrapAngle(origin.yaw - yaw) };
}

export async function writeGrids(folder: string, job: ExportJob): Promise<void> {
  const { source } = job;
  const { index } = source;
  await writeMap(folder, source, job);
  await mkdir(join(folder, 'frames'));
  // Where the whole map fits, all frames cover it, so that their arrays can be stacked.
  const whole =
    Math.max(index.extent.columns, index.extent.rows) <= SHEET.frame && (await mapSheet(source, index.extent));
  for (const [frame, { time }] of index.frames.entries()) {
    for (const { window, suffix } of sheetsOf(whole ? index.extent : reachOf(index, frame), SHEET.frame)) {
      job.progress(frame / index.frames.length);
      const observation = await source.ask('observation', { frame, window });
      if (suffix && !observation.free.some(Boolean) && !observation.occupied.some(Boolean)) continue;
      const origin = frameOrigin(source, frame, window, job);
      const sheet = { ...(whole || (await mapSheet(source, window))), frame, observation, turn: origin.yaw };
      const layers = await Promise.all(FRAME_LAYERS.map((make) => make(sheet)));
      const path = join(folder, 'frames', `${counterName(frame)}${suffix}.npz`);
      await writeNpz(path, { time: scalar(time), ...arraysOf(layers, sheet, origin) });
      await writePolygons(path.replace(/npz$/, 'geojson'), sheet, { layers, tracks: job.tracks, origin });
    }
  }
  await writeCompanions(folder, source, job.agents);
}

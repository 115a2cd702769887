import type { Point2 } from '../../../src-shared/geometry/planar';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { BackgroundMap } from '../map/map';
import { mapAround } from '../map/stage';
import type { PlacedScan } from '../observation/scans';
import { scansOf } from '../observation/stage';
import { sensorOf, type SensorModel } from '../sensor-model';
import type { Geometry, Run } from '../stage';
import type { ScanIndex } from '../units';
import type { ClusteredFrame } from './clusters';
import { clusteredFrameOf } from './stage';

/** What the stages up to clustering know, in the grid's plane. Values are loaded when asked for, and not held here. */
export interface FrameSource extends Geometry {
  settings: MethodSettings;
  sensorOf(scan: ScanIndex): Promise<SensorModel>;
  /** Lends `use` a frame's scans, in the order of `frames[frame].scans`. It must keep none of their arrays. */
  withScans<T>(frame: number, use: (scans: PlacedScan[]) => T): Promise<T>;
  /** A frame's foreground returns and its clusters. */
  clustersAt(frame: number): Promise<ClusteredFrame>;
  /** The map's states and dwells within range of these places. */
  mapAround(places: Point2[]): Promise<BackgroundMap>;
}

export function frameSourceOf(run: Run): FrameSource {
  const { agents, frames, placements, settings } = run;
  return {
    agents,
    frames,
    placements,
    settings,
    sensorOf: (scan) => sensorOf(run, scan),
    withScans: (frame, use) => run.briefly(async (brief) => use(await scansOf(brief, frame))),
    clustersAt: (frame) => clusteredFrameOf(run, frame),
    mapAround: (places) => mapAround(run, places),
  };
}

import type { ExportFormat } from '../../src-shared/api/export';
import { listed } from '../../src-shared/wording';
import { CANDIDATE_COLUMNS, csvLines } from '../labels/csv';
import { kittiType, writeKittiTracking } from '../labels/kitti-tracking';
import { NUSCENES_NAMES, nuscenesName, writeNuscenes } from '../labels/nuscenes';
import { writeOpenLabel } from '../labels/openlabel/write';
import { sustechType, writeSustech } from '../labels/sustech';
import { writePieces } from '../labels/writing';
import { writeGrids } from './grids';
import type { ExportJob } from './job';
import { writeMcap } from './mcap';
import type { Naming } from './prepare';

export interface Writer extends Naming {
  /** `path` is a file that does not exist yet, or an empty folder. */
  write(path: string, job: ExportJob): Promise<void>;
  /** Its one file has no room for the provenance, which then goes beside it. */
  sidecar?: boolean;
}

export const WRITERS: Record<ExportFormat, Writer> = {
  csv: {
    write: (path, { tracks, provenance }) =>
      writePieces(path, csvLines(tracks, provenance.candidates ? CANDIDATE_COLUMNS : ['score'])),
    sidecar: true,
  },
  openlabel: { write: writeOpenLabel, numbered: true },
  'kitti-tracking': { write: writeKittiTracking, numbered: true, className: kittiType },
  nuscenes: {
    write(path, job) {
      const unknown = [...new Set(job.tracks.map((track) => track.class))].filter(
        (name) => !NUSCENES_NAMES.includes(name),
      );
      if (unknown.length > 0) job.warn(`nuScenes' own evaluation refuses these classes: ${listed(unknown)}.`);
      return writeNuscenes(path, job);
    },
    className: nuscenesName,
  },
  sustech: { write: writeSustech, numbered: true, className: sustechType },
  mcap: { write: writeMcap },
  grids: { write: writeGrids },
};

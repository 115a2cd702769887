import type { ExportFormat } from '../../src-shared/api/export';
import { MARKS, type Mark } from '../../src-shared/edits/marks';
import type { Pose } from '../../src-shared/geometry/pose';
import type { Camera } from '../../src-shared/model/camera';
import type { Agent } from '../../src-shared/model/recording';
import { CANDIDATE_COLUMNS, csvLines } from '../labels/csv';
import { kittiType } from '../labels/kitti-tracking';
import { extentIn, pinhole, viewAt, type View } from '../labels/kitti-view';
import { writeOpenLabel } from '../labels/openlabel/write';
import { sidecarOf } from '../labels/provenance';
import { sustechType, writeSustech } from '../labels/sustech';
import { writePieces, type LabelExport, type LabelFrame } from '../labels/writing';
import { writeGrids } from './grids';
import type { ExportJob } from './job';
import { writeKittiTracking } from './kitti-tracking';
import { writeMcap } from './mcap';
import { benchmarked, keyFrames, nuscenesName, splitsBeside, writeNuscenes } from './nuscenes';
import type { Naming } from './prepare';
import { writeStaticMap } from './static-map';
import { writeKittiObject } from './training/kitti-object';
import { writeOpenPcdet } from './training/openpcdet';
import { trainingName } from './training/samples';
import { writeSemanticKitti } from './training/semantic-kitti';
import { facingCamera, levelling } from './training/turn';

type Viewpoint = Pick<LabelExport, 'sensor' | 'turn' | 'camera'>;

export interface Writer extends Naming {
  /** `path` is a file that does not exist yet, or an empty folder. There is a job for each project. */
  write(path: string, jobs: ExportJob[]): Promise<{ points: number } | undefined> | Promise<void>;
  /** Further files that go beside its one file. The provenance is among them if that has no room for it. */
  beside?(path: string, jobs: ExportJob[]): string[];
  /** It writes each box's count of points, or how much of it is hidden. */
  countsPoints?: boolean;
  /** Those of a box's marks that it has a place for. */
  marks?: readonly Mark[];
  /** Its folder is read back, so the boxes that it has no place for are kept in a file of their own. */
  keepsRest?: boolean;
  /** From the LiDAR's frame to the one that it wants, if that is another. */
  turn?(sensor: Agent, camera?: Camera): Pose | undefined;
  /** Those of all frames that it has. */
  frames?(frames: LabelFrame[]): LabelFrame[];
  /** Those of a frame's boxes that it has a place for, and the words for the others. */
  limit?: { kept(frame: LabelFrame, viewpoint: Viewpoint): LabelFrame['objects']; others: string };
}

const ANY_NUMBER: Naming['ids'] = [0, 999_999_999];
const OUT_OF_VIEW = 'outside the camera’s view';

const inView = (view: View, { objects }: LabelFrame): LabelFrame['objects'] =>
  objects.filter(({ box }) => extentIn(view, box));

export const WRITERS: Record<ExportFormat, Writer> = {
  csv: {
    write: (path, [{ tracks, choices }]) =>
      writePieces(path, csvLines(tracks, choices.labels === 'candidates' ? CANDIDATE_COLUMNS : ['score'])),
    beside: (path) => [sidecarOf(path)],
    marks: MARKS,
    countsPoints: true,
  },
  openlabel: { write: (path, [job]) => writeOpenLabel(path, job), ids: ANY_NUMBER, countsPoints: true, marks: MARKS },
  'kitti-tracking': {
    write: (folder, [job]) => writeKittiTracking(folder, job),
    ...{ ids: ANY_NUMBER, className: kittiType, countsPoints: true, keepsRest: true },
    limit: {
      kept: (frame, viewpoint) => (viewpoint.camera ? inView(viewAt(viewpoint, frame.time), frame) : frame.objects),
      others: OUT_OF_VIEW,
    },
  },
  nuscenes: {
    ...{ write: writeNuscenes, beside: splitsBeside, className: nuscenesName, frames: keyFrames },
    limit: { kept: benchmarked, others: 'that the benchmark refuses for their class or number' },
  },
  sustech: {
    write: (folder, [job]) => writeSustech(folder, job),
    ids: ANY_NUMBER,
    className: sustechType,
    marks: MARKS,
    keepsRest: true,
  },
  'kitti-object': {
    ...{ write: writeKittiObject, className: trainingName, countsPoints: true, turn: facingCamera },
    marks: ['ignore'],
    limit: {
      kept(frame, viewpoint) {
        const view = viewAt(viewpoint, frame.time);
        return inView({ ...view, lens: pinhole(view.lens) }, frame);
      },
      others: OUT_OF_VIEW,
    },
  },
  openpcdet: { write: writeOpenPcdet, className: trainingName, turn: levelling },
  'semantic-kitti': { write: writeSemanticKitti, ids: [1, 0xffff] },
  'static-map': { write: async (path, [job]) => ({ points: await writeStaticMap(path, job) }) },
  mcap: { write: (path, [job]) => writeMcap(path, job), marks: MARKS },
  grids: { write: (folder, [job]) => writeGrids(folder, job) },
};

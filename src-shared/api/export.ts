import { counted } from '../wording';
import type { LabelSet } from './labels';

/** Which recording vehicles' own boxes go out. `others` leaves out the one whose frame it is, or else the first. */
export const VEHICLE_CHOICES = ['all', 'others', 'none'] as const;
export const SPLITS = ['recording', 'time'] as const;
/** As a camera's id: use none. */
export const NO_CAMERA = 'none';

/** What goes out, and how. A format takes those that its `FormatInfo` lists. */
export interface ExportChoices {
  /** The working labels if left out. */
  labels?: LabelSet;
  acceptedOnly?: boolean;
  /** By their names in the project. */
  classes?: string[];
  /** From a class's name in the project to its name in the export. Several may get the same. */
  rename?: [from: string, to: string][];
  minPoints?: number;
  minScore?: number;
  vehicles?: (typeof VEHICLE_CHOICES)[number];
  /** Metres from the sensor, seen from above; in the world, from the nearest. */
  range?: number;
  /** Seconds since the first frame, both included. */
  from?: number;
  to?: number;
  every?: number;
  /** Paths of further projects. */
  projects?: string[];
  /** By recording if there are several, else by time. */
  split?: (typeof SPLITS)[number];
  /** The share of the frames that is set aside for validation. */
  validation?: number;
  /** The one that looks ahead if left out. */
  camera?: string;
  withoutMoving?: boolean;
  withoutParked?: boolean;
  /** Metres. */
  voxel?: number;
}

export type Choice = keyof ExportChoices;

export const DEFAULT_CHOICES = { minPoints: 0, vehicles: 'all', every: 1, validation: 0.2, voxel: 0.1 } as const;

export interface FormatInfo {
  title: string;
  summary: string;
  /** Those that its one file can have; absent if it writes a folder. Where there are several, the path's decides. */
  extensions?: string[];
  /** Tools that read it expect a sensor's frame, so the first agent's is its default. With `scans`, it holds them too. */
  inSensorFrame?: 'labels' | 'scans';
  choices: Choice[];
  defaults?: ExportChoices;
}

const FRAMES: Choice[] = ['labels', 'range', 'from', 'to', 'every'];
const BOXES: Choice[] = [...FRAMES, 'acceptedOnly', 'classes', 'rename', 'minPoints', 'minScore', 'vehicles'];
const TRAINING: Choice[] = [...BOXES, 'projects', 'split', 'validation'];

const FORMATS = {
  csv: {
    title: 'CSV',
    summary: 'One row for each box in each frame, for scripts and spreadsheets.',
    extensions: ['csv'],
    choices: BOXES,
  },
  openlabel: {
    title: 'ASAM OpenLABEL',
    summary: 'Version 1.0, with each agent’s pose in each frame.',
    extensions: ['json'],
    choices: BOXES,
  },
  'kitti-tracking': {
    title: 'KITTI tracking',
    summary: 'Labels in a camera’s frame, for TrackEval and AB3DMOT.',
    inSensorFrame: 'labels',
    choices: [...BOXES, 'camera'],
  },
  nuscenes: {
    title: 'nuScenes',
    summary: 'The tracking benchmark’s results file.',
    extensions: ['json'],
    choices: [...BOXES, 'projects'],
    defaults: { vehicles: 'others' },
  },
  sustech: {
    title: 'SUSTechPOINTS',
    summary: 'A label file for each scan, named after it.',
    inSensorFrame: 'labels',
    choices: BOXES,
  },
  'kitti-object': {
    title: 'KITTI object',
    summary: 'A training set of one camera’s view, for OpenPCDet and MMDetection3D.',
    inSensorFrame: 'scans',
    choices: [...TRAINING, 'camera'],
    defaults: { vehicles: 'others', minPoints: 1 },
  },
  openpcdet: {
    title: 'OpenPCDet',
    summary: 'A training set all round, with the configuration that loads it.',
    inSensorFrame: 'scans',
    choices: TRAINING,
    defaults: { vehicles: 'others', minPoints: 1 },
  },
  'semantic-kitti': {
    title: 'SemanticKITTI',
    summary: 'Scans with each point’s class and object, and whether it moves.',
    inSensorFrame: 'scans',
    choices: [...BOXES, 'projects', 'withoutMoving'],
    defaults: { vehicles: 'others' },
  },
  'static-map': {
    title: 'Static map',
    summary: 'One cloud of all agents’ points, without what moves.',
    extensions: ['pcd', 'ply', 'laz', 'las'],
    choices: [...FRAMES, 'withoutParked', 'voxel'],
  },
  mcap: {
    title: 'MCAP',
    summary: 'Boxes, grids and transforms, to look at in Foxglove or Lichtblick.',
    extensions: ['mcap'],
    choices: BOXES,
  },
  grids: { title: 'Grids', summary: 'Evidential grids for NumPy, and the map for ROS.', choices: ['acceptedOnly'] },
} satisfies Record<string, FormatInfo>;

export type ExportFormat = keyof typeof FORMATS;

export const EXPORT_FORMATS: Record<ExportFormat, FormatInfo> = FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as [ExportFormat, ...ExportFormat[]];

export const holdsBoxes = (format: ExportFormat): boolean => EXPORT_FORMATS[format].choices.includes('classes');

/** Whether it writes points or grids, which takes far longer than labels do. */
export const isHeavy = (format: ExportFormat): boolean =>
  EXPORT_FORMATS[format].inSensorFrame === 'scans' || format === 'mcap' || !holdsBoxes(format);

export interface PreviewRequest extends ExportChoices {
  format: ExportFormat;
  /** An agent's id, or null for the world. Left out, the format's default. */
  frame?: string | null;
  /** Only its extension matters. */
  path?: string;
}

export interface ExportRequest extends PreviewRequest {
  path: string;
  replace?: boolean;
}

export interface ExportSummary {
  out: string;
  format: ExportFormat;
  frame: string | null;
  frames: number;
  tracks: number;
  boxes: number;
  /** Of a static map. */
  points?: number;
  warnings: string[];
}

/** Metres at which one band of range ends and the next begins. */
export const RANGE_BANDS = [20, 40, 60];

export interface ExportPreview {
  frames: number;
  /** Each class that has tracks, chosen or not: its name in the format, and its boxes in each band of range. */
  classes: { name: string; written: string; boxes: number[] }[];
  /** The boxes were counted in some of the frames, and scaled to all. */
  sampled: boolean;
  /** An estimate. */
  bytes: number;
  /** The ids of those that the format could use. */
  cameras: string[];
  warnings: string[];
}

export type ExportReply = ExportSummary | { stopped: 'exists' | 'cancelled' };

export interface ExportRoutes {
  /** What `export/write` would write. Null if a later preview was asked for meanwhile. */
  'export/preview'(request: PreviewRequest): ExportPreview | null;
  /** Answers when it is written. Where something is at `path`, it answers `exists` unless told to replace it. */
  'export/write'(request: ExportRequest): ExportReply;
  /** Answers, or fails, as the open project's latest `export/write` did or will. Null if there was none. */
  'export/outcome'(): ExportReply | null;
  /** From 0 to 1; absent while nothing is being exported. */
  'export/progress'(): { fraction?: number };
  'export/cancel'(): null;
}

export function summaryInWords({ out, format, frame, frames, tracks, boxes, points }: ExportSummary): string {
  const content =
    points !== undefined
      ? `${counted(points, 'point')} from`
      : format === 'grids'
        ? 'the map and the grids in'
        : `${counted(boxes, 'box', 'boxes')} of ${counted(tracks, 'track')} in`;
  return `Wrote ${content} ${counted(frames, 'frame')}, in ${frame === null ? 'the world' : `the frame of ${frame}`}, to ${out}`;
}

/** A name of the user's, made fit for a file's on any system, and harmless in a shell or a spreadsheet. */
export function fileNameOf(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '_').replace(/^[._-]+|[._]+$/g, '');
  return [...plain].slice(0, 50).join('') || 'gridtruth';
}

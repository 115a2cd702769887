import { counted } from '../wording';

export interface FormatInfo {
  title: string;
  summary: string;
  /** Of its one file; absent if it writes a folder. */
  extension?: string;
  /** Tools that read it expect a sensor's frame, so the first agent's is its default. */
  inSensorFrame?: boolean;
}

const FORMATS = {
  csv: { title: 'CSV', summary: 'One row for each box in each frame, for scripts and spreadsheets.', extension: 'csv' },
  openlabel: {
    title: 'ASAM OpenLABEL',
    summary: 'Version 1.0, with each agent’s pose in each frame.',
    extension: 'json',
  },
  'kitti-tracking': {
    title: 'KITTI tracking',
    summary: 'Labels in a camera’s frame, with the calibration that places them.',
    inSensorFrame: true,
  },
  nuscenes: { title: 'nuScenes', summary: 'The tracking benchmark’s results file.', extension: 'json' },
  sustech: { title: 'SUSTechPOINTS', summary: 'A label file for each scan, named after it.', inSensorFrame: true },
  mcap: {
    title: 'MCAP',
    summary: 'Boxes, grids and transforms, to look at in Foxglove or Lichtblick.',
    extension: 'mcap',
  },
  grids: { title: 'Grids', summary: 'Evidential grids for NumPy, and the map for ROS.' },
} satisfies Record<string, FormatInfo>;

export type ExportFormat = keyof typeof FORMATS;

export const EXPORT_FORMATS: Record<ExportFormat, FormatInfo> = FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as [ExportFormat, ...ExportFormat[]];

export interface ExportRequest {
  format: ExportFormat;
  path: string;
  /** An agent's id, or null for the world. Left out, the format's default. */
  frame?: string | null;
  acceptedOnly?: boolean;
  /** The latest run's candidates in place of the labels. Only for `csv`. */
  candidates?: boolean;
  replace?: boolean;
}

export interface ExportSummary {
  out: string;
  format: ExportFormat;
  frame: string | null;
  frames: number;
  tracks: number;
  boxes: number;
  warnings: string[];
}

export type ExportReply = ExportSummary | { stopped: 'exists' | 'cancelled' };

export interface ExportRoutes {
  /** Answers when it is written. Where something is at `path`, it answers `exists` unless told to replace it. */
  'export/write'(request: ExportRequest): ExportReply;
  /** Answers, or fails, as the open project's latest `export/write` did or will. Null if there was none. */
  'export/outcome'(): ExportReply | null;
  /** From 0 to 1; absent while nothing is being exported. */
  'export/progress'(): { fraction?: number };
  'export/cancel'(): null;
}

export function summaryInWords({ out, format, frame, frames, tracks, boxes }: ExportSummary): string {
  const content =
    format === 'grids' ? 'the map and the grids' : `${counted(boxes, 'box', 'boxes')} of ${counted(tracks, 'track')}`;
  return `Wrote ${content} in ${counted(frames, 'frame')}, in ${frame === null ? 'the world' : `the frame of ${frame}`}, to ${out}`;
}

/** A name of the user's, made fit for a file's on any system, and harmless in a shell or a spreadsheet. */
export function fileNameOf(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '_').replace(/^[._-]+|[._]+$/g, '');
  return [...plain].slice(0, 50).join('') || 'gridtruth';
}

import { groupBy } from '../src-shared/groups';
import type { Cloud, ImportedLabels, Region } from '../src-shared/model/recording';
import { sum } from '../src-shared/statistics';
import { counted } from '../src-shared/wording';

export interface CloudSummary {
  /** Finite ones. */
  points: number;
  /** Null without points. */
  centroid: number[] | null;
  min: number[] | null;
  max: number[] | null;
  /** Seconds from the first point to the last, where points have times. */
  sweep?: number;
}

function statistics(values: Float32Array, first: number, step: number): { mean: number; min: number; max: number } {
  let [total, min, max] = [0, Infinity, -Infinity];
  for (let i = first; i < values.length; i += step) {
    total += values[i];
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return { mean: (total * step) / values.length, min, max };
}

export function summariseCloud({ count, xyz, timeOffsets }: Cloud): CloudSummary {
  if (!count) return { points: 0, centroid: null, min: null, max: null };
  const axes = [0, 1, 2].map((axis) => statistics(xyz, axis, 3));
  const times = timeOffsets && statistics(timeOffsets, 0, 1);
  const [centroid, min, max] = (['mean', 'min', 'max'] as const).map((key) => axes.map((axis) => axis[key]));
  return { points: count, centroid, min, max, sweep: times && times.max - times.min };
}

export interface LabelSummary {
  format: string;
  tracks: number;
  boxes: number;
  /** Of the boxes. */
  ignored: number;
  /** Tracks by class. */
  classes: Record<string, number>;
  region: Region;
  skipped: ImportedLabels['skipped'];
}

export function summariseLabels({ format, tracks, region, skipped }: ImportedLabels): LabelSummary {
  const boxes = tracks.flatMap((track) => track.boxes);
  const classes = Object.fromEntries(
    [...groupBy(tracks, (track) => track.class)].map(([name, own]) => [name, own.length]),
  );
  return {
    format,
    tracks: tracks.length,
    boxes: boxes.length,
    ignored: boxes.filter((box) => box.ignore).length,
    classes,
    region,
    skipped,
  };
}

/** "Read 717 boxes in 15 tracks; skipped 3: 2 without a size, 1 ...". */
export function importReport({ tracks, boxes, ignored, skipped }: LabelSummary): string {
  const read = `Read ${counted(boxes, 'box', 'boxes')} in ${counted(tracks, 'track')}${ignored ? ` (${ignored} ignored in scoring)` : ''}`;
  const causes = skipped.map(({ count, reason }) => `${count} ${reason}`).join('; ');
  return `${read} and skipped ${skipped.length > 1 ? `${sum(skipped.map(({ count }) => count))}: ${causes}` : causes || 'none'}.`;
}

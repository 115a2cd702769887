import { resample } from '../../src-formats/exports/resample';
import { usualStep } from '../../src-formats/time';
import { SET_NAMES } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { unpackTrack, type PackedTrack } from '../../src-shared/api/packed-track';
import type { Project } from '../project/project';
import type { NamedLabels } from './assessment';

/** A project's label set as it is stored: quick to read, and to send to another thread. */
export interface StoredLabels extends Omit<NamedLabels, 'tracks'> {
  packed: PackedTrack[];
  /** The run's, for a set that speaks for every one of them. */
  frames?: { time: number }[];
}

export function storedLabels({ labels, index }: Project, set: LabelSet): StoredLabels {
  const ids = labels.outline(set).map(({ id }) => id);
  const stored = { name: SET_NAMES[set], packed: labels.packed(set, ids) };
  if (set === 'predictions') return stored;
  if (set === 'reference') return { ...stored, emptyFrames: labels.emptyFrames };
  return { ...stored, frames: index?.frames.map(({ time }) => ({ time })) };
}

/** The project's own labels are scored as they are shown and exported: with a box in each frame of a short gap. */
export function unpackLabels({ packed, frames, ...labels }: StoredLabels): NamedLabels {
  const tracks = packed.map(unpackTrack);
  if (!frames) return { ...labels, tracks };
  const times = frames.map(({ time }) => time);
  const period = usualStep(times);
  const exported = tracks
    .map((track) => ({ ...track, boxes: resample(track.boxes, frames, period) }))
    .filter(({ boxes }) => boxes.length > 0);
  const filled = new Set(exported.flatMap(({ boxes }) => boxes.map(({ time }) => time)));
  return { ...labels, tracks: exported, emptyFrames: times.filter((time) => !filled.has(time)) };
}

import { InputError } from '../../src-shared/errors';
import { groupBy } from '../../src-shared/groups';
import { MAX_GAP, MAX_OFFSET } from '../../src-shared/metrics/matching';
import type { Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import { bracket } from '../../src-shared/timeline';
import { toSensor } from '../labels/placement';
import { boundsOf, type Provenance } from '../labels/provenance';
import { counterName, scanNames, scanNumbers } from '../labels/scan-names';
import type { LabelExport, LabelFrame } from '../labels/writing';
import { resample } from './resample';

/** A format's rules for ids and classes. */
export interface Naming {
  /** Its ids are whole numbers within these bounds. */
  ids?: [least: number, most: number];
  className?: (name: string) => string;
}

/** Without boxes yet: the sensor's scans, or else the run's frames, whose `times` these are. */
export function framesOf(times: number[], agents: Agent[], sensor?: Agent): LabelFrame[] {
  const samples = new Map(
    (sensor ?? agents[0]).scans.map(({ time, source }) => [time, source.detail?.sample?.toString()]),
  );
  const ticks = sensor?.scans.map(({ time }) => time) ?? times;
  const numbers = sensor ? scanNumbers(sensor) : [...ticks.keys()];
  const names = sensor ? scanNames(sensor) : numbers.map(counterName);
  return ticks.map((time, place) => ({
    ...{ time, place, number: numbers[place], name: names[place] },
    ...{ sample: samples.get(time), objects: [] },
  }));
}

/** Whether the sensor's scans are near enough to a time for their boxes to stand for it. */
export function isCovered({ scans }: Agent, time: number): boolean {
  const [a, b] = bracket(scans, time);
  const offset = Math.min(Math.abs(a.time - time), Math.abs(b.time - time));
  return (a !== b && b.time - a.time <= MAX_GAP) || offset <= MAX_OFFSET;
}

/** The frames with the tracks' boxes at their times, in the sensor's frame. `period` is that of the run's frames. */
export function filled(frames: LabelFrame[], tracks: Track[], period: number, sensor?: Agent): LabelFrame[] {
  const objects = groupBy(
    tracks.flatMap((track) =>
      resample(track.boxes, frames, period).map((box) => ({ track, box: toSensor(box, sensor) })),
    ),
    ({ box }) => box.time,
  );
  return frames.map((frame) => ({ ...frame, objects: objects.get(frame.time) ?? [] }));
}

/** Ids that fit stay as they are, so that the export can be matched with the window. */
function numberedIds(tracks: Track[], [least, most]: [number, number]): string[] {
  const fits = (id: string): boolean => /^(0|[1-9]\d*)$/.test(id) && Number(id) >= least && Number(id) <= most;
  let last = tracks.reduce((highest, { id }) => (fits(id) ? Math.max(highest, Number(id)) : highest), 0);
  const ids = tracks.map(({ id }) => (fits(id) ? id : String(++last)));
  if (last <= most) return ids;
  if (tracks.length > most) throw new InputError(`This format numbers up to ${most} tracks. Export a shorter span.`);
  return tracks.map((_, i) => String(i + 1));
}

/** Gathers the frames' boxes into tracks, in the order of `tracks`, under the names that the export is to have. */
export function named(
  frames: LabelFrame[],
  tracks: Track[],
  { ids: bounds, className = String }: Naming = {},
): Pick<LabelExport, 'frames' | 'tracks'> & { entries: Provenance['tracks'] } {
  const sightings = groupBy(
    frames.flatMap(({ objects }) => objects),
    ({ track }) => track,
  );
  const present = tracks.filter((track) => sightings.has(track));
  const ids = bounds ? numberedIds(present, bounds) : present.map(({ id }) => id);
  const written = present.map((track, i) => ({
    ...track,
    id: ids[i],
    class: className(track.class),
    boxes: sightings.get(track)?.map(({ box }) => box) ?? [],
  }));
  const successors = new Map(present.map((track, i) => [track, written[i]]));
  return {
    tracks: written,
    frames: frames.map((frame) => ({
      ...frame,
      objects: frame.objects.map(({ track, box }) => ({ track: successors.get(track) ?? track, box })),
    })),
    entries: present.map((track, i) => ({
      id: track.id,
      class: track.class,
      motion: track.motion,
      written: { id: written[i].id, class: written[i].class, bounds: boundsOf(written[i].boxes) },
      agent: track.agent,
      confidence: track.confidence,
      accepted: Boolean(track.accepted),
      edited: Boolean(track.edited),
      keyframes: track.boxes.filter((box) => box.keyframe).map((box) => box.time),
    })),
  };
}

import { groupBy } from '../../src-shared/groups';
import { MAX_GAP, MAX_OFFSET } from '../../src-shared/metrics/matching';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import { bracket } from '../../src-shared/timeline';
import { toSensor } from '../labels/placement';
import { boundsOf, type Provenance } from '../labels/provenance';
import { counterName, scanNames, scanNumbers } from '../labels/scan-names';
import type { LabelExport, LabelFrame } from '../labels/writing';
import { usualStep } from '../time';
import { resample } from './resample';

/** A format's rules for ids and classes. */
export interface Naming {
  /** Its ids are whole numbers. */
  numbered?: boolean;
  className?: (name: string) => string;
}

export interface Labelling {
  /** In the world. */
  tracks: Track[];
  /** Of the run's frames. */
  times: number[];
  agents: Agent[];
  /** Whose frame and scans to export in, in place of the world and the run's frames. */
  sensor?: Agent;
  origin: Omit<Provenance, 'generator' | 'frame' | 'times' | 'tracks'>;
}

function framesOf({ times, agents, sensor }: Labelling): Omit<LabelFrame, 'objects'>[] {
  const samples = new Map(
    (sensor ?? agents[0]).scans.map(({ time, source }) => [time, source.detail?.sample?.toString()]),
  );
  const ticks = sensor?.scans.map(({ time }) => time) ?? times;
  const numbers = sensor ? scanNumbers(sensor) : [...ticks.keys()];
  const names = sensor ? scanNames(sensor) : numbers.map(counterName);
  return ticks.map((time, i) => ({ time, number: numbers[i], name: names[i], sample: samples.get(time) }));
}

/** Ids that are whole numbers already stay as they are, so that the export can be matched with the window. */
function numberedIds(tracks: Track[]): string[] {
  const isNumber = (id: string): boolean => /^(0|[1-9]\d{0,8})$/.test(id);
  let last = tracks.reduce((most, { id }) => (isNumber(id) ? Math.max(most, Number(id)) : most), 0);
  return tracks.map(({ id }) => (isNumber(id) ? id : String(++last)));
}

/** The track's confidence on each of its boxes. What a person has accepted, made or corrected is certain. */
function scoredBoxes({ boxes, confidence, accepted, edited }: Track): Box[] {
  return boxes.map((box) => ({ ...box, score: accepted || edited ? 1 : (confidence ?? box.score ?? 1) }));
}

/** The tracks in those of the run's frames that the sensor's scans leave uncovered, in the world. */
export function beyondScans({ tracks, times, sensor }: Labelling): Track[] {
  if (!sensor) return [];
  const [scans, period] = [sensor.scans, usualStep(times)];
  const isCovered = (time: number): boolean => {
    const [a, b] = bracket(scans, time);
    return (
      (a !== b && b.time - a.time <= MAX_GAP) ||
      Math.min(Math.abs(a.time - time), Math.abs(b.time - time)) <= MAX_OFFSET
    );
  };
  const frames = times.map((time) => ({ time }));
  return tracks
    .map((track) => ({
      ...track,
      boxes: resample(scoredBoxes(track), frames, period).filter(({ time }) => !isCovered(time)),
    }))
    .filter(({ boxes }) => boxes.length > 0);
}

/** Puts the tracks on the frames, in the frame of reference and under the names that the export is to have. */
export function prepare(labelling: Labelling, { numbered, className = String }: Naming): LabelExport {
  const { agents, sensor, origin } = labelling;
  const [frames, period] = [framesOf(labelling), usualStep(labelling.times)];
  const present = labelling.tracks
    .map((track) => ({
      track,
      boxes: resample(scoredBoxes(track), frames, period).map((box) => toSensor(box, sensor)),
    }))
    .filter(({ boxes }) => boxes.length > 0);
  const ids = numbered ? numberedIds(present.map(({ track }) => track)) : present.map(({ track }) => track.id);
  const tracks = present.map(({ track, boxes }, i) => ({ ...track, id: ids[i], class: className(track.class), boxes }));
  const objects = groupBy(
    tracks.flatMap((track) => track.boxes.map((box) => ({ track, box }))),
    ({ box }) => box.time,
  );
  const provenance: Provenance = {
    generator: 'gridtruth',
    ...origin,
    frame: sensor?.id ?? null,
    tracks: present.map(({ track }, i) => ({
      id: track.id,
      class: track.class,
      motion: track.motion,
      written: { id: tracks[i].id, class: tracks[i].class, bounds: boundsOf(tracks[i].boxes) },
      agent: track.agent,
      confidence: track.confidence,
      accepted: Boolean(track.accepted),
      edited: Boolean(track.edited),
      keyframes: track.boxes.filter((box) => box.keyframe).map((box) => box.time),
    })),
    times: frames.map(({ time }) => time),
  };
  return {
    tracks,
    frames: frames.map((frame) => ({ ...frame, objects: objects.get(frame.time) ?? [] })),
    agents,
    sensor,
    provenance,
  };
}

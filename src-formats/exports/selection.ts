/** Which tracks, frames and boxes the user's choices let through. */
import { INSTANT } from '../../src-shared/edits/boxes';
import { distance } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import { sensorPose } from '../labels/placement';
import type { LabelExport, LabelFrame } from '../labels/writing';
import type { Choices } from './job';

/** The track's confidence on each of its boxes. What a person has accepted, made or corrected is certain. */
function scoredBoxes({ boxes, confidence, accepted, edited }: Track): Box[] {
  return boxes.map((box) => ({ ...box, score: accepted || edited ? 1 : (confidence ?? box.score ?? 1) }));
}

/** With their scores, and under their new names. `viewer` is the agent that `vehicles: others` leaves out. */
export function chosenTracks(tracks: Track[], choices: Choices, viewer: string): Track[] {
  const { acceptedOnly, classes, vehicles, minScore = -Infinity } = choices;
  const names = new Map(choices.rename);
  return tracks
    .filter((track) => (track.accepted || !acceptedOnly) && (classes?.includes(track.class) ?? true))
    .filter(({ agent }) => agent === undefined || vehicles === 'all' || (vehicles === 'others' && agent !== viewer))
    .map((track) => ({
      ...track,
      class: names.get(track.class) ?? track.class,
      boxes: scoredBoxes(track).filter(({ score = 1 }) => score >= minScore),
    }))
    .filter(({ boxes }) => boxes.length > 0);
}

/** `start` is the time of the run's first frame. */
export function chosenFrames<T extends { time: number }>(frames: T[], choices: Choices, start: number): T[] {
  const { from = -Infinity, to = Infinity, every } = choices;
  return frames
    .filter(({ time }) => time - start >= from - INSTANT && time - start <= to + INSTANT)
    .filter((_, i) => i % every === 0);
}

/** Metres to each of a frame's boxes from the sensor whose frame they are in, or in the world from the nearest. */
export function rangesIn(
  { time, objects }: LabelFrame,
  { sensor, agents }: Pick<LabelExport, 'sensor' | 'agents'>,
): number[] {
  const places = sensor ? [{ x: 0, y: 0 }] : agents.map((agent) => sensorPose(agent, time));
  return objects.map(({ box }) => Math.min(...places.map((place) => distance(place, box))));
}

import { boxAt } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import { atInstant, holdersOf } from './at-instant';

/** Metres by which a point may lie outside a box and count as in it: a box's sides run through the points on them. */
const SLACK = 0.08;

/** Points that know the tracks in whose boxes they lie. */
export interface HeldPoints extends ScenePoints {
  /** Each point's index in `tracks`, or -1. */
  holders: Int32Array;
  tracks: Track[];
}

/** The points of the frame at `time`, as they lay at its instant. */
export function heldInFrame(points: ScenePoints, all: Iterable<Track>, time: number): HeldPoints {
  const tracks = [...all].filter((track) => boxAt(track, time));
  const boxes = tracks.flatMap((track) => boxAt(track, time) ?? []);
  return { ...atInstant(points, boxes), holders: holdersOf(points, boxes, SLACK), tracks };
}

/** Points in a track's own frame, with its box as it lies in that frame. */
export function heldInBox(points: ScenePoints, track: Track, box: Box): HeldPoints {
  return { ...points, holders: holdersOf(points, [{ ...box, vx: 0, vy: 0 }], SLACK), tracks: [track] };
}

import { iou } from '../../src-shared/geometry/footprint';
import { entryOf } from '../../src-shared/groups';
import type { Box, Track } from '../../src-shared/model/labels';
import { counted } from '../../src-shared/wording';

/** The bird's-eye IoU beyond which two boxes cannot be of two objects. */
const SAME_PLACE = 0.5;

/** Pairs of tracks that are in the same place for most of the shorter one's boxes, as after joining two agents' labels. */
function twinsAmong(tracks: Track[]): [Track, Track][] {
  const frames = new Map<number, { track: number; box: Box }[]>();
  tracks.forEach(({ boxes }, track) => {
    for (const box of boxes) if (!box.ignore) entryOf(frames, box.time, () => []).push({ track, box });
  });
  const meetings = new Map<number, number>();
  for (const frame of frames.values()) {
    frame.sort((a, b) => a.box.x - b.box.x);
    frame.forEach(({ track, box }, i) => {
      for (let k = i + 1; k < frame.length && frame[k].box.x - box.x < box.length / 2; k++) {
        if (Math.abs(frame[k].box.y - box.y) > box.length / 2 || iou(box, frame[k].box) < SAME_PLACE) continue;
        const pair = Math.min(track, frame[k].track) * tracks.length + Math.max(track, frame[k].track);
        meetings.set(pair, (meetings.get(pair) ?? 0) + 1);
      }
    });
  }
  return [...meetings].flatMap(([pair, count]): [Track, Track][] => {
    const [a, b] = [tracks[Math.floor(pair / tracks.length)], tracks[pair % tracks.length]];
    return 2 * count > Math.min(a.boxes.length, b.boxes.length) ? [[a, b]] : [];
  });
}

export function twinWarnings(tracks: Track[], path: string): string[] {
  const twins = twinsAmong(tracks);
  if (!twins.length) return [];
  const [[a, b]] = twins;
  return [
    `${path}: ${counted(twins.length, 'object seems', 'objects seem')} to be labelled twice, such as by the overlapping tracks ${a.id} and ${b.id}. ` +
      'Only one of two such boxes can be matched.',
  ];
}

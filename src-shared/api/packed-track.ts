import type { Box, Track } from '../model/labels';

// prettier-ignore
const COLUMNS = new Set([
  'time', 'x', 'y', 'z', 'length', 'width', 'height', 'yaw', 'vx', 'vy', 'score', 'points', 'ignore', 'keyframe',
]);

export const NUMBERS_PER_BOX = COLUMNS.size;

/** A track as it is stored and sent. Projects hold this layout, so changing it takes a migration. */
export interface PackedTrack extends Omit<Track, 'boxes'> {
  /** Box after box, in the order of COLUMNS. NaN stands for an absent value, 0 and 1 for false and true. */
  boxes: Float64Array;
  /** Whatever else boxes carry, by their index. */
  extras?: Record<string, object>;
}

export function packTrack({ boxes, ...header }: Track): PackedTrack {
  const packed: PackedTrack = { ...header, boxes: new Float64Array(boxes.length * NUMBERS_PER_BOX) };
  boxes.forEach((box, index) => {
    const { time, x, y, z, length, width, height, yaw, vx, vy, score, points, ignore, keyframe } = box;
    const row = [time, x, y, z, length, width, height, yaw, vx, vy, score, points, ignore, keyframe];
    for (let i = 0; i < NUMBERS_PER_BOX; i++) packed.boxes[index * NUMBERS_PER_BOX + i] = Number(row[i]);
    for (const key in box) {
      if (!COLUMNS.has(key)) Object.assign(((packed.extras ??= {})[index] ??= {}), { [key]: box[key as keyof Box] });
    }
  });
  return packed;
}

export function unpackTrack({ boxes: numbers, extras, ...header }: PackedTrack): Track {
  const boxes: Box[] = [];
  for (let at = 0; at < numbers.length; at += NUMBERS_PER_BOX) {
    const box: Box = {
      time: numbers[at],
      x: numbers[at + 1],
      y: numbers[at + 2],
      z: numbers[at + 3],
      length: numbers[at + 4],
      width: numbers[at + 5],
      height: numbers[at + 6],
      yaw: numbers[at + 7],
      vx: numbers[at + 8],
      vy: numbers[at + 9],
    };
    if (!Number.isNaN(numbers[at + 10])) box.score = numbers[at + 10];
    if (!Number.isNaN(numbers[at + 11])) box.points = numbers[at + 11];
    if (!Number.isNaN(numbers[at + 12])) box.ignore = numbers[at + 12] === 1;
    if (!Number.isNaN(numbers[at + 13])) box.keyframe = numbers[at + 13] === 1;
    boxes.push(extras ? Object.assign(box, extras[boxes.length]) : box);
  }
  return { ...header, boxes };
}

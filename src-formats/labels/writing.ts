import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Pose } from '../../src-shared/geometry/pose';
import type { Camera } from '../../src-shared/model/camera';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import type { Provenance } from './provenance';

export interface ExportedBox extends Box {
  /** In a sensor's frame: the share of the rays towards it that end on something else first. */
  hidden?: number;
}

export interface LabelFrame {
  time: number;
  /** Its index among the sensor's scans, or else among the run's frames. */
  place: number;
  /** What a format that counts frames, or names them after scans, calls this one. */
  number: number;
  name: string;
  /** The nuScenes sample that it is. */
  sample?: string;
  objects: { track: Track; box: ExportedBox }[];
}

/** Labels ready to be written: in the frame asked for, with the ids and classes that the format wants. */
export interface LabelExport {
  tracks: Track[];
  /** The same boxes, frame by frame. */
  frames: LabelFrame[];
  agents: Agent[];
  /** Whose sensor frame the boxes are in; absent for the world. */
  sensor?: Agent;
  /** From the LiDAR's own frame to that one, where a format wants it level or facing another way. */
  turn?: Pose;
  /** The sensor's, for a format that has one. */
  camera?: Camera;
  provenance: Provenance;
}

/** Streams the pieces to a file, since a long recording's labels outgrow the longest string. */
export function writePieces(path: string, pieces: Iterable<string>): Promise<void> {
  return pipeline(Readable.from(pieces), createWriteStream(path, { highWaterMark: 2 ** 20 }));
}

/** A JSON object in pieces, an entry to a line. */
export function* jsonEntries<T>(items: Iterable<T>, entryOf: (item: T) => [string, unknown]): Generator<string> {
  let separator = '';
  yield '{';
  for (const item of items) {
    const [key, value] = entryOf(item);
    yield `${separator}\n${JSON.stringify(key)}: ${JSON.stringify(value)}`;
    separator = ',';
  }
  yield '\n}';
}

import type { ScanSource } from '../../src-shared/model/recording';
import { bytesOf, type Bytes } from './bytes';
import { decompress } from './compression';

/** ROS 1's, ROS 2's, and that of Foxglove's own schemas. */
export const ENCODINGS = ['ros1', 'cdr', 'protobuf'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface Topic {
  name: string;
  type: string;
  /** Undefined for any other, such as JSON. */
  encoding?: Encoding;
}

export type Place = NonNullable<ScanSource['detail']>;

export interface Message {
  topic: Topic;
  /** Seconds, by the recorder's clock. */
  logTime: number;
  /** How far through the file it lies, from 0 to 1. */
  share: number;
  /** How to find it again without the index. */
  place: Place;
  /** Its first `most` bytes. */
  read(most?: number): Buffer;
}

/** One file of a bag. */
export interface Container {
  topics: Topic[];
  /** Visits only those parts of the file that its index gives for these topics. */
  messages(topics: ReadonlySet<Topic>): AsyncIterable<Message>;
}

export type OpenContainer = <T>(path: string, use: (container: Container) => Promise<T>) => Promise<T>;

/** A run of records in the file. */
export interface Chunk {
  start: number;
  length: number;
  /** Empty for none. */
  compression: string;
  size: number;
}

/** An uncompressed chunk stays on disk, so that stepping over a cloud reads nothing of it. */
export async function contentsOf(file: Bytes, { start, length, compression, size }: Chunk): Promise<Bytes> {
  if (compression) return bytesOf(await decompress(compression, file.read(start, length), size));
  if (start + length > file.size)
    throw new Error(`it is truncated or damaged: a chunk at byte ${start} runs past the end`);
  return { size: length, read: (offset, count) => file.read(start + offset, count) };
}

export function messageIn(
  contents: Bytes,
  chunk: Chunk,
  offset: number,
  bytes: number,
): Pick<Message, 'place' | 'read'> {
  return { place: { ...chunk, offset, bytes }, read: (most = bytes) => contents.read(offset, Math.min(most, bytes)) };
}

export async function readPlace(file: Bytes, place: Place): Promise<Buffer> {
  const [start, length, size, offset, bytes] = ['start', 'length', 'size', 'offset', 'bytes'].map((key) =>
    Number(place[key]),
  );
  return (await contentsOf(file, { start, length, size, compression: String(place.compression) })).read(offset, bytes);
}

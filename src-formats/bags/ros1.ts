import { Bag } from '@foxglove/rosbag';
import { InputError } from '../../src-shared/errors';
import { withFile, type Bytes } from './bytes';
import { contentsOf, messageIn, type Message, type OpenContainer, type Topic } from './container';

const MAGIC = '#ROSBAG V2.0\n';
const MESSAGE_OPCODE = 2;
const NO_INDEX = 'has no sound index, as when recording was cut short; `rosbag reindex` writes one';

interface BagRecord {
  field(name: string): Buffer;
  /** Of its data. */
  start: number;
  length: number;
}

/** A header of `name=value` fields, then data, each led by its length. */
function recordAt(bytes: Bytes, at: number): BagRecord {
  const headerLength = bytes.read(at, 4).readUInt32LE();
  const header = bytes.read(at + 4, headerLength);
  const fields = new Map<string, Buffer>();
  for (let next = 0; next < header.length;) {
    const field = header.subarray(next + 4, (next += 4 + header.readUInt32LE(next)));
    const equals = field.indexOf('=');
    fields.set(field.toString('latin1', 0, equals), field.subarray(equals + 1));
  }
  const field = (name: string): Buffer => {
    const value = fields.get(name);
    if (!value) throw new Error(`it is damaged: a record has no ${name}`);
    return value;
  };
  return { field, start: at + 8 + headerLength, length: bytes.read(at + 4 + headerLength, 4).readUInt32LE() };
}

async function* messagesOf(file: Bytes, position: number, wanted: Map<number, Topic>): AsyncGenerator<Message> {
  const { field, start, length } = recordAt(file, position);
  const compression = field('compression')
    .toString()
    .replace(/^none$/, '');
  const chunk = { start, length, compression, size: field('size').readUInt32LE() };
  const contents = await contentsOf(file, chunk);
  for (let at = 0; at < contents.size;) {
    const record = recordAt(contents, at);
    at = record.start + record.length;
    const topic = record.field('op')[0] === MESSAGE_OPCODE && wanted.get(record.field('conn').readUInt32LE());
    if (!topic) continue;
    const time = record.field('time');
    const logTime = time.readUInt32LE(0) + time.readUInt32LE(4) / 1e9;
    yield { topic, logTime, share: start / file.size, ...messageIn(contents, chunk, record.start, record.length) };
  }
}

function checkHeader(file: Bytes, path: string): void {
  if (file.size < MAGIC.length || file.read(0, MAGIC.length).toString() !== MAGIC)
    throw new InputError(`${path}: is not a ROS 1 bag of version 2.0`);
  const { field } = recordAt(file, MAGIC.length);
  const index = Number(field('index_pos').readBigUInt64LE());
  const entries = field('conn_count').readUInt32LE() + field('chunk_count').readUInt32LE();
  if (index === 0 || index + 8 * entries > file.size) throw new InputError(`${path}: ${NO_INDEX}`);
}

export const openRos1: OpenContainer = (path, use) =>
  withFile(path, async (file) => {
    checkHeader(file, path);
    const bag = new Bag({
      size: () => file.size,
      read: async (offset, length) => file.read(offset, Math.min(length, file.size - offset)),
    });
    await bag.open().catch((cause: unknown) => {
      throw new InputError(`${path}: ${NO_INDEX}`, { cause });
    });
    const connections = [...bag.connections.values()].map(({ conn, topic, type = '' }): [number, Topic] => [
      conn,
      { name: topic, type, encoding: 'ros1' },
    ]);
    return use({
      topics: connections.map(([, topic]) => topic),
      async *messages(topics) {
        const wanted = new Map(connections.filter(([, topic]) => topics.has(topic)));
        for (const { chunkPosition, connections: held } of bag.chunkInfos)
          if (held.some(({ conn }) => wanted.has(conn))) yield* messagesOf(file, chunkPosition, wanted);
      },
    });
  });

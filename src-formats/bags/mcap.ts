import { MCAP_MAGIC, McapIndexedReader, Opcode } from '@mcap/core';
import { InputError } from '../../src-shared/errors';
import { withFile, type Bytes } from './bytes';
import {
  contentsOf,
  ENCODINGS,
  messageIn,
  type Chunk,
  type Message,
  type OpenContainer,
  type Topic,
} from './container';

/** An opcode and a length. */
const RECORD_HEADER = 9;
/** A channel, a sequence number and two times. */
const MESSAGE_HEADER = 22;

function* records(bytes: Bytes): Generator<{ opcode: number; start: number; length: number }> {
  for (let at = 0; at < bytes.size;) {
    const header = bytes.read(at, RECORD_HEADER);
    const record = { opcode: header[0], length: Number(header.readBigUInt64LE(1)), start: at + RECORD_HEADER };
    at = record.start + record.length;
    if (at > bytes.size) throw new Error('it is damaged: a record runs past the end of its chunk');
    yield record;
  }
}

async function* messagesOf(file: Bytes, chunk: Chunk, wanted: Map<number, Topic>): AsyncGenerator<Message> {
  const contents = await contentsOf(file, chunk);
  for (const { opcode, start, length } of records(contents)) {
    if (opcode !== Opcode.MESSAGE) continue;
    const header = contents.read(start, MESSAGE_HEADER);
    const topic = wanted.get(header.readUInt16LE(0));
    if (!topic) continue;
    const logTime = Number(header.readBigUInt64LE(6)) / 1e9;
    const share = (chunk.start + (chunk.length * start) / contents.size) / file.size;
    yield { topic, logTime, share, ...messageIn(contents, chunk, start + MESSAGE_HEADER, length - MESSAGE_HEADER) };
  }
}

function chunksOf(index: McapIndexedReader, wanted: Map<number, Topic>): Chunk[] {
  if (!index.chunkIndexes.length) {
    // Written without chunks: the messages lie bare in the file.
    const length = Number(index.dataEndOffset) - MCAP_MAGIC.length;
    return [{ start: MCAP_MAGIC.length, length, size: length, compression: '' }];
  }
  return index.chunkIndexes
    .filter(({ messageIndexOffsets: channels }) => !channels.size || [...channels.keys()].some((id) => wanted.has(id)))
    .map(({ chunkStartOffset, compression, compressedSize, uncompressedSize }) => ({
      // Before the records: two times, a size, a checksum, the compression's name and the records' length.
      start: Number(chunkStartOffset) + RECORD_HEADER + 28 + 4 + Buffer.byteLength(compression) + 8,
      length: Number(compressedSize),
      size: Number(uncompressedSize),
      compression,
    }));
}

export const openMcap: OpenContainer = (path, use) =>
  withFile(path, async (file) => {
    const readable = {
      size: async () => BigInt(file.size),
      read: async (offset: bigint, size: bigint) => file.read(Number(offset), Number(size)),
    };
    const index = await McapIndexedReader.Initialize({ readable }).catch((cause: unknown) => {
      const isMcap = file.size >= MCAP_MAGIC.length && file.read(0, MCAP_MAGIC.length).equals(Buffer.from(MCAP_MAGIC));
      const fault = isMcap
        ? 'has no sound index, as when recording was cut short; `mcap recover` writes one'
        : 'is not an MCAP file';
      throw new InputError(`${path}: ${fault}`, { cause });
    });
    const channels = [...index.channelsById.values()].map(
      ({ id, topic, schemaId, messageEncoding }): [number, Topic] => [
        id,
        {
          name: topic,
          type: index.schemasById.get(schemaId)?.name ?? messageEncoding,
          encoding: ENCODINGS.find((known) => known === messageEncoding),
        },
      ],
    );
    return use({
      topics: channels.map(([, topic]) => topic),
      async *messages(topics) {
        const wanted = new Map(channels.filter(([, topic]) => topics.has(topic)));
        for (const chunk of chunksOf(index, wanted)) yield* messagesOf(file, chunk, wanted);
      },
    });
  });

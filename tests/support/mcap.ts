import decompress from '@foxglove/wasm-lz4';
import { McapIndexedReader } from '@mcap/core';
import { Ajv } from 'ajv';
import { readFileSync } from 'node:fs';

/** An exported MCAP's messages by topic, each checked against the schema that the file itself carries. */
export async function readMcap(path: string) {
  await decompress.isLoaded;
  const bytes = readFileSync(path);
  const reader = await McapIndexedReader.Initialize({
    readable: {
      size: async () => BigInt(bytes.length),
      read: async (at, size) => bytes.subarray(Number(at), Number(at + size)),
    },
    decompressHandlers: { lz4: (chunk, size) => decompress(chunk, Number(size)) },
  });
  const parse = (data: Uint8Array) => JSON.parse(Buffer.from(data).toString());
  const ajv = new Ajv({ strict: false });
  for (const { name, data } of reader.schemasById.values()) if (!ajv.getSchema(name)) ajv.addSchema(parse(data), name);
  const topics: Record<string, ReturnType<typeof parse>[]> = {};
  for await (const { channelId, data } of reader.readMessages()) {
    const { topic = '', schemaId = 0 } = reader.channelsById.get(channelId) ?? {};
    const message = parse(data);
    if (!ajv.validate(reader.schemasById.get(schemaId)?.name ?? '', message))
      throw new Error(`${topic}: ${ajv.errorsText()}`);
    (topics[topic] ??= []).push(message);
  }
  let provenance;
  for await (const { data } of reader.readAttachments({ name: 'provenance.json' })) provenance = parse(data);
  return { topics, provenance, schemas: [...new Set([...reader.schemasById.values()].map(({ name }) => name))] };
}

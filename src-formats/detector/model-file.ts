/* A detector is an ONNX file whose last two fields are metadata: its card, and a checksum of all that comes before. */
import { createHash } from 'node:crypto';
import protobuf from 'protobufjs/light';
import * as z from 'zod';
import { InputError } from '../../src-shared/errors';
import { cardSchema, DETECTOR_FORMAT, type DetectorCard } from '../../src-shared/model/detector';
import { readBytes } from '../files';

export interface ModelFile {
  bytes: Uint8Array;
  card: DetectorCard;
  /** Its checksum, by which a run knows it again. */
  digest: string;
}

/** Bytes; ours have less than one megabyte. */
const MAX_SIZE = 50 * 2 ** 20;
const CARD = 'gridtruth.card';
const CHECKSUM = 'gridtruth.sha256';

/** ONNX's ModelProto, as far as we read it. */
const MODEL = protobuf.Root.fromJSON({
  nested: {
    Entry: { fields: { key: { type: 'string', id: 1 }, value: { type: 'string', id: 2 } } },
    Model: { fields: { metadata: { rule: 'repeated', type: 'Entry', id: 14 } } },
  },
}).lookupType('Model');

/** Appended to a model, these bytes add to its metadata, as protobuf merges what is repeated. */
const entry = (key: string, value: string): Uint8Array => MODEL.encode({ metadata: [{ key, value }] }).finish();

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export function withCard(graph: Uint8Array, card: DetectorCard): Buffer {
  const body = Buffer.concat([graph, entry(CARD, JSON.stringify(card))]);
  return Buffer.concat([body, entry(CHECKSUM, sha256(body))]);
}

function metadataOf(bytes: Uint8Array): Map<string, string> {
  try {
    const { metadata } = MODEL.toObject(MODEL.decode(bytes), { arrays: true });
    return new Map(metadata.map(({ key, value }: Record<string, string>) => [key, value]));
  } catch {
    return new Map();
  }
}

function parsed(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function readModelFile(path: string): Promise<ModelFile> {
  const bytes = await readBytes(path, MAX_SIZE);
  const damaged = new InputError(`${path}: is damaged, or was copied only in part. Restore it, or train it again.`);
  // The trainer names itself near the start, so a model that has lost its end is still known as ours.
  if (!bytes.subarray(0, 64).includes('gridtruth') && !bytes.includes(CARD))
    throw new InputError(`${path}: is not a detector that "gridtruth train" made. No other model can be used.`);
  const metadata = metadataOf(bytes);
  const digest = metadata.get(CHECKSUM) ?? '';
  if (digest !== sha256(bytes.subarray(0, -entry(CHECKSUM, digest).length))) throw damaged;
  const stated = parsed(metadata.get(CARD));
  const { data: origin } = z.object({ format: z.int(), version: z.string() }).safeParse(stated);
  if (origin && origin.format !== DETECTOR_FORMAT)
    throw new InputError(`${path}: was made by Gridtruth ${origin.version}, whose models this version cannot run.`);
  const { data: card } = cardSchema.safeParse(stated);
  if (!card) throw damaged;
  return { bytes, card, digest };
}

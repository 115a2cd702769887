import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../src-shared/errors';
import type { Cloud, ScanSource } from '../../src-shared/model/recording';
import { checkFile, extensionOf, readBytes, reading } from '../files';
import { LIMITS } from '../limits';
import { parseBin } from './bin';
import { unpackPoints } from './fields';
import { LAS_MAGIC, loadLaz, parseLas } from './las';
import { NPY_MAGIC, parseNpy } from './npy';
import { parsePcd } from './pcd';
import { parsePly } from './ply';
import { toCloud, type Allocator, type CloudContext, type CloudFacts, type RawPoints } from './points';

const FORMATS = [
  { extensions: ['.pcd'], start: /^(# \.PCD|VERSION |FIELDS )/, parse: parsePcd },
  { extensions: ['.ply'], start: /^ply\s/, parse: parsePly },
  { extensions: ['.bin'], parse: parseBin },
  { extensions: ['.npy'], start: new RegExp(`^${NPY_MAGIC}`), parse: parseNpy },
  { extensions: ['.las', '.laz'], start: new RegExp(`^${LAS_MAGIC}`), parse: parseLas },
];

export const CLOUD_EXTENSIONS = FORMATS.flatMap(({ extensions }) => extensions);

/** By the file's first bytes where they tell, else by its name. */
function parsePoints(file: Buffer, context: CloudContext): RawPoints {
  const format =
    FORMATS.find(({ start }) => start?.test(file.toString('latin1', 0, 16))) ??
    FORMATS.find(({ extensions }) => extensions.includes(extensionOf(context.path)));
  if (!format) throw new InputError(`${context.path}: is not a cloud (${CLOUD_EXTENSIONS.join(', ')})`);
  if (!file.length) throw new InputError(`${context.path}: is empty`);
  return format.parse(file, context);
}

export function parseCloud(file: Buffer, context: CloudContext): Cloud {
  return toCloud(parsePoints(file, context), context);
}

/** A SemanticKITTI label is a uint32: the class in its low half, an instance in its high half. */
async function readClasses(path: string): Promise<Uint16Array> {
  const bytes = await readBytes(path, 4 * LIMITS.points);
  if (bytes.length % 4) throw new InputError(`${path}: is truncated: a label is 4 bytes, and it has ${bytes.length}`);
  const classes = new Uint16Array(bytes.length / 4);
  for (let i = 0; i < classes.length; i++) classes[i] = bytes[4 * i] | (bytes[4 * i + 1] << 8);
  return classes;
}

/** Every scan is read into this, since fresh memory costs more than parsing. No cloud refers to it afterwards. */
let scratch = Buffer.alloc(0);
const LARGEST_SCRATCH = 32 * 2 ** 20;

/** Synchronous, so that no other read can come between filling the scratch buffer and using it. */
export function withCloudFile<T>(path: string, use: (file: Buffer) => T): T {
  const stats = statSync(path);
  checkFile(stats, path, LIMITS.blockBytes);
  const { size } = stats;
  if (size > scratch.length && size <= LARGEST_SCRATCH) scratch = Buffer.allocUnsafeSlow(2 * size);
  const buffer = size > scratch.length ? Buffer.allocUnsafeSlow(size) : scratch;
  const descriptor = openSync(path, 'r');
  try {
    return use(buffer.subarray(0, readSync(descriptor, buffer, 0, size, 0)));
  } finally {
    closeSync(descriptor);
  }
}

async function readPoints({ path, detail }: ScanSource, context: CloudContext): Promise<RawPoints> {
  // The bags' libraries would slow the start of every thread.
  if (detail?.encoding) return unpackPoints(await (await import('../bags')).readBagPoints(path, detail), context);
  if (extensionOf(path) === '.laz') await loadLaz();
  return reading(path, () => withCloudFile(path, (file) => parsePoints(file, context)));
}

/**
 * In `detail`, `time` is the scan's on the clock of its points, `mirrored` marks left-handed axes, and `encoding`
 * marks a message in a bag.
 */
export async function examineCloud(source: ScanSource, allocate?: Allocator): Promise<CloudFacts & { cloud: Cloud }> {
  const { classes, detail, ...options } = source;
  const context: CloudContext = {
    ...options,
    allocate,
    time: typeof detail?.time === 'number' ? detail.time : undefined,
    classes: classes === undefined ? undefined : await readClasses(classes),
  };
  const raw = await readPoints(source, context);
  if (detail?.mirrored) for (let i = 1; i < raw.xyz.length; i += 3) raw.xyz[i] *= -1;
  return { cloud: toCloud(raw, context), columns: raw.columns, timeField: raw.timeField };
}

export async function readCloud(source: ScanSource, allocate?: Allocator): Promise<Cloud> {
  return (await examineCloud(source, allocate)).cloud;
}

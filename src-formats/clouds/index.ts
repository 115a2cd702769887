import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../src-shared/errors';
import type { Cloud, ScanSource } from '../../src-shared/model/recording';
import { checkFile, extensionOf, readBytes, reading } from '../files';
import { LIMITS } from '../limits';
import { parseBin } from './bin';
import { unpackCloud, type CloudContext } from './fields';
import { parsePcd } from './pcd';
import { parsePly } from './ply';

const PARSERS = new Map([
  ['.pcd', parsePcd],
  ['.ply', parsePly],
  ['.bin', parseBin],
]);

export const CLOUD_EXTENSIONS = [...PARSERS.keys()];

/** By the file's first bytes where they tell, else by its name. */
export function parseCloud(file: Buffer, context: CloudContext): Cloud {
  const start = file.toString('latin1', 0, 16);
  const marked = /^ply\s/.test(start) ? '.ply' : /^(# \.PCD|VERSION |FIELDS )/.test(start) ? '.pcd' : undefined;
  const parse = PARSERS.get(marked ?? extensionOf(context.path));
  if (!parse) throw new InputError(`${context.path}: is not a cloud (${CLOUD_EXTENSIONS.join(', ')})`);
  if (!file.length) throw new InputError(`${context.path}: is empty`);
  return parse(file, context);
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

/** Synchronous, so that no other read can come between filling the scratch buffer and parsing it. */
function readCloudFile(context: CloudContext): Cloud {
  const stats = statSync(context.path);
  checkFile(stats, context.path, LIMITS.blockBytes);
  const { size } = stats;
  if (size > scratch.length && size <= LARGEST_SCRATCH) scratch = Buffer.allocUnsafeSlow(2 * size);
  const buffer = size > scratch.length ? Buffer.allocUnsafeSlow(size) : scratch;
  const descriptor = openSync(context.path, 'r');
  try {
    return parseCloud(buffer.subarray(0, readSync(descriptor, buffer, 0, size, 0)), context);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * In `detail`, `time` is the scan's on the clock of its points, `mirrored` marks left-handed axes, and `encoding`
 * marks a message in a bag.
 */
export async function readCloud({ path, classes, detail }: ScanSource): Promise<Cloud> {
  const context: CloudContext = {
    path,
    time: typeof detail?.time === 'number' ? detail.time : undefined,
    classes: classes === undefined ? undefined : await readClasses(classes),
  };
  // The bags' libraries would slow the start of every thread.
  if (detail?.encoding) return unpackCloud(await (await import('../bags')).readBagPoints(path, detail), context);
  const cloud = await reading(path, () => readCloudFile(context));
  if (detail?.mirrored) for (let i = 1; i < cloud.xyz.length; i += 3) cloud.xyz[i] *= -1;
  return cloud;
}

import { basename, dirname } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { groupBy } from '../../src-shared/groups';
import type { CloudOptions, ScanSource } from '../../src-shared/model/recording';
import { counted } from '../../src-shared/wording';
import { CLOUD_EXTENSIONS, withCloudFile } from '../clouds';
import { guessColumns, guessType } from '../clouds/bin-columns';
import { spread } from '../evidence/samples';
import { extensionOf, findPath, kindOf, listFiles, stemOf } from '../files';
import { timesInNames } from '../time';

export async function hasScans(path: string): Promise<boolean> {
  return (await kindOf(path)) === 'folder' && (await listFiles(path, CLOUD_EXTENSIONS)).length > 0;
}

/** A folder's clouds in order. Where it has several kinds, the most numerous are the scans. */
export async function listScans(folder: string, warnings: string[]): Promise<string[]> {
  const clouds = await listFiles(folder, CLOUD_EXTENSIONS);
  if (!clouds.length) throw new InputError(`${folder}: has no scans (${CLOUD_EXTENSIONS.join(', ')} files)`);
  const kinds = CLOUD_EXTENSIONS.map((extension) => clouds.filter((file) => extensionOf(file) === extension));
  const scans = kinds.reduce((a, b) => (b.length > a.length ? b : a));
  if (scans.length < clouds.length)
    warnings.push(
      `${folder}: the scans are its ${extensionOf(scans[0])} files; left out ${counted(clouds.length - scans.length, 'other cloud')}`,
    );
  // Natural order would put 1.1 before 1.05.
  const times = timesInNames(scans.map(stemOf));
  return times
    ? scans
        .map((_, i) => i)
        .sort((a, b) => times[a] - times[b])
        .map((i) => scans[i])
    : scans;
}

/** One layout for all of a folder's `.bin` files: what most of a few of them show, where it is not stated. */
export function layoutOfBins(scans: string[], { dtype, columns }: CloudOptions): CloudOptions {
  if (extensionOf(scans[0]) !== '.bin') return {};
  const guesses = spread(scans, 5).flatMap((path) => {
    try {
      return withCloudFile(path, (file) => {
        const type = dtype ?? guessType(file);
        return file.length ? [{ dtype: type, columns: columns ?? guessColumns(file, type, path) }] : [];
      });
    } catch {
      // Whoever reads its points reports a file that cannot be read.
      return [];
    }
  });
  const [[commonest] = []] = [...groupBy(guesses, (guess) => JSON.stringify(guess)).values()].sort(
    (a, b) => b.length - a.length,
  );
  return commonest ?? {};
}

/** Each scan with the `.label` file of its name, from the given folder, a sibling named labels, or its own folder. */
export async function withClasses(scans: string[], folder?: string): Promise<ScanSource[]> {
  const own = dirname(scans[0]);
  const sibling = await findPath(dirname(own), 'labels');
  const folders = folder ? [folder] : sibling && (await kindOf(sibling)) === 'folder' ? [sibling, own] : [own];
  const files = (await Promise.all(folders.map((each) => listFiles(each, ['.label'])))).flat();
  const byStem = new Map(files.map((file) => [stemOf(file), file]));
  if (folder && !scans.some((scan) => byStem.has(stemOf(scan))))
    throw new InputError(`${folder}: has no .label file named like a scan, such as ${basename(scans[0])}`);
  return scans.map((path) => {
    const classes = byStem.get(stemOf(path));
    return classes ? { path, classes } : { path };
  });
}

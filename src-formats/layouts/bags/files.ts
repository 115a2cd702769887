import { basename, dirname } from 'node:path';
import { surveyBag, type BagContents } from '../../bags';
import { bagNameOf, isBagFile, isPacked } from '../../bags/storage';
import { findPath, kindOf, listFiles, listFolders, stemOf } from '../../files';

/** One bag, which may have been split over several files. */
export interface NamedBag extends BagContents {
  name: string;
  /** By the recorder's clock. */
  start: number;
  end: number;
}

/** Seconds between the parts of a split bag, at most. */
const SPLIT_GAP = 5;

export function joined(path: string, name: string, parts: BagContents[]): NamedBag {
  const [clouds, poses] = [parts.flatMap((part) => part.clouds), parts.flatMap((part) => part.poses)];
  const times = (clouds.length ? clouds : poses).map(({ logTime }) => logTime);
  const [start, end] = [
    times.reduce((a, b) => Math.min(a, b), Infinity),
    times.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const [topics, fixes] = [parts.flatMap((part) => part.topics), parts.flatMap((part) => part.fixes)];
  const [images, calibrations] = [parts.flatMap((part) => part.images), parts.flatMap((part) => part.calibrations)];
  return { path, name, topics, clouds, poses, fixes, images, calibrations, start, end };
}

/** A packed file that lies beside its unpacked twin is passed over. */
export async function bagFilesIn(folder: string): Promise<string[]> {
  const files = (await listFiles(folder)).filter(isBagFile);
  return files.filter((file) => !isPacked(file) || !files.some((other) => basename(other) === stemOf(file)));
}

export async function isRos2Folder(folder: string): Promise<boolean> {
  return (await findPath(folder, 'metadata.yaml')) !== undefined && (await bagFilesIn(folder)).length > 0;
}

/** A file, or a folder whose files are the parts of one bag. */
export async function openBag(path: string): Promise<NamedBag> {
  const isFolder = (await kindOf(path)) === 'folder';
  const parts: BagContents[] = [];
  for (const file of isFolder ? await bagFilesIn(path) : [path]) parts.push(await surveyBag(file));
  return joined(path, isFolder ? basename(path) : bagNameOf(path), parts);
}

export async function isBag(path: string): Promise<boolean> {
  return (await kindOf(path)) === 'folder' ? (await bagFilesIn(path)).length > 0 : isBagFile(path);
}

/** As `rosbag record --split` leaves them: named alike, and one starting where the other ends. */
function continues(earlier: NamedBag, later: NamedBag): boolean {
  const series = ({ name }: NamedBag): string => name.replace(/[-_\d]+$/, '');
  return series(earlier) === series(later) && later.start > earlier.end && later.start - earlier.end < SPLIT_GAP;
}

/** The bag at a path, or those in a folder. */
export async function bagsAt(path: string, kind: 'file' | 'folder'): Promise<NamedBag[]> {
  if (kind === 'file' ? await isBag(path) : await isRos2Folder(path)) return [await openBag(path)];
  if (kind === 'file') return basename(path) === 'metadata.yaml' ? bagsAt(dirname(path), 'folder') : [];
  const bags: NamedBag[] = [];
  for (const file of await bagFilesIn(path)) {
    const bag = await openBag(file);
    const before = bags.findIndex((earlier) => continues(earlier, bag));
    if (before < 0) bags.push(bag);
    else bags[before] = joined(bags[before].path, bags[before].name, [bags[before], bag]);
  }
  for (const folder of await listFolders(path)) if (await isRos2Folder(folder)) bags.push(await openBag(folder));
  return bags;
}

/** Gives the images of a folder their times, by the scans that they go with. */
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../src-shared/errors';
import type { CameraImage } from '../../src-shared/model/camera';
import type { Agent } from '../../src-shared/model/recording';
import { counted } from '../../src-shared/wording';
import { stemOf } from '../files';
import { listImages } from './image-files';

export interface NamedScan {
  time: number;
  /** Its file's name without the extension; none in a bag. */
  stem?: string;
}

/** The last number in a name, so that image_7 goes with scan_0007. */
const numberIn = (stem: string): string => /(\d+)\D*$/.exec(stem)?.[1].replace(/^0+(?=\d)/, '') ?? stem;

/** A scan without an image of its name gets the file that it lacks, so that the window can say which. */
function imagesByName(files: string[], scans: NamedScan[], keyOf: (stem: string) => string): CameraImage[] | undefined {
  const byKey = new Map(files.map((file) => [keyOf(stemOf(file)), file]));
  const found = scans.map(({ stem }) => (stem === undefined ? undefined : byKey.get(keyOf(stem))));
  if (byKey.size < files.length || 2 * found.filter(Boolean).length <= Math.min(files.length, scans.length))
    return undefined;
  return scans.map(({ time, stem }, i) => ({
    time,
    source: { path: found[i] ?? join(dirname(files[0]), `${stem}${extname(files[0])}`) },
  }));
}

/** One for each scan, in order. Where the counts differ, the names must say which goes with which. */
export async function imagesFor(folder: string, scans: NamedScan[], warnings: string[]): Promise<CameraImage[]> {
  const { files, times } = await listImages(folder);
  const timed = (all: number[]): CameraImage[] => files.map((path, i) => ({ time: all[i], source: { path } }));
  const [start, end] = [scans[0].time, scans[scans.length - 1].time];
  if (files.length === scans.length) {
    // Names that are times on the scans' clock are more exact than the scans' own.
    const period = (end - start) / (scans.length - 1);
    const agree = times?.every((time, i) => Math.abs(time - scans[i].time) < period);
    return timed(times && agree ? times : scans.map(({ time }) => time));
  }
  if (times?.some((time) => time >= start && time <= end)) return timed(times);
  const counts = `${folder}: has ${counted(files.length, 'image')} for ${counted(scans.length, 'scan')}`;
  const named = imagesByName(files, scans, String) ?? imagesByName(files, scans, numberIn);
  if (!named) throw new InputError(`${counts}, and their names do not say which go together. Give their "times"`);
  warnings.push(`${counts}, so they are paired by their names`);
  return named;
}

/** For a data set that names each image as it names its scan. */
export async function imagesNamedAfter(folder: string, { scans }: Agent): Promise<CameraImage[]> {
  const named = scans.map(({ time, source }) => ({ time, stem: stemOf(source.path) }));
  const { files } = await listImages(folder);
  const images = imagesByName(files, named, String);
  if (!images) throw new InputError(`${folder}: its images are not named like the scans, such as ${named[0].stem}`);
  return images;
}

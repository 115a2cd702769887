import { stat } from 'node:fs/promises';
import type { PackedPoints } from '../clouds/fields';
import { reading } from '../files';
import { withFile } from './bytes';
import { unwrapMessage } from './compression';
import { readPlace, type Encoding, type Place } from './container';
import { decoderOf } from './decoders';
import type { Decoder, RawImage } from './messages';
import { readRow } from './sqlite';
import { plainFile } from './storage';
import { survey, USUAL_CLOUD, type BagContents } from './survey';

export type { BagContents, CalibrationMessage, CloudMessage, FixMessage, ImageMessage, PoseMessage } from './survey';

type Surveyor = (path: string) => Promise<BagContents>;

/** A file of fewer bytes is surveyed in about the time that a thread takes to start. */
const LARGE = 4 * 2 ** 20;
let surveyLarge: Surveyor = survey;

/** For a program whose calling thread must stay free, and which has another to give. */
export function surveyLargeBagsWith(surveyor: Surveyor): void {
  surveyLarge = surveyor;
}

/** A compressed bag takes long to survey, and the form opens it again at each change. */
const surveys = new Map<string, { version: string; contents: BagContents }>();
const SURVEYS_KEPT = 32;

export async function surveyBag(path: string): Promise<BagContents> {
  const { size, mtimeMs, ctimeMs } = await reading(path, () => stat(path));
  const version = `${size} ${mtimeMs} ${ctimeMs}`;
  const known = surveys.get(path);
  if (known?.version === version) return known.contents;
  const contents = await (size < LARGE ? survey : surveyLarge)(path);
  if (surveys.size >= SURVEYS_KEPT) surveys.delete([...surveys.keys()][0]);
  surveys.set(path, { version, contents });
  return contents;
}

async function messageAt(path: string, place: Place): Promise<{ bytes: Buffer; decoder?: Decoder }> {
  const [file, encoding] = [await plainFile(path), place.encoding as Encoding];
  const bytes = 'row' in place ? await readRow(file, place) : await withFile(file, (all) => readPlace(all, place));
  const decoder = await decoderOf(String(place.type ?? USUAL_CLOUD), encoding);
  return { decoder, bytes: encoding === 'cdr' ? await unwrapMessage(bytes) : bytes };
}

export function readBagPoints(path: string, place: Place): Promise<PackedPoints> {
  return reading(path, async () => {
    const { bytes, decoder } = await messageAt(path, place);
    if (decoder?.role !== 'cloud') throw new Error(`${place.type} is not a cloud`);
    return decoder.points(bytes);
  });
}

/** Its pixels, or the bytes of a compressed one. */
export function readBagImage(path: string, place: Place): Promise<RawImage | Uint8Array> {
  return reading(path, async () => {
    const { bytes, decoder } = await messageAt(path, place);
    if (decoder?.role !== 'image') throw new Error(`${place.type} is not an image`);
    return decoder.picture(bytes);
  });
}

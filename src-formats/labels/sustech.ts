import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { attributesAt } from '../../src-shared/edits/attributes';
import { MARKS } from '../../src-shared/edits/marks';
import type { Sighting } from '../../src-shared/metrics/matching';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { stemOf } from '../files';
import { identifier, numeric, readJson } from '../text';
import { classOf, isStreetFurniture } from './classes';
import { rounded } from './csv';
import { toWorld } from './placement';
import { provenanceAbove } from './provenance';
import { NO_SCAN, NOT_A_ROAD_USER, Reading, type LabelContext } from './reading';
import type { LabelExport } from './writing';

export const SUSTECH_LABELS = 'label';

const TYPES = new Map([
  ...['Car', 'Van', 'Truck', 'Bus', 'Pedestrian'].map((type) => [type.toLowerCase(), type] as const),
  // So spelled in the tool.
  ['motorcycle', 'MotorcyleRider'],
  ['cyclist', 'BicycleRider'],
  ['other', 'Unknown'],
]);

export const sustechType = (name: string): string => TYPES.get(name) ?? name;

const vector = z.object({ x: numeric, y: numeric, z: numeric });
const objectSchema = z.object({
  obj_id: identifier.nullish(),
  obj_type: z.string().nullish(),
  obj_attr: z.unknown().optional(),
  psr: z.object({ position: vector, scale: vector, rotation: vector }),
  score: numeric.optional(),
  vertices: z.unknown().optional(),
});
/** Later versions of the tool wrap the list. */
const frameSchema = z.preprocess((file) => (file as { objs?: unknown } | null)?.objs ?? file, z.array(objectSchema));

/** The tool has words between commas. A word alone is a yes, and NAME=VALUE is anything else. */
function attributesIn(words: string): [string, boolean | string][] {
  return words.split(',').flatMap((word): [string, boolean | string][] => {
    const [name, ...value] = word.split('=');
    return name.trim() ? [[name.trim(), value.length === 0 || value.join('=').trim()]] : [];
  });
}

function wordsOf({ track, box }: Sighting): string {
  return [...MARKS.filter((mark) => box[mark]).map((mark) => [mark, true] as const), ...attributesAt(track, box)]
    .map(([name, value]) => `${name.replaceAll('=', ' ')}${value === true ? '' : `=${value}`}`.replaceAll(',', ';'))
    .join();
}

/** A file for each scan and named after it, with boxes in the sensor's frame. */
export async function readSustech(files: string[], context: LabelContext = {}): Promise<ImportedLabels> {
  const folder = dirname(files[0]);
  const reading = new Reading(folder, context, await provenanceAbove(folder));
  for (const [index, file] of files.entries()) {
    const time = reading.timeOf(context.recording ? stemOf(file) : index);
    reading.labelled(time);
    for (const { obj_id: track, obj_type: type, obj_attr: words, psr, score, vertices } of await readJson(
      file,
      frameSchema,
    )) {
      const { position, scale, rotation } = psr;
      // The versions that also wrote each box's vertices laid its length along y.
      const shape =
        vertices && scale.y > scale.x
          ? { length: scale.y, width: scale.x, yaw: rotation.z + Math.PI / 2 }
          : { length: scale.x, width: scale.y, yaw: rotation.z };
      const said = typeof words === 'string' ? attributesIn(words) : [];
      const marks = said.filter(([name, value]) => value === true && MARKS.some((mark) => mark === name));
      const attributes = reading.attributesOf(said.filter((entry) => !marks.includes(entry)));
      const object = {
        track: track ?? undefined,
        class: classOf(type ?? ''),
        height: scale.z,
        score,
        attributes,
        ...Object.fromEntries(marks),
      };
      if (time === undefined) reading.skip(NO_SCAN);
      else if (!reading.provenance && isStreetFurniture(type ?? '')) reading.skip(NOT_A_ROAD_USER);
      else if (!reading.provenance && type === 'DontCare')
        reading.add(toWorld({ time, ...position, ...shape, ...object, ignore: true }, reading.sensor));
      else reading.add(toWorld({ time, ...position, ...shape, ...object }, reading.sensor));
    }
  }
  return reading.finish('sustech');
}

function objectOf({ track, box }: Sighting): z.input<typeof objectSchema> {
  const xyz = (x: number, y: number, z: number): z.infer<typeof vector> => ({
    x: rounded(x),
    y: rounded(y),
    z: rounded(z),
  });
  const psr = {
    position: xyz(box.x, box.y, box.z),
    scale: xyz(box.length, box.width, box.height),
    rotation: xyz(0, 0, box.yaw),
  };
  return { obj_id: track.id, obj_type: track.class, obj_attr: wordsOf({ track, box }) || undefined, psr };
}

export async function writeSustech(folder: string, { frames }: LabelExport): Promise<void> {
  await mkdir(join(folder, SUSTECH_LABELS));
  for (const { name, objects } of frames)
    await writeFile(
      join(folder, SUSTECH_LABELS, `${name}.json`),
      `${JSON.stringify(objects.map(objectOf), null, 1)}\n`,
    );
}

import * as z from 'zod';
import type { SavedScheme } from '../src-shared/edits/scheme';
import { InputError } from '../src-shared/errors';
import { attributeSchema, classStyleSchema, LARGEST_SIZE } from '../src-shared/model/scheme';
import { numeric, readJson } from './text';

const VERSION = 1;

const metres = numeric.pipe(z.number().positive().max(LARGEST_SIZE));

// Strict, since a misspelt key would silently lose what it holds.
const fileSchema = z.strictObject({
  version: numeric.pipe(z.literal(VERSION, 'is not one that this Gridtruth reads')).optional(),
  classes: z
    .array(
      z.strictObject({
        ...classStyleSchema.shape,
        size: z.object({ length: metres, width: metres, height: metres }).optional(),
      }),
    )
    .default([]),
  attributes: z.array(z.strictObject(attributeSchema.shape)).default([]),
});

export async function readScheme(path: string): Promise<SavedScheme> {
  const { classes, attributes } = await readJson(path, fileSchema);
  if (classes.length + attributes.length === 0) throw new InputError(`${path}: names no class and no attribute.`);
  for (const [kind, entries] of Object.entries({ classes, attributes })) {
    const twice = entries.find(({ name }, i) => entries.findIndex((other) => other.name === name) < i);
    if (twice) throw new InputError(`${path}: two ${kind} are named "${twice.name}".`);
  }
  return { classes, attributes };
}

export function formatScheme(scheme: SavedScheme): string {
  return `${JSON.stringify({ version: VERSION, ...scheme }, null, 2)}\n`;
}

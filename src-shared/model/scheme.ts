import * as z from 'zod';
import { factsOf, type Size } from './classes';

export const ATTRIBUTE_KINDS = ['boolean', 'choice', 'text'] as const;

/** Something that a project records of its objects, besides their boxes. */
export interface Attribute {
  name: string;
  kind: (typeof ATTRIBUTE_KINDS)[number];
  /** The values of a choice. */
  options?: string[];
}

/** What a project says of a class, in place of what Gridtruth knows of it. */
export interface ClassStyle {
  name: string;
  /** As #rrggbb. */
  colour?: string;
  size?: Size;
}

/** How a project labels. With its list of classes, it can be saved and used in another project. */
export interface Scheme {
  attributes: Attribute[];
  styles: ClassStyle[];
}

export const EMPTY_SCHEME: Scheme = { attributes: [], styles: [] };

/** What OpenLABEL exports call Gridtruth's own facts, and one name under which an object stores nothing. */
const RESERVED = ['motion', 'accepted', 'approved', 'edited', 'keyframe', 'ignore', 'unsure', '__proto__'];

export const isAttributeName = (name: string): boolean => name !== '' && !RESERVED.includes(name);

export const attributeNameSchema = z
  .string()
  .trim()
  .normalize()
  .min(1, 'must not be empty')
  .refine(isAttributeName, 'is a name that Gridtruth uses itself');

/** Metres. A larger size was given in another unit. */
export const LARGEST_SIZE = 100;

const metres = z.number().positive().max(LARGEST_SIZE);

export const attributeSchema = z.object({
  name: attributeNameSchema,
  kind: z.enum(ATTRIBUTE_KINDS),
  options: z.array(z.string().trim().normalize().min(1, 'must not be empty')).optional(),
});

export const classStyleSchema = z.object({
  name: z.string().trim().normalize().min(1, 'must not be empty'),
  colour: z
    .string()
    .regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #ff8800')
    .optional(),
  size: z.object({ length: metres, width: metres, height: metres }).optional(),
});

export const schemeSchema: z.ZodType<Scheme> = z.object({
  attributes: z.array(attributeSchema),
  styles: z.array(classStyleSchema),
});

export function styleOf({ styles }: Scheme, className: string): ClassStyle | undefined {
  return styles.find(({ name }) => name === className);
}

/** The project's own size for a class, or else the one that Gridtruth knows. */
export function usualSize(scheme: Scheme, className: string): Size | undefined {
  return styleOf(scheme, className)?.size ?? factsOf(className)?.usual;
}

export type Rename = [from: string, to: string];

/** What a person has called one of the method's classes. `renames` are in the order in which they were made. */
export const renamed = (name: string, renames: Rename[]): string =>
  renames.reduce((current, [from, to]) => (current === from ? to : current), name);

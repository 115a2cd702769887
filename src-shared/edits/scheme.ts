import { InputError } from '../errors';
import type { Track } from '../model/labels';
import { attributeNameSchema, styleOf, type Attribute, type ClassStyle, type Scheme } from '../model/scheme';
import { allowing, renameAttribute, valuesIn } from './attributes';
import type { Change } from './change';

/** The sets whose tracks a person labels. */
type Labelled = Record<'working' | 'reference', ReadonlyMap<string, Track>>;

/** A scheme as it is saved: every class in its order, whether or not it has a style. */
export interface SavedScheme {
  classes: ClassStyle[];
  attributes: Attribute[];
}

const saysSomething = ({ colour, size }: ClassStyle): boolean => Boolean(colour ?? size);

/** In place of the class's own. A style that is only a name brings Gridtruth's back. */
export function withStyle(scheme: Scheme, style: ClassStyle): Scheme {
  return {
    ...scheme,
    styles: [...scheme.styles.filter(({ name }) => name !== style.name), style].filter(saysSomething),
  };
}

/** A class that is joined to another takes on that one's style. */
export function withClassRenamed(scheme: Scheme, classes: string[], from: string, to: string): Scheme {
  const rest = withStyle(scheme, { name: from });
  return classes.includes(to) ? rest : withStyle(rest, { ...styleOf(scheme, from), name: to });
}

function checkName({ attributes }: Scheme, name: string): void {
  const fault = attributeNameSchema.safeParse(name).error?.issues[0].message;
  if (fault) throw new InputError(`"${name}" ${fault}.`);
  if (attributes.some((other) => other.name === name)) throw new InputError(`There is an attribute "${name}" already.`);
}

export function addAttribute(scheme: Scheme, attribute: Attribute): Change {
  checkName(scheme, attribute.name);
  const attributes = [...scheme.attributes, attribute];
  return { description: `Add attribute ${attribute.name}`, before: [], after: [], scheme: { ...scheme, attributes } };
}

/** A change to the working set that renames an attribute everywhere, or removes it if there is no new name. */
export function replaceAttribute(scheme: Scheme, sets: Labelled, from: string, to?: string): Change {
  if (to !== undefined) checkName(scheme, to);
  const attributes = scheme.attributes.flatMap((old) => (old.name !== from ? old : to ? { ...old, name: to } : []));
  const [after, reference] = [sets.working, sets.reference].map((set) => renameAttribute(set.values(), from, to));
  return {
    description: to ? `Rename attribute ${from} to ${to}` : `Remove attribute ${from}`,
    before: after.flatMap(({ id }) => sets.working.get(id) ?? []),
    after,
    others: reference.length > 0 ? [{ set: 'reference', after: reference }] : [],
    scheme: { ...scheme, attributes },
  };
}

export function setOptions(scheme: Scheme, tracks: Track[], name: string, options: string[]): Change {
  const used = [...(valuesIn(tracks).get(name) ?? [])].find((value) => !options.includes(String(value)));
  if (used !== undefined) throw new InputError(`"${used}" is in use, and has to stay a choice of ${name}.`);
  const attributes = scheme.attributes.map((old) => (old.name === name ? { ...old, options } : old));
  return { description: `Change the choices of ${name}`, before: [], after: [], scheme: { ...scheme, attributes } };
}

export function savedScheme(classes: string[], scheme: Scheme): SavedScheme {
  return { classes: classes.map((name) => styleOf(scheme, name) ?? { name }), attributes: scheme.attributes };
}

/** The saved classes and attributes come first, and then those that only the project has. No track changes. */
export function withSaved(
  project: { classes: string[]; scheme: Scheme; tracks: Track[] },
  saved: SavedScheme,
  source: string,
): { classes: string[]; scheme: Scheme } {
  const used = valuesIn(project.tracks);
  for (const { name, kind } of saved.attributes) {
    if ([...(used.get(name) ?? [])].some((value) => (typeof value === 'boolean') !== (kind === 'boolean')))
      throw new InputError(
        `${source}: its attribute "${name}" is of another kind than the one in use here. Rename that.`,
      );
  }
  const own = project.scheme.attributes.filter(({ name }) => !saved.attributes.some((other) => other.name === name));
  const attributes = [...saved.attributes.map((attribute) => allowing(attribute, used.get(attribute.name))), ...own];
  return {
    classes: [...new Set([...saved.classes.map(({ name }) => name), ...project.classes])],
    scheme: saved.classes.reduce(withStyle, { ...project.scheme, attributes }),
  };
}

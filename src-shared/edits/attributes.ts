import { InputError } from '../errors';
import type { Attributes, Box, Track } from '../model/labels';
import type { Attribute } from '../model/scheme';
import { isWithin, type TimeRange } from './range';

export type Value = Attributes[string];

/** Values to set, by name; undefined takes a value away. */
export type Values = ReadonlyMap<string, Value | undefined>;

/** All that holds for the object at this box. */
export function attributesAt(track: Track, box: Box): Map<string, Value> {
  return new Map(Object.entries({ ...track.attributes, ...box.attributes }));
}

export const hasAttributes = ({ attributes, boxes }: Track): boolean =>
  attributes !== undefined || boxes.some((box) => box.attributes);

function having<T extends Track | Box>(owner: T, values: [string, Value | undefined][]): T {
  const given = values.filter((entry): entry is [string, Value] => entry[1] !== undefined);
  if (given.length > 0) return { ...owner, attributes: Object.fromEntries(given) };
  if (!owner.attributes) return owner;
  const bare = { ...owner };
  delete bare.attributes;
  return bare;
}

/** The track with `values` for each of its boxes. What they all share is the track's, and the rest each box's own. */
export function mapAttributes(track: Track, values: (old: Map<string, Value>, box: Box) => Values): Track {
  const all = track.boxes.map((box) => values(attributesAt(track, box), box));
  const shared = new Map([...all[0]].filter(([name, value]) => all.every((own) => own.get(name) === value)));
  const boxes = track.boxes.map((box, i) =>
    having(
      box,
      [...all[i]].filter(([name]) => !shared.has(name)),
    ),
  );
  return having({ ...track, boxes }, [...shared]);
}

/** Without a range, on the whole track. */
export function withAttributes(track: Track, values: Values, range?: TimeRange): Track {
  return mapAttributes(track, (old, box) => (!range || isWithin(range, box.time) ? new Map([...old, ...values]) : old));
}

/** Those of the tracks that have the attribute, with it under another name, or else without it. */
export function renameAttribute(tracks: Iterable<Track>, from: string, to?: string): Track[] {
  return [...tracks]
    .filter((track) => valuesIn([track]).has(from))
    .map((track) =>
      mapAttributes(track, (old) => {
        const values: Map<string, Value | undefined> = new Map(old);
        return (to === undefined ? values : values.set(to, old.get(from))).set(from, undefined);
      }),
    );
}

/** The values that each attribute takes. */
export function valuesIn(tracks: Iterable<Track>): Map<string, Set<Value>> {
  const found = new Map<string, Set<Value>>();
  for (const track of tracks)
    for (const { attributes } of [track, ...track.boxes])
      for (const [name, value] of attributes ? Object.entries(attributes) : [])
        found.set(name, (found.get(name) ?? new Set<Value>()).add(value));
  return found;
}

/** A choice keeps every value that is in use, whatever its definition lists. */
export function allowing(attribute: Attribute, used: Iterable<Value> = []): Attribute {
  if (attribute.kind !== 'choice') return attribute;
  return { ...attribute, options: [...new Set([...(attribute.options ?? []), ...[...used].map(String)])] };
}

/** An attribute that takes more values than this is taken for free text. */
const MOST_OPTIONS = 12;

function guessed(name: string, values: Set<Value>): Attribute {
  if ([...values].every((value) => /^(true|false|yes|no)$/i.test(String(value)))) return { name, kind: 'boolean' };
  return { name, kind: values.size <= MOST_OPTIONS ? 'choice' : 'text' };
}

function converted(value: Value, { name, kind }: Attribute, source: string): Value {
  if (kind !== 'boolean') return String(value);
  if (/^(true|yes|1([.,]0*)?)$/i.test(String(value))) return true;
  if (/^(false|no|0([.,]0*)?)$/i.test(String(value))) return false;
  throw new InputError(`${source}: attribute "${name}" is yes or no, and cannot be "${value}".`);
}

/**
 * Imported tracks with their values in the kinds of the `known` attributes, and those attributes with all that the
 * tracks add to them. Of two known ones with one name, the first holds.
 */
export function adoptAttributes(
  tracks: Track[],
  known: Attribute[],
  source: string,
): { tracks: Track[]; attributes: Attribute[] } {
  const used = valuesIn(tracks);
  const named = new Map<string, Attribute>();
  for (const attribute of [...known, ...[...used].map(([name, values]) => guessed(name, values))])
    if (!named.has(attribute.name)) named.set(attribute.name, allowing(attribute, used.get(attribute.name)));
  const typed = (old: Map<string, Value>): Values =>
    new Map([...old].map(([name, value]) => [name, converted(value, named.get(name) as Attribute, source)]));
  return {
    tracks: tracks.map((track) => (hasAttributes(track) ? mapAttributes(track, typed) : track)),
    attributes: [...named.values()],
  };
}

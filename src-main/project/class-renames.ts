import type { Patch } from '../../src-shared/api/labels';
import { renamed, type Rename } from '../../src-shared/model/scheme';

/** A patch renames a class if it takes one name off the list, and gives its tracks, or its place, to another. */
export function renameIn({ classes, put, others = [] }: Patch, before: string[]): Rename | undefined {
  if (!classes) return undefined;
  const gone = before.filter((name) => !classes.includes(name));
  const tracks = [...put, ...others.flatMap((other) => other.put)];
  const heirs = new Set([...classes.filter((name) => !before.includes(name)), ...tracks.map((track) => track.class)]);
  return gone.length === 1 && heirs.size === 1 ? [gone[0], [...heirs][0]] : undefined;
}

/** The track under the name that a person has given its class. The same object if there is none. */
export function withRenames<T extends { class: string }>(track: T, renames: Rename[]): T {
  const name = renamed(track.class, renames);
  return name === track.class ? track : { ...track, class: name };
}

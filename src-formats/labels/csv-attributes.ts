import { valuesIn } from '../../src-shared/edits/attributes';
import type { Track } from '../../src-shared/model/labels';
import type { Attribute } from '../../src-shared/model/scheme';
import type { Table } from '../table';

/** Keeps an attribute's column apart from the format's own, whatever it is called. */
export const ATTRIBUTE_PREFIX = 'attribute:';
const PREFIXED = /^attribute\s*[:._ -]\s*(.+)$/is;

export const attributeNames = (tracks: Track[]): string[] => [...valuesIn(tracks).keys()].sort();

/**
 * Each attribute's column: one with the prefix, or one named as a `known` attribute is. `taken` are the format's own,
 * and `unread` the names of the rest.
 */
export function attributeColumns(
  { header }: Table,
  known: Attribute[],
  taken: (number | undefined)[],
): { columns: [name: string, column: number][]; unread: string[] } {
  const [columns, unread]: [[string, number][], string[]] = [[], []];
  const knownAs = (name: string): string | undefined =>
    (
      known.find((other) => other.name === name) ??
      known.find((other) => other.name.toLowerCase() === name.toLowerCase())
    )?.name;
  header.forEach((title, column) => {
    if (!title || taken.includes(column)) return;
    const written = PREFIXED.exec(title.normalize())?.[1];
    const name = knownAs(written ?? title.normalize()) ?? written;
    if (name === undefined || columns.some(([other]) => other === name)) unread.push(title);
    else columns.push([name, column]);
  });
  return { columns, unread };
}

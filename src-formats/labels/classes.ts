import { CLASS_FACTS } from '../../src-shared/model/classes';

const KNOWN = new Map(
  Object.entries(CLASS_FACTS).flatMap(([ours, { synonyms }]) =>
    [ours, ...synonyms].map((name) => [name, ours] as const),
  ),
);

/** Our name for another tool's class. One that we have no name for stays as it is written. */
export function classOf(name: string): string {
  const key = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s._-]/g, '');
  return KNOWN.get(key) ?? (key.startsWith('humanpedestrian') ? 'pedestrian' : name.trim());
}

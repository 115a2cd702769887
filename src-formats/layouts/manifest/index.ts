import { basename, dirname } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../../src-shared/errors';
import { manifestSchema, type Manifest } from '../../../src-shared/model/manifest';
import type { Agent } from '../../../src-shared/model/recording';
import { extensionOf, findPath } from '../../files';
import { readLabels } from '../../labels';
import { LocalFrame } from '../../poses/geodetic';
import { conform, readJson, readText } from '../../text';
import type { Found, Layout } from '../layout';
import { openAgent } from './agent';
import { takeOutFaultyCameras } from './cameras';
import { pathFrom, type RecordingContext } from './context';

export const MANIFEST_NAME = 'recording.json';

export async function openManifest(
  manifest: Omit<Manifest, 'reference'>,
  file: string,
  warnings: string[],
): Promise<Agent[]> {
  const context: RecordingContext = {
    file,
    warnings,
    frame: new LocalFrame(manifest.origin),
    alone: manifest.agents.length === 1,
  };
  const agents: Agent[] = [];
  const cartesian: string[] = [];
  for (const entry of manifest.agents) {
    if (agents.some(({ id }) => id === entry.id)) throw new InputError(`${file}: two agents are named ${entry.id}`);
    const { geodetic, agent } = await openAgent(entry, context);
    context.start ??= agent.scans[0].time;
    agents.push(agent);
    if (!geodetic) cartesian.push(agent.id);
  }
  if (context.frame.origin && !manifest.origin && cartesian.length)
    warnings.push(
      `${file}: some poses are in latitude and longitude, but not those of ${cartesian.join(', ')}. Give the "origin" of their frame`,
    );
  return agents;
}

/** Scripts write null for what they leave out. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (item === null ? [] : [[key, withoutNulls(item)]])),
  );
}

const looseSchema = z.preprocess(withoutNulls, z.looseObject({ agents: z.array(z.looseObject({})) }));

/** As written, with keys that are not known. */
export function readManifest(file: string): Promise<z.output<typeof looseSchema>> {
  return readJson(file, looseSchema);
}

/** A misspelt key would otherwise be passed over in silence. */
function unknownKeys(written: unknown, understood: unknown, prefix = ''): string[] {
  if (typeof written !== 'object' || typeof understood !== 'object' || !written || !understood) return [];
  // A matrix may be written as a list of rows.
  if (Array.isArray(written) && Array.isArray(written[0])) return [];
  const known = new Map(Object.entries(understood));
  return Object.entries(written).flatMap(([key, value]) => {
    const name = Array.isArray(written) ? `${prefix}[${key}]` : `${prefix}${prefix && '.'}${key}`;
    return known.has(key) ? unknownKeys(value, known.get(key), name) : [name];
  });
}

async function found(file: string): Promise<Found> {
  const written = await readManifest(file);
  const faults = takeOutFaultyCameras(written.agents);
  const manifest = conform(written, manifestSchema.omit({ reference: true }), file);
  return {
    name: manifest.name || basename(dirname(file)),
    agents(warnings) {
      warnings.push(...faults.map((fault) => `${file}, ${fault}`));
      // A faulty reference is reported when it is read.
      const understood = manifestSchema.safeParse(written).data ?? { ...manifest, reference: null };
      const unknown = unknownKeys(written, understood);
      if (unknown.length) warnings.push(`${file}: passed over ${unknown.join(', ')}, which Gridtruth does not know`);
      return openManifest(manifest, file, warnings);
    },
    async reference(recording) {
      const { reference } = conform(written, manifestSchema.pick({ reference: true }), file);
      if (!reference) return undefined;
      const { labels, region } = reference;
      for (const part of region ?? [])
        if ('agent' in part && !manifest.agents.some(({ id }) => id === part.agent))
          throw new InputError(`${file}: the region names an agent ${part.agent}, which the recording lacks`);
      const imported = await readLabels(await pathFrom(file, labels), { recording });
      return region ? { ...imported, region } : imported;
    },
  };
}

/** Under another name, it is told from a file of labels by its agents. */
async function isManifest(file: string): Promise<boolean> {
  if (basename(file).toLowerCase() === MANIFEST_NAME) return true;
  return extensionOf(file) === '.json' && /"agents"\s*:\s*\[/.test(await readText(file));
}

export const manifestLayout: Layout = {
  name: MANIFEST_NAME,
  opensFiles: true,
  async find({ path, kind }) {
    const file = kind === 'folder' ? await findPath(path, MANIFEST_NAME) : (await isManifest(path)) && path;
    return file ? [await found(file)] : [];
  },
};

import { basename, dirname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../src-shared/errors';
import { agentEntrySchema, manifestSchema, type Manifest } from '../../../src-shared/model/manifest';
import type { Agent } from '../../../src-shared/model/recording';
import { extensionOf, findPath } from '../../files';
import { LocalFrame } from '../../poses/geodetic';
import { conform, readJson } from '../../text';
import type { Found, Layout } from '../layout';
import { openAgent, type ManifestContext } from './agent';

export const MANIFEST_NAME = 'recording.json';

export async function openManifest(
  manifest: Omit<Manifest, 'reference'>,
  file: string,
  warnings: string[],
): Promise<Agent[]> {
  const context: ManifestContext = { file, warnings, frame: new LocalFrame(manifest.origin) };
  const agents: Agent[] = [];
  const cartesian: string[] = [];
  for (const entry of manifest.agents) {
    if (agents.some(({ id }) => id === entry.id)) throw new InputError(`${file}: two agents are named ${entry.id}`);
    const { geodetic, ...agent } = await openAgent(entry, context);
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

const looseSchema = z.looseObject({ agents: z.array(z.looseObject({})) });

/** A misspelt key would otherwise be passed over in silence. */
function unknownKeys(written: z.output<typeof looseSchema>): string[] {
  const strangers = (object: object, known: object): string[] =>
    Object.keys(object).filter((key) => !Object.hasOwn(known, key));
  return [
    ...strangers(written, manifestSchema.shape),
    ...written.agents.flatMap((agent, i) =>
      strangers(agent, agentEntrySchema.shape).map((key) => `agents[${i}].${key}`),
    ),
  ];
}

async function found(file: string): Promise<Found> {
  const written = await readJson(file, looseSchema);
  const manifest = conform(written, manifestSchema.omit({ reference: true }), file);
  return {
    name: manifest.name || basename(dirname(file)),
    agents(warnings) {
      const unknown = unknownKeys(written);
      if (unknown.length) warnings.push(`${file}: passed over ${unknown.join(', ')}, which Gridtruth does not know`);
      return openManifest(manifest, file, warnings);
    },
  };
}

export const manifestLayout: Layout = {
  name: MANIFEST_NAME,
  async find({ path, kind }) {
    const file = kind === 'folder' ? await findPath(path, MANIFEST_NAME) : extensionOf(path) === '.json' && path;
    return file ? [await found(file)] : [];
  },
};

/** recording.json as the app's form holds it: with absolute paths, guessed at first and saved relative. */
import { copyFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { OpenedDraft } from '../../../src-shared/api/recordings';
import { InputError, messageOf } from '../../../src-shared/errors';
import {
  agentEntrySchema,
  cameraEntrySchema,
  lidarEntrySchema,
  manifestSchema,
  type AgentEntry,
  type Manifest,
} from '../../../src-shared/model/manifest';
import { extensionOf, findPath, kindOf, stemOf } from '../../files';
import { conform } from '../../text';
import { isBag, openBag } from '../bags/files';
import { Topics } from '../bags/topics';
import { hasScans } from '../scan-folder';
import { MANIFEST_NAME, readManifest } from '.';
import { takeOutFaultyCameras } from './cameras';
import { pathFrom } from './context';
import { entriesFor, guessAgent, scanSources, type SingleEntry } from './guess';

/** Keys that a person or another tool added stay in the file. */
export const draftSchema = manifestSchema
  .extend({
    agents: agentEntrySchema
      .extend({
        lidars: lidarEntrySchema.loose().array().optional(),
        cameras: cameraEntrySchema.loose().array().optional(),
      })
      .loose()
      .array(),
  })
  .loose();

const PATH_KEYS = ['scans', 'poses', 'times', 'classes', 'images'] as const;

/** The agents, their LiDARs and their cameras. */
const entriesIn = ({ agents }: Manifest): Partial<Record<(typeof PATH_KEYS)[number], string>>[] =>
  agents.flatMap((agent) => [agent, ...(agent.lidars ?? []), ...(agent.cameras ?? [])]);

export function pathsIn(manifest: Manifest): string[] {
  const paths = entriesIn(manifest).flatMap((entry) => PATH_KEYS.flatMap((key) => entry[key] ?? []));
  return manifest.reference ? [...paths, manifest.reference.labels] : paths;
}

async function withPaths(manifest: Manifest, convert: (path: string) => string | Promise<string>): Promise<Manifest> {
  const copy = structuredClone(manifest);
  for (const entry of entriesIn(copy))
    for (const key of PATH_KEYS) if (entry[key]) entry[key] = await convert(entry[key]);
  if (copy.reference) copy.reference.labels = await convert(copy.reference.labels);
  return copy;
}

/** The agents for those of a bag's cloud topics that were chosen, or that plainly are sensors. */
async function withTopics(agent: SingleEntry, choices: string[]): Promise<AgentEntry[]> {
  // The form tells of a bag that cannot be read, beside its agent.
  const bag = (await hasScans(agent.scans)) ? undefined : await openBag(agent.scans).catch(() => undefined);
  if (!bag) return [agent];
  const topics = new Topics(bag);
  const entries = entriesFor(agent, topics, topics.plainClouds(choices) ?? []);
  if (entries.length !== 1) return entries.length ? entries : [agent];
  return [{ ...entries[0], poseTopic: choices.find((choice) => topics.poseTopics.includes(choice)) }];
}

/** Takes out each entry with a faulty value, so that the form can show the rest. Says which they were. */
function takeOutFaults(written: Awaited<ReturnType<typeof readManifest>>): string[] {
  return (draftSchema.safeParse(written).error?.issues ?? []).map(({ path: [top, index, key], message }) => {
    const agent = top === 'agents' ? written.agents[Number(index)] : undefined;
    if (top !== 'agents' && top !== 'version') written[String(top)] = undefined;
    else if (agent && key !== 'id' && key !== 'scans') agent[String(key)] = undefined;
    return `"${String(agent ? key : top)}"${agent ? ` of ${agent.id}` : ''} is left out: ${message}`;
  });
}

async function savedDraft(file: string): Promise<OpenedDraft> {
  const written = await readManifest(file);
  const faults = [...takeOutFaultyCameras(written.agents), ...takeOutFaults(written)];
  const manifest = await withPaths(conform(written, draftSchema, file), (path) => pathFrom(file, path));
  return { file, manifest, saved: true, faults };
}

/** What the path's recording.json says; without one, an agent for each folder of scans or bag at or below it. */
export async function draftFor(path: string, choices: string[] = []): Promise<OpenedDraft> {
  const isFolder = (await kindOf(path)) === 'folder';
  const existing = isFolder ? await findPath(path, MANIFEST_NAME) : extensionOf(path) === '.json' && path;
  if (existing) return savedDraft(existing);
  const sources = isFolder ? await scanSources(path, 2) : (await isBag(path)) ? [path] : [];
  const agents: AgentEntry[] = [];
  for (const source of sources.slice(0, 16))
    for (const agent of await withTopics(await guessAgent(source), choices))
      agents.push(
        agents.some(({ id }) => id === agent.id) ? { ...agent, id: `${agent.id}-${agents.length + 1}` } : agent,
      );
  const name = isFolder ? basename(path) : stemOf(path);
  return { file: isFolder ? join(path, MANIFEST_NAME) : undefined, manifest: { version: 1, name, agents } };
}

/** Paths near the file are saved relative, so that the folder can be moved. What the file held is kept as `.bak`. */
export async function saveManifest(manifest: Manifest, file: string): Promise<void> {
  const saved = await withPaths(manifest, (path) => {
    const parts = relative(dirname(file), path).split(sep);
    return isAbsolute(parts.join(sep)) || parts.lastIndexOf('..') > 1 ? path : parts.join('/') || '.';
  });
  const partial = `${file}.${process.pid}.partial`;
  try {
    await writeFile(partial, `${JSON.stringify(saved, null, 2)}\n`);
    if (await kindOf(file)) await copyFile(file, `${file}.bak`);
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new InputError(`${file}: cannot be written (${messageOf(error).split(',')[0]}). Save it somewhere else`, {
      cause: error,
    });
  }
}

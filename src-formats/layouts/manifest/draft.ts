/** recording.json as the app's form holds it: with absolute paths, guessed at first and saved relative. */
import { copyFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { OpenedDraft } from '../../../src-shared/api/recordings';
import { InputError, messageOf } from '../../../src-shared/errors';
import { manifestSchema, type AgentEntry, type Manifest } from '../../../src-shared/model/manifest';
import { BAG_EXTENSIONS } from '../../bags';
import { extensionOf, findPath, kindOf, listFiles, listFolders, stemOf } from '../../files';
import { conform } from '../../text';
import { isBag, openBag } from '../bags/files';
import { agentNames, Topics } from '../bags/topics';
import { hasScans } from '../scan-folder';
import { MANIFEST_NAME, readManifest } from '.';
import { pathFrom } from './agent';

/** Keys that a person or another tool added stay in the file. */
export const draftSchema = manifestSchema
  .extend({ agents: manifestSchema.shape.agents.element.loose().array() })
  .loose();

const PATH_KEYS = ['scans', 'poses', 'times', 'classes'] as const;
const POSE_FILE = /(pose|traj|odom|gnss|gps|groundtruth|(?<![a-z])(ins|nav|tum)(?![a-z])).*\.(txt|csv|tsv|tum)$/i;
const SCAN_FOLDER = /^(scans?|lidar|velodyne|(point_?)?clouds?|points|pcds?|bin|ply|data)$/i;

export function pathsIn({ agents, reference }: Manifest): string[] {
  return [
    ...agents.flatMap((agent) => PATH_KEYS.flatMap((key) => agent[key] ?? [])),
    ...(reference ? [reference.labels] : []),
  ];
}

async function withPaths(manifest: Manifest, convert: (path: string) => string | Promise<string>): Promise<Manifest> {
  const copy = structuredClone(manifest);
  for (const agent of copy.agents) for (const key of PATH_KEYS) if (agent[key]) agent[key] = await convert(agent[key]);
  if (copy.reference) copy.reference.labels = await convert(copy.reference.labels);
  return copy;
}

/** An agent for a folder of scans or a bag, with the file in or beside it that is named like poses. */
export async function guessAgent(scans: string): Promise<AgentEntry> {
  if ((await isBag(scans)) && !(await hasScans(scans))) return { id: stemOf(scans), scans };
  const generic = SCAN_FOLDER.test(basename(scans));
  const id = basename(generic ? dirname(scans) : scans);
  const beside = await listFiles(dirname(scans)).catch(() => []);
  const own = beside.filter((file) => generic || basename(file).toLowerCase().startsWith(id.toLowerCase()));
  const poses = [...(await listFiles(scans)), ...own].find((file) => POSE_FILE.test(basename(file)));
  return { id, scans, ...(poses && { poses }) };
}

/** An agent for each of a bag's cloud topics that was chosen, or that is plainly one agent's. */
async function withTopics(agent: AgentEntry, choices: string[]): Promise<AgentEntry[]> {
  // The form tells of a bag that cannot be read, beside its agent.
  const bag = (await hasScans(agent.scans)) ? undefined : await openBag(agent.scans).catch(() => undefined);
  if (!bag) return [agent];
  const topics = new Topics(bag);
  const clouds = topics.plainClouds(choices) ?? [];
  if (clouds.length === 1)
    return [{ ...agent, topic: clouds[0], poseTopic: choices.find((choice) => topics.poses.has(choice)) }];
  const ids = agentNames(clouds);
  return clouds.length ? clouds.map((topic, i) => ({ ...agent, id: ids[i], topic })) : [agent];
}

async function scanSources(folder: string, depth: number): Promise<string[]> {
  if ((await hasScans(folder)) || ((await findPath(folder, 'metadata.yaml')) && (await isBag(folder)))) return [folder];
  const sources = (await listFiles(folder)).filter((file) => BAG_EXTENSIONS.includes(extensionOf(file)));
  for (const child of depth > 0 ? (await listFolders(folder)).slice(0, 30) : [])
    sources.push(...(await scanSources(child, depth - 1).catch(() => [])));
  return sources;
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
  const faults = takeOutFaults(written);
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

/** Entries of a recording.json for folders and bags that have none. */
import { basename, dirname } from 'node:path';
import type { AgentEntry } from '../../../src-shared/model/manifest';
import { bagNameOf } from '../../bags/storage';
import { findPath, listFiles, listFolders } from '../../files';
import { bagFilesIn, isBag } from '../bags/files';
import { namesOf } from '../bags/namespaces';
import type { Topics } from '../bags/topics';
import { hasScans } from '../scan-folder';

export type SingleEntry = AgentEntry & { scans: string };

const POSE_FILE = /(pose|traj|odom|gnss|gps|groundtruth|(?<![a-z])(ins|nav|tum|gt)(?![a-z])).*\.(txt|csv|tsv|tum)$/i;
const SCAN_FOLDER = /^(scans?|lidar|velodyne|(point_?)?clouds?|points|pcds?|bins?|ply|npy|la[sz]|data|frames)$/i;

export const isPoseFile = (path: string): boolean => POSE_FILE.test(basename(path));

/** Its name says what it holds, and not whose they are. */
export const isNamedLikeScans = (folder: string): boolean => SCAN_FOLDER.test(basename(folder));

/** An agent for a folder of scans or a bag, with the file in or beside it that is named like poses. */
export async function guessAgent(scans: string, generic = isNamedLikeScans(scans)): Promise<SingleEntry> {
  if ((await isBag(scans)) && !(await hasScans(scans))) return { id: bagNameOf(scans), scans };
  const id = basename(generic ? dirname(scans) : scans);
  const beside = await listFiles(dirname(scans)).catch(() => []);
  const own = beside.filter((file) => generic || basename(file).toLowerCase().startsWith(id.toLowerCase()));
  const poses = [...(await listFiles(scans)), ...own].find(isPoseFile);
  return { id, scans, ...(poses && { poses }) };
}

/** The folders of scans and the bags at or below a folder. */
export async function scanSources(folder: string, depth: number): Promise<string[]> {
  if ((await hasScans(folder)) || ((await findPath(folder, 'metadata.yaml')) && (await isBag(folder)))) return [folder];
  const sources = await bagFilesIn(folder);
  for (const child of depth > 0 ? (await listFolders(folder)).slice(0, 30) : [])
    sources.push(...(await scanSources(child, depth - 1).catch(() => [])));
  return sources;
}

/** An agent for each body that these cloud topics of a bag are on. */
export function entriesFor({ id, scans }: SingleEntry, topics: Topics, clouds: string[]): AgentEntry[] {
  const agents = topics.byAgent(clouds);
  const ids = agents.length === 1 ? [id] : namesOf(agents.map(([first]) => first));
  return agents.map((own, i) =>
    own.length === 1
      ? { id: ids[i], scans, topic: own[0] }
      : { id: ids[i], lidars: namesOf(own).map((name, k) => ({ id: name, scans, topic: own[k] })) },
  );
}

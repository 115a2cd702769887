/** Finds a recording's files again after they have moved, without reading the recording. */
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import type { Agent, Recording } from '../../src-shared/model/recording';

/** What lay at or below one path now lies at or below another. */
export type Move = [from: string, to: string];

/** By agent id: a digest of its first file, since the scans of any two recordings may have the same names. */
export type ScanMarks = [agent: string, mark: string][];

/** Bytes of that file. */
const SAMPLE = 2 ** 16;

function markOf({ scans }: Agent): string | undefined {
  let file: number | undefined;
  try {
    const stats = statSync(scans[0].source.path);
    if (!stats.isFile()) return undefined;
    const bytes = Buffer.alloc(SAMPLE);
    readSync((file = openSync(scans[0].source.path, 'r')), bytes);
    return createHash('sha256').update(`${stats.size} `).update(bytes).digest('hex');
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** An agent whose files cannot be read now keeps the mark that it had. */
export function marksOf({ agents }: Recording, earlier: ScanMarks): ScanMarks {
  return agents.flatMap((agent): ScanMarks => {
    const mark = markOf(agent) ?? new Map(earlier).get(agent.id);
    return mark ? [[agent.id, mark]] : [];
  });
}

/** The agents under the ids that they had: one from a bag or a bare folder is named after it, and renamed with it. */
export function withFormerIds(agents: Agent[], marks: ScanMarks): Agent[] {
  const vacant = marks.filter(([id]) => !agents.some((agent) => agent.id === id));
  return agents.map((agent) => {
    const mark = vacant.length > 0 && !new Map(marks).has(agent.id) && markOf(agent);
    const former = vacant.findIndex(([, other]) => other === mark);
    return former < 0 ? agent : { ...agent, id: vacant.splice(former, 1)[0][0] };
  });
}

/** By a few of its scans, as this is asked after every edit. */
export function isFound({ scans }: Agent): boolean {
  return [0, scans.length >> 1, scans.length - 1].some((index) => existsSync(scans[index].source.path));
}

/** The one file that holds all of an agent's scans, or else their folder. */
export function placeOf({ scans }: Agent): { path: string; kind: 'file' | 'folder' } {
  const { path } = scans[0].source;
  const isOneFile = scans.length > 1 && scans.every(({ source }) => source.path === path);
  return isOneFile ? { path, kind: 'file' } : { path: dirname(path), kind: 'folder' };
}

/** A recording's path may end in #CHOICE. */
const isThere = (path: string): boolean => existsSync(path) || existsSync(path.replace(/#[^#]*$/, ''));

/** The path and the folders above it, short of the root. */
function lineageOf(path: string): string[] {
  return dirname(path) === path ? [] : [path, ...lineageOf(dirname(path))];
}

/** A move, and the same for each pair of folders above it, any of which may be the one that was moved. */
export function movesAbove([from, to]: Move): Move[] {
  const targets = lineageOf(to);
  return lineageOf(from)
    .slice(0, targets.length)
    .map((folder, i) => [folder, targets[i]]);
}

/** All that a user may mean by pointing at `path`: an agent's file, or any folder above it. */
export function movesTo(path: string, { agents }: Recording): Move[] {
  return agents.flatMap(({ scans }) => lineageOf(scans[0].source.path).map((from): Move => [from, path]));
}

function moved(path: string, [from, to]: Move): string {
  return path.startsWith(from) && ['', sep, '#'].includes(path.charAt(from.length))
    ? to + path.slice(from.length)
    : path;
}

/** Any text in an agent may be a path, as each format keeps its own in a scan's `detail`. */
function movedAgent(agent: Agent, move: Move): Agent {
  return JSON.parse(JSON.stringify(agent), (_, value) => (typeof value === 'string' ? moved(value, move) : value));
}

/** The same move said of the folders above, for as long as the names on both sides agree. */
function widened([from, to]: Move): Move[] {
  const above: Move = [dirname(from), dirname(to)];
  return [[from, to], ...(basename(from) === basename(to) && above[0] !== from ? widened(above) : [])];
}

/** The recording with each lost agent where the first move that fits takes it. The same object if none does. */
export function followed(recording: Recording, moves: Move[], marks: ScanMarks): Recording {
  const taken: Move[] = [];
  const agents = recording.agents.map((agent) => {
    if (isFound(agent)) return agent;
    const [mark, first] = [new Map(marks).get(agent.id), { ...agent, scans: agent.scans.slice(0, 1) }];
    const move = moves.find((candidate) => {
      const found = markOf(movedAgent(first, candidate));
      return found !== undefined && found === (mark ?? found);
    });
    if (!move) return agent;
    taken.push(...widened(move));
    return movedAgent(agent, move);
  });
  const places = (taken.length === 0 && agents.every(isFound) ? moves : taken).map((move) =>
    moved(recording.path, move),
  );
  const path = [recording.path, ...places].find(isThere) ?? recording.path;
  return taken.length === 0 && path === recording.path ? recording : { ...recording, path, agents };
}

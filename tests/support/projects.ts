import Sqlite from 'better-sqlite3';
import type { Patch } from '../../src-shared/api/labels';
import { packTrack } from '../../src-shared/api/packed-track';
import type { Track } from '../../src-shared/model/labels';
import { lockProject } from '../../src-main/project/lock';
import { Project } from '../../src-main/project/project';
import { junction, writeScenario } from '../../src-worker/simulator';

/** The demo's first seconds, from two sparse sensors: quick to run, yet with tracks to find. */
export async function writeSmallRecording(folder: string, seed = 1): Promise<string> {
  const scenario = junction({ duration: 2, sparse: true, seed });
  await writeScenario(folder, { ...scenario, agents: scenario.agents.slice(0, 2) });
  return folder;
}

export function patchOf(put: Track[], changes: Partial<Patch> = {}): Patch {
  return { set: 'working', description: 'Edit', put: put.map(packTrack), remove: [], ...changes };
}

export function tracksIn(path: string, set: Parameters<Project['labels']['tracks']>[0] = 'working') {
  return Project.read(path, ({ labels }) => labels.tracks(set));
}

/** Opens a project for writing, as the app would. */
export function editing<T>(path: string, edit: (project: Project) => T): T {
  const lock = lockProject(path);
  const project = Project.open(path, 'write');
  try {
    return edit(project);
  } finally {
    project.close();
    lock.release();
  }
}

/** What SQLite's own checks find wrong. */
export function flawsIn(path: string): unknown[] {
  const db = new Sqlite(path, { fileMustExist: true });
  const flaws = [
    ...db.prepare('PRAGMA integrity_check').pluck().all(),
    ...db.prepare('PRAGMA foreign_key_check').all(),
  ];
  db.close();
  return flaws.filter((flaw) => flaw !== 'ok');
}

import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { WRITERS } from '../../src-formats/exports';
import type { ExportJob, Reporter } from '../../src-formats/exports/job';
import { listFiles } from '../../src-formats/files';
import { csvLines } from '../../src-formats/labels/csv';
import { OTHER_FRAMES } from '../../src-formats/labels/other-frames';
import { PROVENANCE_NAME, sidecarOf } from '../../src-formats/labels/provenance';
import { writePieces } from '../../src-formats/labels/writing';
import {
  EXPORT_FORMATS,
  isHeavy,
  type ExportRequest,
  type ExportSummary,
  type PreviewRequest,
} from '../../src-shared/api/export';
import { groupBy } from '../../src-shared/groups';
import { sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import type { RunOptions, Scene } from '../../src-worker/engine';
import { Project } from '../project/project';
import { checkedChoices } from './choices';
import { planOf, type Plan } from './plan';
import { checkDestination, filesBelow, publish } from './publish';

export interface ExportOptions extends RunOptions {
  /** Asked for only where grids or points are needed. */
  scene(project: Project): Scene;
}

/** The project, and for as long as `use` takes the further ones that the request names. */
export async function withProjects<T>(
  first: Project,
  { projects = [] }: PreviewRequest,
  use: (all: Project[]) => Promise<T>,
): Promise<T> {
  const others: Project[] = [];
  try {
    for (const path of projects) others.push(Project.open(path));
    return await use([first, ...others]);
  } finally {
    for (const project of others) project.close();
  }
}

/** Among several projects, a warning says which it is about. */
export function warningsOf(projects: Project[], warnings: Set<string>): Reporter['warn'][] {
  return projects.map(
    ({ name }) =>
      (warning) =>
        warnings.add(projects.length > 1 ? `${name}: ${warning}` : warning),
  );
}

/** Another tool would read files that lie among the exported ones as part of them, so the user is told. */
async function keptAmong(files: string[], path: string): Promise<string[]> {
  const warnings: string[] = [];
  for (const [folder, own] of groupBy(files, (file) => dirname(file))) {
    const others = folder === '.' ? 0 : (await listFiles(join(path, folder))).length - own.length;
    if (others > 0)
      warnings.push(`${join(path, folder)}: kept ${counted(others, 'file')} that this export did not write.`);
  }
  return warnings;
}

async function exportProjects(
  projects: Project[],
  request: ExportRequest,
  options: ExportOptions,
): Promise<ExportSummary> {
  const [{ format, path, replace }, choices] = [request, checkedChoices(request, projects)];
  const [writer, { extensions }] = [WRITERS[format], EXPORT_FORMATS[format]];
  const destination = { path, kind: extensions ? 'file' : 'folder', replace, format } as const;
  await checkDestination(destination);

  const warnings = new Set<string>();
  const warners = warningsOf(projects, warnings);
  const reporter = (project: number, from: number, to: number): Reporter => ({
    progress(fraction) {
      options.signal?.throwIfAborted();
      options.onProgress?.({
        stage: 'Exporting',
        fraction: from + ((to - from) * (project + fraction)) / projects.length,
      });
    },
    warn: warners[project],
  });
  // The share of the time that goes into counting the boxes' points.
  const counting = !writer.countsPoints && choices.minPoints === 0 ? 0 : isHeavy(format) ? 0.25 : 0.9;
  const jobs: (Plan & ExportJob)[] = [];
  for (const [i, project] of projects.entries()) {
    const plan = await planOf(project, choices, { ...reporter(i, 0, counting), scene: options.scene });
    jobs.push({ ...plan, ...reporter(i, counting, 1) });
  }

  const [first, ...others] = jobs;
  const beside = writer.beside?.(path, jobs) ?? [];
  let [files, points]: [string[]?, number?] = [];
  await publish({ ...destination, beside }, async (temporary) => {
    points = (await writer.write(temporary, jobs))?.points;
    if (first.rest.length > 0) await writePieces(join(temporary, OTHER_FRAMES), csvLines(first.rest));
    if (!extensions) files = await filesBelow(temporary);
    const place = files ? join(temporary, PROVENANCE_NAME) : beside.includes(sidecarOf(path)) && sidecarOf(temporary);
    const further = others.length > 0 ? others.map(({ provenance }) => provenance) : undefined;
    if (place) await writeFile(place, `${JSON.stringify({ ...first.provenance, further, files }, null, 2)}\n`);
    jobs[jobs.length - 1].progress(1);
  });
  const tracks = jobs.flatMap((job) => job.tracks);
  return {
    out: path,
    format,
    frame: first.provenance.frame,
    frames: format === 'grids' ? first.source.index.frames.length : sum(jobs.map(({ frames }) => frames.length)),
    tracks: tracks.length,
    boxes: sum(tracks.map(({ boxes }) => boxes.length)),
    points,
    warnings: [...warnings, ...(await keptAmong(files ?? [], path))],
  };
}

/** Nothing appears at the path until all of it is there. */
export function exportProject(
  project: Project,
  request: ExportRequest,
  options: ExportOptions,
): Promise<ExportSummary> {
  return withProjects(project, request, (projects) => exportProjects(projects, request, options));
}

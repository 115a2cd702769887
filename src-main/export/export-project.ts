import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { WRITERS } from '../../src-formats/exports';
import type { ExportJob, GridSource } from '../../src-formats/exports/job';
import { beyondScans, prepare, type Labelling } from '../../src-formats/exports/prepare';
import { listFiles } from '../../src-formats/files';
import { csvLines } from '../../src-formats/labels/csv';
import { OTHER_FRAMES } from '../../src-formats/labels/other-frames';
import { agentNamed } from '../../src-formats/labels/placement';
import { PROVENANCE_NAME, sidecarOf } from '../../src-formats/labels/provenance';
import { writePieces } from '../../src-formats/labels/writing';
import { EXPORT_FORMATS, type ExportRequest, type ExportSummary } from '../../src-shared/api/export';
import { InputError } from '../../src-shared/errors';
import { groupBy } from '../../src-shared/groups';
import type { Track } from '../../src-shared/model/labels';
import type { RunIndex } from '../../src-shared/model/run';
import { sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import type { RunOptions, Scene } from '../../src-worker/engine';
import { VERSION } from '../installation';
import type { Project } from '../project/project';
import { filesBelow, publish } from './publish';

export interface ExportOptions extends RunOptions {
  /** Asked for only by the formats that hold grids. */
  scene(): Scene;
}

const boxCount = (tracks: Track[]): number => sum(tracks.map(({ boxes }) => boxes.length));

function labellingOf(
  project: Project,
  index: RunIndex,
  { format, frame, acceptedOnly = false, candidates }: ExportRequest,
): Labelling {
  const { recording, run } = project;
  const byDefault = EXPORT_FORMATS[format].inSensorFrame ? project.agents[0] : undefined;
  if (candidates && format !== 'csv') throw new InputError(`Candidates are exported as csv, not as ${format}.`);
  if (candidates && acceptedOnly) throw new InputError('No candidate is accepted: ask for one or the other.');
  const tracks = project.labels
    .tracks(candidates ? 'candidates' : 'working')
    .filter((track) => track.accepted || !acceptedOnly);
  if (acceptedOnly && tracks.length === 0)
    throw new InputError(`${project.path}: no track has been accepted yet. Accept some in Review, or export all.`);
  return {
    tracks,
    times: index.frames.map(({ time }) => time),
    agents: recording.agents,
    sensor: frame === undefined ? byDefault : frame === null ? undefined : agentNamed(recording.agents, frame),
    origin: {
      version: VERSION,
      format,
      exportedAt: new Date().toISOString(),
      project: project.name,
      recording: recording.name,
      run: run ? { version: run.version, finishedAt: run.finishedAt, settings: run.settings } : null,
      acceptedOnly,
      ...(candidates && { candidates }),
    },
  };
}

/** The first question finds out whether the cache or the recording is still there. */
async function gridsOf(scene: Scene, index: RunIndex): Promise<GridSource> {
  await scene.ask('observation', { frame: 0, window: { ...index.extent, columns: 1, rows: 1 } });
  return { index, ask: (name, query) => scene.ask(name, query) };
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

/** Writes the working labels, or the grids. Nothing appears at the path until all of it is there. */
export async function exportProject(
  project: Project,
  request: ExportRequest,
  options: ExportOptions,
): Promise<ExportSummary> {
  const [{ format, path, replace }, { index }] = [request, project];
  if (!index) throw new InputError(`${project.path}: has no labels yet. Run it first.`);
  const [writer, kind] = [WRITERS[format], EXPORT_FORMATS[format].extension ? 'file' : 'folder'] as const;
  const labelling = labellingOf(project, index, request);
  const { displaced } = project;
  const warnings = displaced && format !== 'grids' ? [displaced] : [];
  const job: ExportJob = {
    ...prepare(labelling, writer),
    grids: () => gridsOf(options.scene(), index),
    progress(fraction) {
      options.signal?.throwIfAborted();
      options.onProgress?.({ stage: 'Exporting', fraction });
    },
    warn: (warning) => warnings.push(warning),
  };
  const others = format === 'grids' ? [] : beyondScans(labelling);
  if (others.length > 0) {
    const fate = kind === 'folder' ? `are in ${OTHER_FRAMES}` : 'are left out';
    warnings.push(
      `The frames in which ${job.sensor?.id} has no scan hold ${counted(boxCount(others), 'box', 'boxes')}, which ${fate}.`,
    );
  }

  const beside = writer.sidecar ? [sidecarOf(path)] : [];
  let files: string[] | undefined;
  await publish({ path, kind, replace, format, beside }, async (temporary) => {
    await writer.write(temporary, job);
    if (kind === 'folder' && others.length > 0) await writePieces(join(temporary, OTHER_FRAMES), csvLines(others));
    const place = kind === 'folder' ? join(temporary, PROVENANCE_NAME) : writer.sidecar && sidecarOf(temporary);
    if (kind === 'folder') files = await filesBelow(temporary);
    if (place) await writeFile(place, `${JSON.stringify({ ...job.provenance, files }, null, 2)}\n`);
    job.progress(1);
  });
  warnings.push(...(await keptAmong(files ?? [], path)));
  return {
    out: path,
    format,
    frame: job.provenance.frame,
    frames: (format === 'grids' ? index.frames : job.frames).length,
    tracks: job.tracks.length,
    boxes: boxCount(job.tracks),
    warnings,
  };
}

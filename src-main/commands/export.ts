import { Command, Option } from 'commander';
import {
  EXPORT_FORMATS,
  FORMAT_NAMES,
  summaryInWords,
  type ExportFormat,
  type ExportSummary,
} from '../../src-shared/api/export';
import type { RunOptions } from '../../src-worker/engine';
import { withEngine } from '../jobs/engine';
import { frameNamed } from '../project/agents';
import type { Project } from '../project/project';
import { interruption } from './interrupt';
import { jsonOption } from './options';
import { print, table, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions {
  format: ExportFormat;
  out: string;
  frame?: string;
  accepted?: boolean;
  candidates?: boolean;
  force?: boolean;
}

async function write(
  project: Project,
  { format, out, frame, accepted, candidates, force }: Options,
  run: RunOptions,
): Promise<ExportSummary> {
  const { exportProject } = await import('../export/export-project');
  const request = {
    format,
    path: out,
    frame: frameNamed(project.recording, frame),
    acceptedOnly: accepted,
    candidates,
    replace: force,
  };
  return withEngine(undefined, (engine) =>
    exportProject(project, request, { ...run, scene: () => project.scene(engine) }),
  );
}

export const exportCommand = new Command('export')
  .description('write the labels, corrections included, or the grids')
  .argument('<PROJECT>')
  .addOption(new Option('--format <NAME>', 'see below').choices(FORMAT_NAMES).makeOptionMandatory())
  .requiredOption('--out <PATH>', 'the file or the folder to write')
  .option('--frame <AGENT>', "in this agent's sensor frame and at its scans, or `world` (default: the format's own)")
  .option('--accepted', 'only the tracks that a person has accepted')
  .option('--candidates', 'csv only: the tracks that scored too low for a label, with the reasons')
  .option('--force', 'replace the file, or the earlier export, that is at PATH')
  .addOption(jsonOption())
  .addHelpText('after', () => {
    const rows = FORMAT_NAMES.map((name) => [
      `  ${name}`,
      EXPORT_FORMATS[name].extension ? 'file' : 'folder',
      EXPORT_FORMATS[name].summary,
    ]);
    return `\nFormats:\n${table(rows)}`;
  })
  .action(async (path: string, options: Options) => {
    const signal = interruption();
    const { Project } = await import('../project/project');
    const isSlow = options.format === 'grids' || options.format === 'mcap';
    const summary = await Project.read(path, (project) =>
      isSlow
        ? withProgress((onProgress) => write(project, options, { signal, onProgress }))
        : write(project, options, { signal }),
    );
    summary.warnings.forEach(warn);
    print(options, summary, summaryInWords(summary));
  });

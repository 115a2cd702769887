import { Command } from 'commander';
import { counted } from '../../src-shared/wording';
import { jsonOption } from './options';
import { print, warn, type OutputOptions } from './output';

export const importCommand = new Command('import')
  .description("put labels of any format in place of the project's, to review and correct them")
  .argument('<PROJECT>')
  .argument('<LABELS>', 'a file, a folder or another project')
  .option('--frame <AGENT>', "the labels are in this agent's frame, or `world`")
  .addOption(jsonOption())
  .action(async (path: string, labels: string, options: OutputOptions & { frame?: string }) => {
    const [{ editProject }, { importWorkingLabels }, { frameNamed }] = await Promise.all([
      import('./editing'),
      import('../import/working-labels'),
      import('../project/agents'),
    ]);
    const summary = await editProject(path, (project, author) =>
      importWorkingLabels(project, labels, frameNamed(project.recording, options.frame), author),
    );
    summary.warnings.forEach(warn);
    const read = `${counted(summary.boxes, 'box', 'boxes')} of ${counted(summary.tracks, 'track')} (${summary.format})`;
    print(options, summary, `${path}: its labels are now ${read}. Undo in the app brings the former ones back.`);
  });

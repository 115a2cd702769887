import { Command } from 'commander';
import { jsonOption } from './options';
import { print, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

export const inspectCommand = new Command('inspect')
  .description('say what is understood of a cloud, a recording, labels, a project or a model, and what looks wrong')
  .argument('<PATH>')
  .option('--recording <PATH>', 'take PATH as labels of this recording, and check that they hold its points')
  .addOption(jsonOption())
  .action(async (path: string, options: OutputOptions & { recording?: string }) => {
    const [{ inspect }, { watchingSurveys }] = await Promise.all([import('./inspection'), import('../jobs/surveys')]);
    const { result, lines } = await withProgress((onProgress) =>
      watchingSurveys({ onProgress }, () => inspect(path, options.recording)),
    );
    print(options, result, lines.join('\n'));
    result.warnings.forEach(warn);
  });

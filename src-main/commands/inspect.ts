import { Command } from 'commander';
import { jsonOption } from './options';
import { print, warn, type OutputOptions } from './output';

export const inspectCommand = new Command('inspect')
  .description('say what is understood of a cloud, a recording, labels or a project, and what looks wrong')
  .argument('<PATH>')
  .option('--recording <PATH>', 'take PATH as labels of this recording, and check that they hold its points')
  .addOption(jsonOption())
  .action(async (path: string, options: OutputOptions & { recording?: string }) => {
    const { inspect } = await import('./inspection');
    const { result, lines } = await inspect(path, options.recording);
    print(options, result, lines.join('\n'));
    result.warnings.forEach(warn);
  });

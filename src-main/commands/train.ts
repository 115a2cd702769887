import { Command, Option } from 'commander';
import { cardInWords, MAX_STEPS, TRAINING_SETS, type TrainingRequest } from '../../src-shared/api/training';
import { withEngine } from '../jobs/engine';
import { interruption } from './interrupt';
import { jsonOption, wholeNumber } from './options';
import { note, print, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions, Pick<TrainingRequest, 'out' | 'labels' | 'steps'> {
  force?: boolean;
  threads?: number;
}

export const trainCommand = new Command('train')
  .description("train a detector on the projects' labels; run it again to go on after a stop")
  .argument('<PROJECT...>', 'reviewed projects of one kind of sensor')
  .requiredOption('--out <MODEL.onnx>', 'the model to write, for `--set detector=`')
  .addOption(
    new Option('--labels <SET>', 'the labels to learn from (default: the reviewed ones)').choices(TRAINING_SETS),
  )
  .option('--steps <N>', 'steps of training (default: as many as the labels call for)', wholeNumber(1, MAX_STEPS))
  .option('--threads <N>', "PyTorch's threads (default: one for each core, up to 4)", wholeNumber(1, 256))
  .option('--force', 'replace the model that is there')
  .addOption(jsonOption())
  .action(async (projects: string[], options: Options) => {
    const signal = interruption();
    const { trainDetector } = await import('../training/train');
    const request = { ...options, projects, replace: options.force };
    let detail = '';
    const report = await withEngine(undefined, (engine) =>
      withProgress(
        (onProgress) =>
          trainDetector(engine, request, {
            signal,
            threads: options.threads,
            onProgress,
            onLoss: (curve) =>
              (detail = curve
                .slice(-1)
                .map(({ step, loss }) => `, loss ${loss.toFixed(2)} at step ${step}`)
                .join()),
          }),
        () => detail,
      ),
    );
    if (report.resumedAt > 0) note(`Went on from step ${report.resumedAt}.`);
    report.warnings.forEach(warn);
    print(
      options,
      report,
      [`${report.path}: written. Use it with --set detector=${options.out}`, ...cardInWords(report)].join('\n'),
    );
  });

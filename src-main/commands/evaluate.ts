import { Command } from 'commander';
import { score } from '../../src-shared/metrics/score';
import { Project } from '../project/project';
import { jsonOption } from './options';
import { print, type OutputOptions } from './output';

export const evaluateCommand = new Command('evaluate')
  .description("score the project's labels against its reference")
  .argument('<PROJECT>')
  .addOption(jsonOption())
  .action(async (path: string, options: OutputOptions) => {
    const scores = await Project.read(path, ({ labels, region, recording }) =>
      score({
        reference: labels.tracks('reference'),
        predictions: labels.tracks('working'),
        region,
        agents: recording.agents,
      }),
    );
    print(options, scores, JSON.stringify(scores, null, 2));
  });

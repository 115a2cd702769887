import { Command } from 'commander';
import type { ProjectInfo } from '../../src-shared/api/project';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/model/settings';
import { counted } from '../../src-shared/wording';
import { withEngine } from '../jobs/engine';
import { interruption } from './interrupt';
import { forceOption, jsonOption, setOption, settingsHelp, threadsOption } from './options';
import { print, warn, type OutputOptions } from './output';
import { withProgress } from './progress-bar';

interface Options extends OutputOptions {
  project: string;
  set?: string[];
  reset?: boolean;
  force?: boolean;
  agents?: string[];
  threads?: number;
}

export const runCommand = new Command('run')
  .description('create or update a project, and generate its labels')
  .argument('<RECORDING>', 'a folder or a file; its layout is detected')
  .requiredOption('--project <FILE>', 'the .gridtruth file; an existing one keeps its settings and corrections')
  .addOption(setOption())
  .option('--reset', "start from the default settings, not the project's")
  .option('--agents <A,B>', 'use only these agents', (text) => text.split(',').map((id) => id.trim()))
  .addOption(forceOption())
  .addOption(threadsOption())
  .addOption(jsonOption())
  .addHelpText('after', settingsHelp)
  .action(async (recording: string, options: Options) => {
    const request = { ...options, recording, assignments: options.set ?? [] };
    const signal = interruption();
    const info = await withEngine(options.threads, async (engine) => {
      engine.prepareRun();
      const { runRecording } = await import('../jobs/generate');
      return withProgress((onProgress) => runRecording(engine, request, { signal, onProgress }));
    });
    const seconds = process.uptime();
    const { path: project, trackCounts, settings, warnings, run } = info;
    warnings.forEach(warn);
    const [tracks, generated] = [trackCounts.working, trackCounts.generated];
    const result = {
      project,
      tracks,
      generated,
      candidates: trackCounts.candidates,
      seconds,
      settings,
      timings: run?.timings,
      offsets: run?.offsets,
      warnings,
    };
    print(options, result, summary(info, seconds));
  });

function summary({ path, trackCounts, settings, history }: ProjectInfo, seconds: number): string {
  const changed = Object.entries(settings).filter(([key, value]) => value !== DEFAULT_SETTINGS[key as keyof Settings]);
  const lines = [`${path}: ${counted(trackCounts.generated, 'track')} generated in ${seconds.toFixed(1)} s`];
  if (trackCounts.candidates > 0)
    lines.push(`Also kept: ${counted(trackCounts.candidates, 'candidate')} that scored too low for a label`);
  if (history.undo) lines.push(`With its corrections kept, the project has ${counted(trackCounts.working, 'track')}`);
  if (changed.length > 0) lines.push(`Settings: ${changed.map(([key, value]) => `${key}=${value}`).join(' ')}`);
  return lines.join('\n');
}

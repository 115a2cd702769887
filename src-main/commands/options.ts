import { InvalidArgumentError, Option } from 'commander';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { NO_DETECTOR } from '../../src-shared/model/detector';
import { DEFAULT_SETTINGS, settingsSchema, type Settings } from '../../src-shared/model/settings';
import { table } from './output';

export const jsonOption = (): Option => new Option('--json', 'print one JSON object instead of text');

export const setOption = (): Option =>
  repeatable(new Option('--set <KEY=VALUE>', 'change a setting; may be repeated'), withAbsolutePath);

/** Projects and queues keep a model's path, and are read from other folders. Few shells expand a ~ after the =. */
function withAbsolutePath(assignment: string): string {
  const path = /^\s*detector\s*=(.*)/s.exec(assignment)?.[1].trim();
  if (!path) return assignment;
  return `detector=${path === NO_DETECTOR ? path : resolve(path.replace(/^~(?=[\\/])/, homedir))}`;
}

export const forceOption = (): Option => new Option('--force', 'run even on input that cannot be right');

export const threadsOption = (): Option =>
  new Option('--threads <N>', 'worker threads (default: one for each core, up to 8)').argParser(wholeNumber(1, 256));

/** Its value is a list, or undefined if it was not given. */
export function repeatable(option: Option, parse = (value: string): string => value): Option {
  return option.argParser((value: string, earlier: string[] = []) => [...earlier, parse(value)]);
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function settingsHelp(): string {
  const rows = Object.entries(settingsSchema.shape).map(([key, schema]) => {
    const inner = schema.unwrap();
    const choices = 'options' in inner ? `: ${inner.options.join(', ')}` : '';
    return [`  ${key}=${DEFAULT_SETTINGS[key as keyof Settings]}`, `${schema.description}${choices}`];
  });
  return `\nSettings, with their defaults:\n${table(rows)}`;
}

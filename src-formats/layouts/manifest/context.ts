import { dirname, isAbsolute, parse, resolve } from 'node:path';
import { kindOf, locate } from '../../files';
import type { Findings } from '../../findings';
import type { LocalFrame } from '../../poses/geodetic';
import type { Topics } from '../bags/topics';

export interface RecordingContext {
  /** Of recording.json, which need not be saved yet. */
  file: string;
  frame: LocalFrame;
  warnings: string[];
  /** When the first agent starts, for an agent that has no clock. */
  start?: number;
  /** The recording has one agent. */
  alone: boolean;
  /** The bag that all of the agent's scans are in, where it is open already. */
  topics?: Topics;
}

/** While one agent is opened; the refusals are its own. */
export type ManifestContext = RecordingContext & Findings;

/** A path in recording.json, which may have been written on a system with other separators and no regard for case. */
export async function pathFrom(file: string, written: string): Promise<string> {
  const plain = resolve(dirname(file), written);
  if (await kindOf(plain)) return plain;
  const root = isAbsolute(written) ? parse(written).root : '';
  return locate(
    root || dirname(file),
    ...written
      .slice(root.length)
      .split(/[\\/]/)
      .filter((part) => part && part !== '.'),
  );
}

import { resolve } from 'node:path';
import { InputError } from '../src-shared/errors';
import type { Agent, ImportedLabels, Recording } from '../src-shared/model/recording';
import { counted } from '../src-shared/wording';
import { kindOf } from './files';
import type { Found, Layout } from './layouts/layout';
import { manifestLayout } from './layouts/manifest';
import { inOrder } from './poses/trajectory';

const LAYOUTS: Layout[] = [manifestLayout];

async function recognise(path: string): Promise<{ layout: Layout; found: Found }> {
  const kind = await kindOf(path);
  if (!kind) throw new InputError(`${path}: no such file or folder`);
  for (const layout of LAYOUTS) {
    const [found] = await layout.find({ path, kind });
    if (found) return { layout, found };
  }
  throw new InputError(`${path}: is not a recording: it has no recording.json`);
}

function withScansInOrder(agent: Agent, path: string, warnings: string[]): Agent {
  const scans = inOrder(agent.scans);
  const twins = agent.scans.length - scans.length;
  if (twins) warnings.push(`${path}: left out ${counted(twins, 'scan')} of ${agent.id} with the same time as another`);
  return { ...agent, scans };
}

async function open(path: string): Promise<{ recording: Recording; found: Found }> {
  const { layout, found } = await recognise(path);
  const warnings: string[] = [];
  const agents = (await found.agents(warnings)).map((agent) => withScansInOrder(agent, path, warnings));
  return { found, recording: { name: found.name, path, layout: layout.name, agents, warnings } };
}

/** Reads times and poses, but no cloud and no labels. */
export async function openRecording(path: string): Promise<Recording> {
  return (await open(resolve(path))).recording;
}

/** The recording's own labels and region: apart, so that the method never sees them. */
export async function readReference(path: string): Promise<ImportedLabels | undefined> {
  const { recording, found } = await open(resolve(path));
  return found.reference?.(recording);
}

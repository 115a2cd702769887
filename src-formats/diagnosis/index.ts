import { isInputError } from '../../src-shared/errors';
import { compose, IDENTITY } from '../../src-shared/geometry/pose';
import { lidarsOf } from '../../src-shared/model/lidars';
import type { Agent, ImportedLabels, Recording } from '../../src-shared/model/recording';
import type { Findings } from '../findings';
import { readReference } from '../recordings';
import { cloudFaults } from './clouds';
import { labelFaults } from './labels';
import { mountingFaults } from './mounting';
import { overlapFaults, poseFaults } from './poses';

async function agentFaults(agent: Agent): Promise<Findings[]> {
  const poses = poseFaults(agent);
  const all = [{ warnings: [], refusals: agent.refusals ?? [] }, poses];
  for (const [i, { id, scans, mounting }] of lidarsOf(agent).entries()) {
    const name = agent.otherLidars ? `${agent.id}/${id}` : agent.id;
    const clouds = await cloudFaults(name, scans);
    all.push(clouds);
    // With a fault in either, the scans could not but misfit the poses.
    if (poses.refusals.length || clouds.refusals.length) continue;
    const lidar = { name, scans, mounting: compose(agent.mounting ?? IDENTITY, mounting), isFirst: i === 0 };
    const fit = await mountingFaults(lidar);
    if (fit.refusals.length || poses.warnings.length + clouds.warnings.length === 0) all.push(fit);
  }
  return all;
}

/** What looks wrong with a recording that opened: its own warnings, and more from its poses and a few of its scans. */
export async function check({ agents, warnings }: Recording): Promise<Findings> {
  const all: Findings[] = [{ warnings, refusals: [] }];
  for (const agent of agents) {
    const others = agents.filter((other) => other !== agent);
    // Of two that do not meet, the second is the one to move.
    if (others.length > 1 || agent !== agents[0]) all.push({ warnings: overlapFaults(agent, others), refusals: [] });
    all.push(...(await agentFaults(agent)));
  }
  const joined = (key: keyof Findings): string[] => [...new Set(all.flatMap((findings) => findings[key]))];
  return { warnings: joined('warnings'), refusals: joined('refusals') };
}

const faultsOf = async (recording: Recording, reference?: ImportedLabels): Promise<string[]> =>
  reference ? [...(reference.warnings ?? []), ...(await labelFaults(recording, reference))] : [];

/** The warnings of `check`, and those about the labels. */
export async function diagnose(recording: Recording, reference?: ImportedLabels): Promise<string[]> {
  return [...(await check(recording)).warnings, ...(await faultsOf(recording, reference))];
}

/** The recording's own labels. It can be run without them, so labels that cannot be read are a warning. */
export async function checkedReference(
  recording: Recording,
): Promise<{ reference?: ImportedLabels; warnings: string[] }> {
  try {
    const reference = await readReference(recording.path, recording);
    return { reference, warnings: await faultsOf(recording, reference) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { warnings: [`The reference labels cannot be read: ${error.message}`] };
  }
}

/** All that can be said of a recording before a run. */
export async function examine(recording: Recording): Promise<Findings & { reference?: ImportedLabels }> {
  const [{ warnings, refusals }, labels] = [await check(recording), await checkedReference(recording)];
  return { reference: labels.reference, warnings: [...warnings, ...labels.warnings], refusals };
}

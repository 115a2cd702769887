import { isInputError } from '../../src-shared/errors';
import type { ImportedLabels, Recording } from '../../src-shared/model/recording';
import { readReference } from '../recordings';
import { cloudFaults } from './clouds';
import { labelFaults } from './labels';
import { overlapFaults, poseFaults } from './poses';

/** What looks wrong with a recording that opened: its own warnings, and more from its poses and a few of its scans. */
export async function diagnose(recording: Recording, reference?: ImportedLabels): Promise<string[]> {
  const { agents } = recording;
  const warnings = [...recording.warnings];
  for (const agent of agents) {
    const others = agents.filter((other) => other !== agent);
    // Of two that do not meet, the second is the one to move.
    if (others.length > 1 || agent !== agents[0]) warnings.push(...overlapFaults(agent, others));
    warnings.push(...poseFaults(agent), ...(await cloudFaults(agent)));
  }
  return [...new Set([...warnings, ...(reference ? await labelFaults(recording, reference) : [])])];
}

/** The diagnosis with the recording's own labels. It can be run without them, so unreadable labels are a warning. */
export async function examine(recording: Recording): Promise<{ reference?: ImportedLabels; warnings: string[] }> {
  let reference: ImportedLabels | undefined;
  try {
    reference = await readReference(recording.path, recording);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { warnings: [...(await diagnose(recording)), `The reference labels cannot be read: ${error.message}`] };
  }
  return { reference, warnings: await diagnose(recording, reference) };
}

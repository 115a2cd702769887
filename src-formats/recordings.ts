import type { Manifest } from '../src-shared/model/manifest';
import type { Agent, ImportedLabels, Recording } from '../src-shared/model/recording';
import { counted } from '../src-shared/wording';
import { recognise } from './layouts';
import type { Found } from './layouts/layout';
import { MANIFEST_NAME, openManifest } from './layouts/manifest';
import { ignoringOwnVehicles } from './layouts/own-vehicles';
import { inOrder } from './poses/trajectory';

async function assemble(path: string, layout: string, found: Found): Promise<Recording> {
  const warnings: string[] = [];
  const ordered = <T extends Pick<Agent, 'id' | 'scans'>>(sensor: T): T => {
    const scans = inOrder(sensor.scans);
    const twins = sensor.scans.length - scans.length;
    if (twins)
      warnings.push(`${path}: left out ${counted(twins, 'scan')} of ${sensor.id} with the same time as another`);
    return { ...sensor, scans };
  };
  const agents = (await found.agents(warnings)).map(({ otherLidars, ...agent }) => ({
    ...ordered(agent),
    ...(otherLidars && { otherLidars: otherLidars.map(ordered) }),
  }));
  for (const agent of agents) agent.cameras ??= (await found.cameras?.(agent, warnings)) ?? [];
  return { name: found.name, path, layout, agents, warnings: [...new Set(warnings)] };
}

/** Reads times and poses, but no boxes. A path that could mean several things throws a ChoiceError. */
export async function openRecording(written: string): Promise<Recording> {
  const { path, layout, found } = await recognise(written);
  return assemble(path, layout, found);
}

/** What a recording.json would open as, if it were saved as `file`. */
export function openDraft(manifest: Manifest, file: string): Promise<Recording> {
  return assemble(file, MANIFEST_NAME, {
    name: manifest.name ?? '',
    agents: (warnings) => openManifest(manifest, file, warnings),
  });
}

/** The recording's own labels and region: apart, so that the method never sees them. Pass the recording if it is open. */
export async function readReference(written: string, opened?: Recording): Promise<ImportedLabels | undefined> {
  const { path, layout, found } = await recognise(written);
  const recording = opened ?? (await assemble(path, layout, found));
  const labels = await found.reference?.(recording);
  return labels && layout !== MANIFEST_NAME ? ignoringOwnVehicles(labels, recording.agents) : labels;
}

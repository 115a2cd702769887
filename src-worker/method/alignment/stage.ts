import type { PlanarPose } from '../../../src-shared/geometry/planar';
import { geometryOf } from '../frames';
import { POLAR_SCANS } from '../observation/stage';
import { SURVEYS } from '../sensor-model';
import { defineStage, resultsOf, WHOLE, type Geometry, type Run } from '../stage';
import type { ScanIndex } from '../units';
import { alignAgents, matchPairing } from './alignment';
import { keyScansOf, pairingsOf } from './key-scans';
import type { Constraint } from './pose-graph';
import { structureOf, type Structure } from './structure';

export const KEY_SCANS = defineStage({
  name: 'key-scans',
  settings: ['refinePoses'],
  async compute(run) {
    const skipped = (await resultsOf(run, SURVEYS)).map(({ warnings }) => warnings.map(Boolean));
    const keys = keyScansOf(run.agents, skipped);
    return { keys, pairings: pairingsOf(keys) };
  },
});

export const STRUCTURES = defineStage({
  name: 'structures',
  compute: async (run, scan: ScanIndex) => structureOf((await run.resultOf(POLAR_SCANS, scan)).returns),
});

export async function eachPairing(run: Run): Promise<{ pairing: number }[]> {
  return (await run.resultOf(KEY_SCANS, WHOLE)).pairings.map((_, pairing) => ({ pairing }));
}

export const MATCHES = defineStage({
  name: 'matches',
  async compute(run, unit: { pairing: number }): Promise<Constraint[]> {
    const pairing = (await run.resultOf(KEY_SCANS, WHOLE)).pairings[unit.pairing];
    const structures: Structure[] = [];
    for (const { agent, scan } of [pairing.target, ...pairing.sources])
      structures.push(await run.resultOf(STRUCTURES, { agent, scan }));
    return matchPairing(pairing, structures[0], structures.slice(1));
  },
});

export const PLACEMENTS = defineStage({
  name: 'placements',
  async compute(run): Promise<PlanarPose[][]> {
    const { keys } = await run.resultOf(KEY_SCANS, WHOLE);
    return alignAgents(run.agents, keys, (await resultsOf(run, MATCHES)).flat());
  },
});

export async function onAlignedPoses(run: Run): Promise<Geometry> {
  return geometryOf(run.agents, await run.resultOf(PLACEMENTS, WHOLE));
}

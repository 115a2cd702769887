import type { PlanarPose } from '../../../src-shared/geometry/planar';
import type { Cloud } from '../../../src-shared/model/recording';
import { defineStage, type Run } from '../stage';
import type { ScanIndex } from '../units';
import { toPolarScan, type PolarScan } from './polar-scan';
import { PlacedScan } from './scans';

const NO_POINTS: Cloud = { count: 0, xyz: new Float32Array(0) };

/** A scan's ground, its thinned returns, and the space that its rays crossed. A scan that is skipped comes out empty. */
export const POLAR_SCANS = defineStage({
  name: 'scans',
  settings: ['range', 'groundLoss'],
  ownAgentOnly: true,
  compute: (run, scan: ScanIndex) => run.briefly((brief) => polarScanOf(brief, scan)),
});

async function polarScanOf(run: Run, { agent, scan }: ScanIndex): Promise<PolarScan> {
  const { cloud = NO_POINTS, problem } = await run.cloudOf(agent, scan);
  const polar = toPolarScan(cloud, run.agents[agent], scan, run.settings);
  if (polar.returns.height.length > 0) return polar;
  return { ...polar, warning: problem ?? `${run.agents[agent].scans[scan].source.path}: no points within range.` };
}

export async function placedScanOf(run: Run, agent: number, scan: number): Promise<PlacedScan> {
  const { pose, time } = run.agents[agent].scans[scan];
  return new PlacedScan(
    await run.resultOf(POLAR_SCANS, { agent, scan }),
    agent,
    run.placements[agent][scan],
    pose.z,
    time,
  );
}

/** A frame's scans, or those of them that `wanted` picks. */
export async function scansOf(
  run: Run,
  frame: number,
  wanted?: (agent: number, sensor: PlanarPose) => boolean,
): Promise<PlacedScan[]> {
  const scans: PlacedScan[] = [];
  for (const { agent, scan } of run.frames[frame].scans) {
    if (!wanted || wanted(agent, run.placements[agent][scan])) scans.push(await placedScanOf(run, agent, scan));
  }
  return scans;
}

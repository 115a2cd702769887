import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Agent } from '../../../src-shared/model/recording';
import type { GridSource } from '../job';

/** The proposed region and the poses that odometry found, each as recording.json takes it, and so in the world. */
export async function writeCompanions(folder: string, source: GridSource, [agent]: Agent[]): Promise<void> {
  if (source.index.settings.observability) {
    const parts = (await source.ask('proposedRegion', {})).map((part) => `\n  ${JSON.stringify(part)}`);
    await writeFile(join(folder, 'region.json'), `[${parts.join()}\n]\n`);
  }
  if (agent.odometry) {
    const lines = agent.scans.map(({ time, pose: { x, y, z, qx, qy, qz, qw } }) =>
      [time, ...[x, y, z].map((value) => value.toFixed(6)), ...[qx, qy, qz, qw].map((q) => q.toFixed(9))].join(' '),
    );
    await writeFile(join(folder, 'odometry.txt'), `# time x y z qx qy qz qw\n${lines.join('\n')}\n`);
  }
}

import { basename } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import { groupBy } from '../../../src-shared/groups';
import { naturalOrder } from '../../files';
import type { Layout } from '../layout';
import { openBatch } from './agents';
import { hasIndex, readIndex, type Index } from './index-files';
import { readDairLabels } from './labels';

/** Each roadside batch with the vehicle's batch that is paired with it; then the vehicle's that are left. */
function batchesOf(index: Index): Map<string, Index> {
  const [roadside, vehicle] = [index.roadside, index.vehicle].map((frames) => groupBy(frames, ({ batch }) => batch));
  const [roadsideBatch, vehicleBatch] = [index.roadside, index.vehicle].map(
    (frames) => new Map(frames.map(({ id, batch }) => [id, batch])),
  );
  const pairs = groupBy(index.pairs, (pair) => roadsideBatch.get(pair.roadside));
  const batches = new Map<string, Index>();
  const alone = new Set(vehicle.keys());
  for (const [name, frames] of roadside) {
    const own = pairs.get(name) ?? [];
    const partners = new Set(own.length ? own.flatMap((pair) => vehicleBatch.get(pair.vehicle) ?? []) : [name]);
    for (const partner of partners) alone.delete(partner);
    batches.set(name, {
      ...index,
      roadside: frames,
      vehicle: [...partners].flatMap((partner) => vehicle.get(partner) ?? []),
      pairs: own,
    });
  }
  for (const name of alone)
    batches.set(`vehicle-${name}`, { ...index, roadside: [], vehicle: vehicle.get(name) ?? [], pairs: [] });
  return batches;
}

export const dairLayout: Layout = {
  name: 'DAIR-V2X',
  async find({ path }) {
    if (!(await hasIndex(path))) return [];
    const index = await readIndex(path);
    const batches = [...batchesOf(index)].sort(([a], [b]) => naturalOrder(a, b));
    if (!batches.length) throw new InputError(`${path}: its data_info.json files list no scans`);
    return batches.map(([name, batch]) => ({
      name: batches.length === 1 ? basename(path) : name,
      options: [name],
      layout: index.sequential ? 'V2X-Seq' : 'DAIR-V2X-C',
      agents: (warnings) => openBatch(path, batch, warnings),
      reference: (recording) => readDairLabels(path, recording),
    }));
  },
};

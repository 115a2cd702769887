// Per-point IoU of the moving points in each project's semantic-kitti export, against its reference's boxes.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { counterName } from '../src-formats/labels/scan-names';
import { exportProject } from '../src-main/export/export-project';
import { Project } from '../src-main/project/project';
import { boxAt } from '../src-shared/edits/boxes';
import { covers } from '../src-shared/geometry/footprint';
import { transformPoint } from '../src-shared/geometry/pose';
import { regionAt } from '../src-shared/metrics/region';
import { createEngine } from '../src-worker/engine';
import { WORKER_FILE } from './labelling';

const EVERY = 5;
/** Metres by which a reference box is grown and lifted: returns scatter about its faces, and its floor is the road. */
const SLACK = 0.1;
const [OWN_VEHICLE, FIRST_MOVING] = [1, 252];

function tally(project: Project, sequence: string): { both: number; extra: number; missed: number } {
  const [{ agents, region }, reference] = [project, project.labels.tracks('reference')];
  const counts = { both: 0, extra: 0, missed: 0 };
  for (const [i, { time, pose }] of agents[0].scans.filter((_, scan) => scan % EVERY === 0).entries()) {
    const read = (folder: string, extension: string): ArrayBuffer =>
      new Uint8Array(readFileSync(join(sequence, folder, `${counterName(i)}.${extension}`))).buffer;
    const [points, labels] = [new Float32Array(read('velodyne', 'bin')), new Uint32Array(read('labels', 'label'))];
    const boxes = reference.flatMap((track) =>
      [boxAt(track, time) ?? []].flat().map((box) => ({ box, motion: track.motion })),
    );
    const isScored = regionAt(region, agents, time);
    for (const [k, label] of labels.entries()) {
      const [x, y, z] = transformPoint(pose, [points[4 * k], points[4 * k + 1], points[4 * k + 2]]);
      if (label === OWN_VEHICLE || !isScored({ x, y })) continue;
      const holder = boxes.find(
        ({ box }) =>
          Math.abs(x - box.x) < box.length + box.width &&
          Math.abs(z - SLACK - box.z) <= box.height / 2 &&
          covers(box, { x, y }, SLACK),
      );
      const [moves, isCalledMoving] = [holder?.motion === 'dynamic', (label & 0xffff) >= FIRST_MOVING];
      if (!holder?.box.ignore && (moves || isCalledMoving))
        counts[!moves ? 'extra' : isCalledMoving ? 'both' : 'missed']++;
    }
  }
  return counts;
}

const engine = createEngine({ workerFile: WORKER_FILE });
for (const path of process.argv.slice(2)) {
  const folder = mkdtempSync(join(tmpdir(), 'gridtruth-'));
  await Project.read(path, async (project) => {
    await exportProject(
      project,
      { format: 'semantic-kitti', path: folder, every: EVERY },
      { scene: () => project.scene(engine) },
    );
    const { both, extra, missed } = tally(project, join(folder, 'sequences', '00'));
    console.log(
      `${project.name}: IoU ${(both / (both + extra + missed)).toFixed(3)} (${both} found, ${missed} missed, ${extra} false)`,
    );
  }).finally(() => rmSync(folder, { recursive: true }));
}
await engine.close();

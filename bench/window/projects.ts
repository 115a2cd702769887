import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Project } from '../../src-main/project/project';
import type { Track } from '../../src-shared/model/labels';
import type { Frame } from '../../src-shared/model/run';
import { Random } from '../../src-shared/random';
import { junction, writeDemo, writeScenario } from '../../src-worker/simulator';
import { cliJson } from '../../tests/support/cli';

interface Made {
  name: string;
  path: string;
}

/** That recording where the real ones are at hand, or else the demo. */
export async function usualProject(folder: string, name = 'carla-junction'): Promise<Made> {
  const real = process.env.GRIDTRUTH_RECORDINGS;
  const recording = real ? join(real, name) : join(folder, 'demo');
  const path = join(folder, `${basename(recording)}.gridtruth`);
  if (!existsSync(recording)) await writeDemo(recording);
  if (!existsSync(path)) await cliJson(['run', recording, '--project', path], { cwd: folder });
  return { name: basename(recording), path };
}

const [FRAMES, TRACKS, BOXES_PER_TRACK] = [6000, 2000, 150];

/** Cars that cross the junction in 15 s, in lanes of their own, fifty at a time. */
function traffic(frames: Frame[]): Track[] {
  const random = new Random(1);
  return Array.from({ length: TRACKS }, (_, i) => {
    const first = Math.round((i * (frames.length - BOXES_PER_TRACK)) / (TRACKS - 1));
    const boxes = frames.slice(first, first + BOXES_PER_TRACK).map(({ time }) => ({
      ...{ time, x: 8 * (time - frames[first].time) - 60, y: 3 * (i % 20) - 30, z: 0.8 },
      ...{ length: 4.5, width: 1.8, height: 1.6, yaw: 0, vx: 8, vy: 0 },
    }));
    return { id: String(i + 1), class: 'car', motion: 'dynamic', confidence: random.uniform(), boxes };
  });
}

/** A real run on ten minutes of one sparse roadside LiDAR, with made-up tracks in place of its own. */
export async function longProject(folder: string): Promise<Made> {
  const [recording, path] = [join(folder, 'long'), join(folder, 'long.gridtruth')];
  if (!existsSync(path)) {
    const scenario = junction({ duration: FRAMES / 10, sparse: true });
    const agents = [{ ...scenario.agents[0], lidar: { beams: 8, columns: 240, range: 50 } }];
    await writeScenario(recording, { ...scenario, agents });
    await cliJson(['run', recording, '--project', path, '--set', 'estimator=none', '--set', 'tracking=false'], {
      cwd: folder,
    });
    const { index, ...source } = await Project.read(path, ({ index, recording, agents }) => ({
      index,
      recording,
      agents,
    }));
    if (!index) throw new Error(`${path} has no run.`);
    Project.create(
      path,
      { ...source, referenceWarnings: [] },
      { index, tracks: traffic(index.frames), candidates: [], warnings: [], timings: {} },
    );
  }
  return { name: '6,000 frames, 2,000 tracks', path };
}

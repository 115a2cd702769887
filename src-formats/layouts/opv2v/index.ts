import { basename } from 'node:path';
import type { Agent, Body, ImportedLabels, Recording, Scan } from '../../../src-shared/model/recording';
import { counted } from '../../../src-shared/wording';
import { extensionOf, listFiles, listFolders, stemOf } from '../../files';
import { Reading } from '../../labels/reading';
import { scanOf } from '../../poses/trajectory';
import { usualStep } from '../../time';
import { SALOON, USUAL_PERIOD, type Layout } from '../layout';
import { camerasOf } from './cameras';
import { readLidarPose, readVehicles } from './frame-file';

interface Frame {
  counter: number;
  cloud: string;
  /** Its YAML file, if it has one. */
  file?: string;
}

/** Frames by agent. */
type Scenario = Map<string, Frame[]>;

/** CARLA's Lincoln MKZ, with the LiDAR half a metre behind its middle. */
const SIMULATED_CAR: Body = { length: 4.9, width: 2.13, height: 1.5, x: 0.5, y: 0, yaw: 0 };

/** Clouds named by `pattern`, whose group is a number, each with the YAML file of that number. */
async function numbered(folder: string, pattern: RegExp): Promise<Frame[]> {
  const files = await listFiles(folder);
  const yaml = new Map(files.filter((file) => /^\.ya?ml$/.test(extensionOf(file))).map((file) => [stemOf(file), file]));
  const frames = files.flatMap((cloud) => {
    const number = pattern.exec(basename(cloud))?.[1];
    return number === undefined ? [] : [{ counter: Number(number), cloud, file: yaml.get(number) }];
  });
  return frames.some(({ file }) => file) ? frames : [];
}

/** A folder an agent; or, as viewers keep one instant, a pair of files an agent. */
async function scenarioAt(path: string): Promise<Scenario> {
  const scenario: Scenario = new Map();
  for (const folder of (await listFolders(path)).filter((each) => /^-?\d+$/.test(basename(each)))) {
    const frames = await numbered(folder, /^(\d+)\.pcd$/i);
    if (frames.length) scenario.set(basename(folder), frames);
  }
  for (const frame of await numbered(path, /^(-?\d+)_lidar\.pcd$/i))
    scenario.set(String(frame.counter), [{ ...frame, counter: 0 }]);
  // The kit's order: by name, with roadside units last.
  const rank = (id: string): string => (id.startsWith('-') ? `~${id}` : id);
  return new Map([...scenario].sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1)));
}

async function openScenario(scenario: Scenario, warnings: string[]): Promise<Agent[]> {
  // Counters rise by 1 or 2 from one scan to the next, which is 100 ms later.
  const counters = [...scenario.values()].flat().map(({ counter }) => counter);
  const [first, step] = [counters.reduce((a, b) => Math.min(a, b)), usualStep(counters) || 1];
  const agents: Agent[] = [];
  for (const [id, frames] of scenario) {
    const scans: Scan[] = [];
    for (const { counter, cloud, file } of frames) {
      if (!file) continue;
      const { pose, mirrored } = await readLidarPose(file);
      scans.push(scanOf(((counter - first) / step) * USUAL_PERIOD, pose, { path: cloud, detail: { mirrored, file } }));
    }
    const bare = frames.filter(({ file }) => !file);
    if (bare.length)
      warnings.push(`${bare[0].cloud}: has no YAML file, so no pose; left out ${counted(bare.length, 'such scan')}`);
    const body = scans[0].source.detail?.mirrored ? SIMULATED_CAR : SALOON;
    agents.push(id.startsWith('-') ? { id, kind: 'roadside', scans } : { id, kind: 'vehicle', body, scans });
  }
  return agents;
}

/** Each agent lists what it sees. As in the kit, an object that several see keeps the first agent's box. */
async function readScenarioLabels(path: string, recording: Recording): Promise<ImportedLabels | undefined> {
  const reading = new Reading(path, { recording });
  const seen = new Set<string>();
  for (const { id, scans } of recording.agents)
    for (const {
      time,
      pose,
      source: { detail },
    } of scans) {
      reading.labelled(time);
      for (const box of await readVehicles(String(detail?.file), id, pose, detail?.mirrored === true)) {
        const key = `${time} ${box.track}`;
        if (!seen.has(key)) reading.add({ ...box, time });
        seen.add(key);
      }
    }
  return seen.size ? reading.finish('opv2v') : undefined;
}

export const opv2vLayout: Layout = {
  name: 'OPV2V, V2XSet or V2V4Real',
  async find({ path }) {
    const scenario = await scenarioAt(path);
    if (!scenario.size) return [];
    return [
      {
        name: basename(path),
        agents: (warnings) => openScenario(scenario, warnings),
        cameras: camerasOf,
        reference: (recording) => readScenarioLabels(path, recording),
      },
    ];
  },
};

import { FrameTransform, Grid, SceneUpdate } from '@foxglove/schemas/jsonschema';
import { McapWriter } from '@mcap/core';
import { FileHandleWritable } from '@mcap/nodejs';
import { open } from 'node:fs/promises';
import { isInputError } from '../../../src-shared/errors';
import { compose, IDENTITY, invert, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import { F, fusedSet, O } from '../../../src-shared/grid/mass';
import type { GridWindow } from '../../../src-shared/grid/window';
import { quantile } from '../../../src-shared/statistics';
import { nearestInTime } from '../../../src-shared/timeline';
import { moveBox, sensorPose } from '../../labels/placement';
import { PROVENANCE_NAME } from '../../labels/provenance';
import { mapSheet } from '../grids/layers';
import { coarsened, originOf, reachOf } from '../grids/windows';
import type { ExportJob, GridSource } from '../job';
import { gridOf, sceneUpdateOf, stampOf, transformOf, type GridImage } from './messages';

const TOPICS = { '/tf': FrameTransform, '/labels': SceneUpdate, '/grids/background': Grid, '/grids/fused': Grid };

const [WORLD, LOCAL] = ['world', 'local'];
/** Viewers draw in float32, which beyond this many metres from a frame's origin is coarser than a millimetre. */
const FAR = 8000;
/** The most elements along a side of a grid: they are for looking at, and `grids` has every cell. */
const SIDE = { map: 2048, frame: 700 };

type Publish = (topic: keyof typeof TOPICS, time: bigint, message: object) => Promise<void>;

async function publisher(writer: McapWriter): Promise<Publish> {
  const channels = new Map<string, { channelId: number; sequence: number }>();
  for (const [topic, schema] of Object.entries(TOPICS)) {
    const data = Buffer.from(JSON.stringify(schema));
    const schemaId = await writer.registerSchema({ name: schema.title, encoding: 'jsonschema', data });
    const channelId = await writer.registerChannel({ topic, schemaId, messageEncoding: 'json', metadata: new Map() });
    channels.set(topic, { channelId, sequence: 0 });
  }
  return (topic, time, message) => {
    const channel = channels.get(topic) as { channelId: number; sequence: number };
    const data = Buffer.from(JSON.stringify(message));
    return writer.addMessage({ ...channel, sequence: channel.sequence++, logTime: time, publishTime: time, data });
  };
}

/** Each element's likeliest set once the frame's observation is fused with the map. */
async function fusedSets(source: GridSource, frame: number, window: GridWindow): Promise<Uint8Array> {
  const [{ state }, { free, occupied }] = await Promise.all([
    mapSheet(source, window),
    source.ask('observation', { frame, window }),
  ]);
  return state.map((set, i) => {
    const unknown = 255 - free[i] - occupied[i];
    return Math.max(free[i], occupied[i]) < unknown ? set : fusedSet(set, occupied[i] >= free[i] ? O : F);
  });
}

/** Grids have no height, so they are laid where the boxes stand. */
function groundHeight({ frames, agents, sensor }: ExportJob, frame: number): number {
  const { time, objects } = frames[frame];
  const toWorld = sensor ? sensorPose(sensor, time) : IDENTITY;
  const bottoms = objects.map(({ box }) => moveBox(box, toWorld).z - box.height / 2);
  return bottoms.length > 0 ? quantile(bottoms, 0.25) : sensorPose(agents[0], time).z - 2;
}

/** The grids of the export's frame `i`, in the world: its own, and with the first the map. */
async function gridsAt(job: ExportJob, i: number): Promise<[keyof typeof TOPICS, GridImage][]> {
  const { source } = job;
  const { index } = source;
  const frame = nearestInTime(index.frames, job.frames[i].time);
  const imageOf = (window: GridWindow, sets: Uint8Array, below: number): GridImage => {
    const origin = originOf(index, frame, window);
    const pose = poseFromEuler([origin.x, origin.y, groundHeight(job, i) - below], 0, 0, origin.yaw);
    return { window, sets, cellSize: index.settings.cellSize, pose };
  };
  const map = i === 0 && (await mapSheet(source, coarsened(index.extent, SIDE.map)));
  const window = coarsened(reachOf(index, frame), SIDE.frame);
  const fused = imageOf(window, await fusedSets(source, frame, window), 0.1);
  return map
    ? [
        ['/grids/background', imageOf(map.window, map.state, 0.2)],
        ['/grids/fused', fused],
      ]
    : [['/grids/fused', fused]];
}

async function writeFrames(publish: Publish, job: ExportJob): Promise<void> {
  const { frames, agents, sensor } = job;
  const { x, y } = agents[0].scans[0].pose;
  const isFar = Math.hypot(x, y) > FAR;
  const localPose: Pose = isFar ? { ...IDENTITY, x: Math.round(x), y: Math.round(y) } : IDENTITY;
  const [base, toBase] = [isFar ? LOCAL : WORLD, invert(localPose)];
  // MCAP's clock cannot be negative.
  const shift = Math.max(0, Math.ceil(-frames[0].time));
  let hasGrids = true;
  for (const [i, { time, objects }] of frames.entries()) {
    job.progress(i / frames.length);
    const nanoseconds = BigInt(Math.round((time + shift) * 1e6)) * 1000n;
    const stamp = stampOf(nanoseconds);
    if (isFar) await publish('/tf', nanoseconds, transformOf(stamp, WORLD, LOCAL, localPose));
    for (const agent of agents)
      await publish('/tf', nanoseconds, transformOf(stamp, base, agent.id, compose(toBase, sensorPose(agent, time))));
    const placed = sensor ? objects : objects.map(({ track, box }) => ({ track, box: moveBox(box, toBase) }));
    await publish('/labels', nanoseconds, sceneUpdateOf(stamp, sensor?.id ?? base, placed));
    try {
      for (const [topic, image] of hasGrids ? await gridsAt(job, i) : [])
        await publish(topic, nanoseconds, gridOf(stamp, base, { ...image, pose: compose(toBase, image.pose) }));
    } catch (error) {
      if (!isInputError(error)) throw error;
      job.warn(`The grids are left out${i > 0 ? ` from frame ${i} on` : ''}. ${error.message}`);
      hasGrids = false;
    }
  }
}

/** Foxglove's own schemas, encoded as JSON, so that Foxglove and Lichtblick show it with no extension. */
export async function writeMcap(path: string, job: ExportJob): Promise<void> {
  const { lz4Frame } = await import('../../bags/lz4-frame');
  const file = await open(path, 'wx');
  try {
    const writer = new McapWriter({
      writable: new FileHandleWritable(file),
      compressChunk: (chunk) => ({ compression: 'lz4', compressedData: lz4Frame(chunk) }),
    });
    await writer.start({ profile: '', library: `gridtruth ${job.provenance.version}` });
    const data = Buffer.from(JSON.stringify(job.provenance));
    await writer.addAttachment({
      name: PROVENANCE_NAME,
      mediaType: 'application/json',
      logTime: 0n,
      createTime: 0n,
      data,
    });
    await writeFrames(await publisher(writer), job);
    await writer.end();
  } finally {
    await file.close();
  }
}

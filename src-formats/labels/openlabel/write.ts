import { rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import type { Sighting } from '../../../src-shared/metrics/matching';
import type { Attributes, Track } from '../../../src-shared/model/labels';
import { rounded } from '../csv';
import { sensorPose } from '../placement';
import { jsonEntries, writePieces, type LabelExport, type LabelFrame } from '../writing';

interface Interval {
  frame_start: number;
  frame_end: number;
}

const WORLD = 'world';

function matrixOf(pose: Pose): number[] {
  const r = rotationMatrix(pose);
  return [...r.slice(0, 3), pose.x, ...r.slice(3, 6), pose.y, ...r.slice(6), pose.z, 0, 0, 0, 1];
}

function named(values: Record<string, unknown>): { name: string; val: unknown }[] {
  return Object.entries(values).flatMap(([name, val]) => (val === undefined ? [] : [{ name, val }]));
}

function ofKind(kind: 'boolean' | 'string', attributes: Attributes = {}): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => typeof value === kind));
}

function cuboidOf({ box }: Sighting, system: string): object {
  const [centre, sizes] = [[box.x, box.y, box.z].map(rounded), [box.length, box.width, box.height].map(rounded)];
  const text = named(ofKind('string', box.attributes));
  return {
    name: 'box',
    coordinate_system: system,
    val: [...centre, 0, 0, Math.sin(box.yaw / 2), Math.cos(box.yaw / 2), ...sizes],
    attributes: {
      num: named({ score: box.score, num_points: box.points }),
      boolean: named({
        keyframe: box.keyframe || undefined,
        ignore: box.ignore || undefined,
        unsure: box.unsure || undefined,
        ...ofKind('boolean', box.attributes),
      }),
      ...(text.length > 0 && { text }),
      vec: named({ velocity: [box.vx, box.vy, 0].map(rounded) }),
    },
  };
}

function frameOf({ time, objects }: LabelFrame, { agents, sensor }: LabelExport): object {
  const transforms = agents.map((agent) => [
    `${agent.id}_to_${WORLD}`,
    { src: agent.id, dst: WORLD, transform_src_to_dst: { matrix4x4: matrixOf(sensorPose(agent, time)) } },
  ]);
  const cuboids = objects.map((object) => [
    object.track.id,
    { object_data: { cuboid: [cuboidOf(object, sensor?.id ?? WORLD)] } },
  ]);
  return {
    frame_properties: { timestamp: time, transforms: Object.fromEntries(transforms) },
    objects: Object.fromEntries(cuboids),
  };
}

function intervalsOf(frames: LabelFrame[]): Map<Track, Interval[]> {
  const intervals = new Map<Track, Interval[]>();
  for (const { number, objects } of frames) {
    for (const { track } of objects) {
      const own = intervals.get(track) ?? [];
      const last = own.at(-1);
      if (last?.frame_end === number - 1) last.frame_end = number;
      else intervals.set(track, [...own, { frame_start: number, frame_end: number }]);
    }
  }
  return intervals;
}

function* pieces(labels: LabelExport): Generator<string> {
  const { tracks, frames, agents, provenance } = labels;
  const head = {
    metadata: {
      schema_version: '1.0.0',
      name: provenance.project,
      annotator: `Gridtruth ${provenance.version}`,
      gridtruth: provenance,
    },
    coordinate_systems: Object.fromEntries([
      ...agents.map(({ id }) => [id, { type: 'sensor_cs', parent: WORLD, children: [] }]),
      [WORLD, { type: 'scene_cs', parent: '', children: agents.map(({ id }) => id) }],
    ]),
    streams: Object.fromEntries(agents.map(({ id, kind }) => [id, { type: 'lidar', description: kind }])),
    frame_intervals: [{ frame_start: frames[0].number, frame_end: frames[frames.length - 1].number }],
  };
  const intervals = intervalsOf(frames);
  yield `{"openlabel": ${JSON.stringify(head).slice(0, -1)},\n"objects": `;
  yield* jsonEntries(tracks.entries(), ([i, track]) => [
    track.id,
    {
      name: provenance.tracks[i].id,
      type: track.class,
      frame_intervals: intervals.get(track),
      object_data: {
        text: named({ motion: track.motion, ...ofKind('string', track.attributes) }),
        boolean: named({
          accepted: Boolean(track.accepted),
          edited: Boolean(track.edited),
          approved: track.approval?.state === 'approved' || undefined,
          ...ofKind('boolean', track.attributes),
        }),
      },
      object_data_pointers: { box: { type: 'cuboid', frame_intervals: intervals.get(track) } },
    },
  ]);
  yield ',\n"frames": ';
  yield* jsonEntries(frames, (frame) => [String(frame.number), frameOf(frame, labels)]);
  yield '}}\n';
}

export function writeOpenLabel(path: string, labels: LabelExport): Promise<void> {
  return writePieces(path, pieces(labels));
}

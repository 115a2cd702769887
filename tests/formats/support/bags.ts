/** Bags for tests. Messages are encoded by Foxglove's serialisers from ROS's own definitions. */
import { parse } from '@foxglove/rosmsg';
import { MessageWriter as Ros1Writer } from '@foxglove/rosmsg-serialization';
import { MessageWriter as CdrWriter } from '@foxglove/rosmsg2-serialization';
import { foxgloveEnumSchemas, foxgloveMessageSchemas, generateProto } from '@foxglove/schemas/internal.js';
import { McapWriter, TempBuffer } from '@mcap/core';
import Sqlite from 'better-sqlite3';
import { zstdCompressSync } from 'node:zlib';
import protobuf from 'protobufjs';
import { lz4Frame } from '../../../src-formats/bags/lz4-frame';
import { binOf, placeOf, put, quaternionOf, type DemoScan, type Matrix } from './demo';

const PARTS = {
  'geometry_msgs/Vector3': 'float64 x\nfloat64 y\nfloat64 z',
  'geometry_msgs/Quaternion': 'float64 x\nfloat64 y\nfloat64 z\nfloat64 w',
  'geometry_msgs/Pose': 'geometry_msgs/Vector3 position\ngeometry_msgs/Quaternion orientation',
  'geometry_msgs/PoseWithCovariance': 'geometry_msgs/Pose pose\nfloat64[36] covariance',
  'geometry_msgs/Transform': 'geometry_msgs/Vector3 translation\ngeometry_msgs/Quaternion rotation',
  'geometry_msgs/TransformStamped': 'std_msgs/Header header\nstring child_frame_id\ngeometry_msgs/Transform transform',
  'livox_ros_driver2/CustomPoint':
    'uint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\nuint8 reflectivity\nuint8 tag\nuint8 line',
  'sensor_msgs/NavSatStatus': 'int8 status\nuint16 service',
  'sensor_msgs/RegionOfInterest': 'uint32 x_offset\nuint32 y_offset\nuint32 height\nuint32 width\nbool do_rectify',
  'sensor_msgs/PointField': 'string name\nuint32 offset\nuint8 datatype\nuint32 count',
};

const TYPES = {
  'sensor_msgs/PointCloud2':
    'std_msgs/Header header\nuint32 height\nuint32 width\nsensor_msgs/PointField[] fields\nbool is_bigendian\nuint32 point_step\nuint32 row_step\nuint8[] data\nbool is_dense',
  'tf2_msgs/TFMessage': 'geometry_msgs/TransformStamped[] transforms',
  'nav_msgs/Odometry':
    'std_msgs/Header header\nstring child_frame_id\ngeometry_msgs/PoseWithCovariance pose\nfloat64[42] twist',
  'geometry_msgs/PoseStamped': 'std_msgs/Header header\ngeometry_msgs/Pose pose',
  'livox_ros_driver2/CustomMsg':
    'std_msgs/Header header\nuint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\nlivox_ros_driver2/CustomPoint[] points',
  'sensor_msgs/NavSatFix':
    'std_msgs/Header header\nsensor_msgs/NavSatStatus status\nfloat64 latitude\nfloat64 longitude\nfloat64 altitude\nfloat64[9] position_covariance\nuint8 position_covariance_type',
  'sensor_msgs/Imu': 'std_msgs/Header header\ngeometry_msgs/Quaternion orientation\nfloat64[33] covariances_and_rates',
  'sensor_msgs/Image':
    'std_msgs/Header header\nuint32 height\nuint32 width\nstring encoding\nuint8 is_bigendian\nuint32 step\nuint8[] data',
  'sensor_msgs/CompressedImage': 'std_msgs/Header header\nstring format\nuint8[] data',
  'sensor_msgs/CameraInfo':
    'std_msgs/Header header\nuint32 height\nuint32 width\nstring distortion_model\nfloat64[] d\nfloat64[9] k\nfloat64[9] r\nfloat64[12] p\nuint32 binning_x\nuint32 binning_y\nsensor_msgs/RegionOfInterest roi',
  'std_msgs/String': 'string data',
};

export interface BagMessage {
  topic: string;
  type: keyof typeof TYPES;
  /** Of recording. */
  time: number;
  body: object;
}

function definitionOf(type: BagMessage['type'], ros2: boolean) {
  const parts = { ...PARTS, 'std_msgs/Header': `${ros2 ? '' : 'uint32 seq\n'}time stamp\nstring frame_id` };
  return [TYPES[type], ...Object.entries(parts).map(([name, text]) => `MSG: ${name}\n${text}`)].join(
    `\n${'='.repeat(80)}\n`,
  );
}

const writers = new Map<string, Ros1Writer | CdrWriter>();

function encode({ type, body }: BagMessage, ros2: boolean) {
  const writer =
    writers.get(type + ros2) ?? new (ros2 ? CdrWriter : Ros1Writer)(parse(definitionOf(type, ros2), { ros2 }));
  writers.set(type + ros2, writer);
  return Buffer.from(writer.writeMessage(body));
}

function stampOf(time: number) {
  const [sec, nsec] = [Math.floor(time), Math.round((time % 1) * 1e9)];
  return { sec, nsec, nanosec: nsec };
}

export const header = (time: number, frame: string) => ({ seq: 0, stamp: stampOf(time), frame_id: frame });
const nanoseconds = (time: number) => BigInt(Math.round(time * 1e6)) * 1000n;

function poseOf(m: Matrix) {
  const [[x, y, z], [qx, qy, qz, w]] = [placeOf(m), quaternionOf(m)];
  return { position: { x, y, z }, orientation: { x: qx, y: qy, z: qz, w } };
}

/** Recorded 30 ms after its stamp, as a sweep is. */
export function cloudOn(
  topic: string,
  frame: string,
  { time, xyz }: Omit<DemoScan, 'pose'>,
  changes: object = {},
): BagMessage {
  const fields = ['x', 'y', 'z', 'intensity'].map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 }));
  const width = xyz.length / 3;
  const body = {
    header: header(time, frame),
    height: 1,
    width,
    fields,
    is_bigendian: false,
    point_step: 16,
    row_step: 16 * width,
    data: binOf(xyz),
    is_dense: true,
  };
  return { topic, type: 'sensor_msgs/PointCloud2', time: time + 0.03, body: { ...body, ...changes } };
}

export function transformOn(topic: string, parent: string, child: string, time: number, m: Matrix): BagMessage {
  const { position: translation, orientation: rotation } = poseOf(m);
  const transforms = [{ header: header(time, parent), child_frame_id: child, transform: { translation, rotation } }];
  return { topic, type: 'tf2_msgs/TFMessage', time, body: { transforms } };
}

/** Odometry if it has a child, else PoseStamped. */
export function poseOn(topic: string, parent: string, child: string | undefined, time: number, m: Matrix): BagMessage {
  if (!child)
    return { topic, type: 'geometry_msgs/PoseStamped', time, body: { header: header(time, parent), pose: poseOf(m) } };
  const pose = { pose: poseOf(m), covariance: Array(36).fill(0) };
  return {
    topic,
    type: 'nav_msgs/Odometry',
    time,
    body: { header: header(time, parent), child_frame_id: child, pose, twist: Array(42).fill(0) },
  };
}

/** Each point a microsecond after the one before. */
export function livoxOn(topic: string, frame: string, { time, xyz }: DemoScan): BagMessage {
  const points = Array.from({ length: xyz.length / 3 }, (_, i) => {
    const [x, y, z] = xyz.subarray(3 * i);
    return { offset_time: 1000 * i, x, y, z, reflectivity: 9, tag: 0, line: 0 };
  });
  const body = {
    header: header(time, frame),
    timebase: nanoseconds(time),
    point_num: points.length,
    lidar_id: 0,
    rsvd: new Uint8Array(3),
    points,
  };
  return { topic, type: 'livox_ros_driver2/CustomMsg', time, body };
}

/** Metres east, north and up from 45° north on WGS 84, where a degree is 78,846.8 m and 111,131.8 m. */
export function fixOn(topic: string, frame: string, time: number, [x, y, z]: number[], status = 0): BagMessage {
  const place = { latitude: 45 + y / 111_131.8, longitude: 7 + x / 78_846.8, altitude: z };
  const rest = { status: { status, service: 1 }, position_covariance: Array(9).fill(0), position_covariance_type: 0 };
  return { topic, type: 'sensor_msgs/NavSatFix', time, body: { header: header(time, frame), ...place, ...rest } };
}

export function imuOn(topic: string, frame: string, time: number, m: Matrix, variance = 0): BagMessage {
  const body = {
    header: header(time, frame),
    orientation: poseOf(m).orientation,
    covariances_and_rates: Array(33).fill(variance),
  };
  return { topic, type: 'sensor_msgs/Imu', time, body };
}

/** Clouds in Protobuf, by Foxglove's own definitions: placed by their `pose`, or by a FrameTransform. */
export async function writeFoxglove(folder: string, scans: DemoScan[], placedBy: 'pose' | 'transform') {
  const root = protobuf.Root.fromJSON(protobuf.common.get('google/protobuf/timestamp.proto') ?? {});
  for (const name of ['Vector3', 'Quaternion', 'Pose', 'PackedElementField', 'PointCloud', 'FrameTransform'] as const)
    protobuf.parse(
      generateProto(
        foxgloveMessageSchemas[name],
        name === 'PackedElementField' ? [foxgloveEnumSchemas.NumericType] : [],
      ),
      root,
      { keepCase: true },
    );
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable });
  await writer.start({ profile: '', library: 'test' });
  const publisher = async (topic: string, name: string) => {
    const schemaId = await writer.registerSchema({ name, encoding: 'protobuf', data: new Uint8Array() });
    const channelId = await writer.registerChannel({
      topic,
      schemaId,
      messageEncoding: 'protobuf',
      metadata: new Map(),
    });
    const type = root.lookupType(name);
    return (time: number, body: object) => {
      const timestamp = { seconds: stampOf(time).sec, nanos: stampOf(time).nsec };
      const [data, logTime] = [type.encode(type.fromObject({ timestamp, ...body })).finish(), nanoseconds(time + 0.03)];
      return writer.addMessage({ channelId, sequence: 0, logTime, publishTime: logTime, data });
    };
  };
  const [cloud, transform] = [
    await publisher('/lidar', 'foxglove.PointCloud'),
    await publisher('/tf', 'foxglove.FrameTransform'),
  ];
  const fields = ['x', 'y', 'z', 'intensity'].map((name, i) => ({ name, offset: 4 * i, type: 'FLOAT32' }));
  for (const { time, pose, xyz } of scans) {
    const { position: translation, orientation: rotation } = poseOf(pose);
    const place = placedBy === 'pose' ? { frame_id: 'map', pose: poseOf(pose) } : { frame_id: 'lidar' };
    await cloud(time, { ...place, point_stride: 16, fields, data: binOf(xyz) });
    if (placedBy === 'transform')
      await transform(time, { parent_frame_id: 'map', child_frame_id: 'lidar', translation, rotation });
  }
  await writer.end();
  return put(folder, 'a.mcap', writable.get());
}

const inOrder = (messages: BagMessage[]) => [...messages].sort((a, b) => a.time - b.time);
const topicsOf = (messages: BagMessage[]) => [...new Map(messages.map(({ topic, type }) => [topic, type]))];
const ros2Name = (type: string) => type.replace('/', '/msg/');
const COMPRESSORS = {
  zstd: (data: Uint8Array) => zstdCompressSync(data),
  lz4: lz4Frame,
};

export interface BagOptions {
  compression?: keyof typeof COMPRESSORS;
  ros2?: boolean;
  chunked?: boolean;
}

export async function writeMcap(
  folder: string,
  name: string,
  messages: BagMessage[],
  { compression, ros2 = true, chunked = true }: BagOptions = {},
) {
  const writable = new TempBuffer();
  const compressChunk =
    compression && ((data: Uint8Array) => ({ compression, compressedData: COMPRESSORS[compression](data) }));
  const writer = new McapWriter({ writable, useChunks: chunked, chunkSize: 100_000, compressChunk });
  await writer.start({ profile: ros2 ? 'ros2' : 'ros1', library: 'test' });
  const channels = new Map<string, number>();
  for (const [topic, type] of topicsOf(messages)) {
    const schema = {
      name: ros2 ? ros2Name(type) : type,
      encoding: ros2 ? 'ros2msg' : 'ros1msg',
      data: Buffer.from(TYPES[type]),
    };
    const schemaId = await writer.registerSchema(schema);
    channels.set(
      topic,
      await writer.registerChannel({ topic, schemaId, messageEncoding: ros2 ? 'cdr' : 'ros1', metadata: new Map() }),
    );
  }
  for (const message of inOrder(messages)) {
    const logTime = nanoseconds(message.time);
    await writer.addMessage({
      channelId: channels.get(message.topic) ?? 0,
      sequence: 0,
      logTime,
      publishTime: logTime,
      data: encode(message, ros2),
    });
  }
  await writer.end();
  return put(folder, name, writable.get());
}

export function writeDb3(folder: string, name: string, messages: BagMessage[], { compression }: BagOptions = {}) {
  const database = new Sqlite(':memory:');
  database.exec(`
    CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT, offered_qos_profiles TEXT);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);`);
  const topics = topicsOf(messages);
  topics.forEach(([topic, type], id) =>
    database.prepare("INSERT INTO topics VALUES (?, ?, ?, 'cdr', '')").run(id, topic, ros2Name(type)),
  );
  for (const message of inOrder(messages)) {
    const data = compression ? COMPRESSORS[compression](encode(message, true)) : encode(message, true);
    database.prepare('INSERT INTO messages VALUES (NULL, ?, ?, ?)').run(
      topics.findIndex(([topic]) => topic === message.topic),
      nanoseconds(message.time),
      data,
    );
  }
  const path = put(folder, name, database.serialize());
  database.close();
  return path;
}

/** The bag format 2.0 of the ROS wiki, with a few messages to a chunk. */
export function writeRos1(folder: string, name: string, messages: BagMessage[], { compression }: BagOptions = {}) {
  const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const sized = (data: Buffer) => Buffer.concat([u32(data.length), data]);
  const fields = (values: Record<string, Buffer | string>) =>
    Buffer.concat(
      Object.entries(values).map(([key, value]) => sized(Buffer.concat([Buffer.from(`${key}=`), Buffer.from(value)]))),
    );
  const record = (op: number, values: Record<string, Buffer | string>, data: Buffer) =>
    Buffer.concat([sized(fields({ op: Buffer.from([op]), ...values })), sized(data)]);
  const timeOf = ({ time }: BagMessage) => u32(stampOf(time).sec, stampOf(time).nsec);
  const topics = topicsOf(messages);
  const idOf = ({ topic }: BagMessage) => topics.findIndex(([other]) => other === topic);
  const connections = topics.map(([topic, type], id) =>
    record(7, { conn: u32(id), topic }, fields({ topic, type, md5sum: '*', message_definition: TYPES[type] })),
  );
  const opening = (index: number, chunks: number) =>
    Buffer.concat([
      Buffer.from('#ROSBAG V2.0\n'),
      record(
        3,
        { index_pos: u32(index, 0), conn_count: u32(topics.length), chunk_count: u32(chunks) },
        Buffer.alloc(64, ' '),
      ),
    ]);
  const [body, infos]: Buffer[][] = [[], []];
  let position = opening(0, 0).length;
  for (let rest = inOrder(messages); rest.length; rest = rest.slice(5)) {
    const some = rest.slice(0, 5);
    const records = [
      connections[idOf(some[0])],
      ...some.map((each) => record(2, { conn: u32(idOf(each)), time: timeOf(each) }, encode(each, false))),
    ];
    const [data, ids] = [Buffer.concat(records), [...new Set(some.map(idOf))]];
    const entries = (id: number) =>
      some.flatMap((each, i) =>
        idOf(each) === id ? [Buffer.concat([timeOf(each), u32(Buffer.concat(records.slice(0, i + 1)).length)])] : [],
      );
    const chunk = Buffer.concat([
      record(
        5,
        { compression: compression ?? 'none', size: u32(data.length) },
        compression ? COMPRESSORS[compression](data) : data,
      ),
      ...ids.map((id) =>
        record(4, { ver: u32(1), conn: u32(id), count: u32(entries(id).length) }, Buffer.concat(entries(id))),
      ),
    ]);
    const info = {
      ver: u32(1),
      chunk_pos: u32(position, 0),
      start_time: timeOf(some[0]),
      end_time: timeOf(some[some.length - 1]),
      count: u32(ids.length),
    };
    infos.push(record(6, info, u32(...ids.flatMap((id) => [id, entries(id).length]))));
    body.push(chunk);
    position += chunk.length;
  }
  return put(folder, name, Buffer.concat([opening(position, infos.length), ...body, ...connections, ...infos]));
}

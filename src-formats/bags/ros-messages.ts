/**
 * ROS messages, by fixed definitions: older ROS 2 bags carry none, and the ROS 1 reader compiles what it is given.
 * Each definition ends with the last field that is used.
 */
import { parse } from '@foxglove/rosmsg';
import { MessageReader as Ros1Reader } from '@foxglove/rosmsg-serialization';
import { MessageReader as CdrReader } from '@foxglove/rosmsg2-serialization';
import type { PackedPoints, Scalar } from '../clouds/fields';
import {
  fieldsOf,
  frameName,
  ORIGIN,
  transformsOf,
  type Calibration,
  type Decoder,
  type Header,
  type Quaternion,
  type RawImage,
  type Vector,
} from './messages';

const PARTS = {
  Vector3: 'float64 x; float64 y; float64 z',
  Quaternion: 'float64 x; float64 y; float64 z; float64 w',
  Transform: 'Header header; string child; Vector3 position; Quaternion orientation',
  PointField: 'string name; uint32 offset; uint8 datatype; uint32 count',
  Region: 'uint32 x; uint32 y; uint32 height; uint32 width',
  LivoxPoint: 'uint32 offset_time; float32 x; float32 y; float32 z; uint8 reflectivity; uint8 tag; uint8 line',
};

type Read<T> = (bytes: Buffer) => T;
type ReaderOf = <T>(fields: string) => Read<T>;

function readerOf<T>(fields: string, ros2: boolean): Read<T> {
  const parts = Object.entries(PARTS).map(([name, own]) => `MSG: parts/${name}; ${own}`);
  const header = `MSG: std_msgs/Header; ${ros2 ? '' : 'uint32 seq; '}uint32 sec; uint32 nsec; string frame_id`;
  const text = [fields, header, ...parts].join('; ==; ').replaceAll('; ', '\n');
  let reader: Ros1Reader | CdrReader | undefined;
  return (bytes) => {
    reader ??= new (ros2 ? CdrReader : Ros1Reader)(parse(text));
    try {
      return reader.readMessage<T>(bytes);
    } catch (cause) {
      throw new Error('a message ends before its contents do', { cause });
    }
  };
}

interface Stamped {
  header: { sec: number; nsec: number; frame_id: string };
}

function headerOf({ header: { sec, nsec, frame_id } }: Stamped): Header {
  return { stamp: sec + nsec / 1e9, frame: frameName(frame_id) };
}

function clouds(reader: ReaderOf, points: Read<PackedPoints>): Decoder {
  const read = reader<Stamped>('Header header');
  return { role: 'cloud', headerBytes: 512, header: (bytes) => headerOf(read(bytes)), points };
}

/** By the `datatype` of a PointField. */
const DATATYPES: (Scalar | undefined)[] = [undefined, 'I1', 'U1', 'I2', 'U2', 'I4', 'U4', 'F4', 'F8', 'I8', 'U8'];

interface PointCloud2 extends Record<'height' | 'width' | 'stride' | 'row_step', number> {
  fields: { name: string; offset: number; datatype: number }[];
  big_endian: boolean;
  data: Uint8Array;
}

function pointCloud2(reader: ReaderOf): Decoder {
  const read = reader<PointCloud2>(
    'Header header; uint32 height; uint32 width; PointField[] fields; bool big_endian; uint32 stride; uint32 row_step; uint8[] data',
  );
  return clouds(reader, (bytes) => {
    const { height, width, fields, big_endian: bigEndian, stride, row_step: rowStep, data } = read(bytes);
    if (data.buffer === bytes.buffer && data.byteOffset + data.length > bytes.byteOffset + bytes.length)
      throw new Error('a message ends before its contents do');
    const isPadded = height > 1 && rowStep > width * stride && rowStep * height <= data.length;
    const rowOf = (row: number): Uint8Array => data.subarray(row * rowStep, row * rowStep + width * stride);
    return {
      bytes: isPadded ? Buffer.concat(Array.from({ length: height }, (_, row) => rowOf(row))) : data,
      count: width * height,
      fields: fieldsOf(
        fields.map((field) => ({ ...field, type: DATATYPES[field.datatype] })),
        stride,
      ),
      bigEndian,
    };
  });
}

const LIVOX_FIELDS = ['x', 'y', 'z', 'reflectivity', 'offset_time'] as const;

function livox(reader: ReaderOf): Decoder {
  const read = reader<{ points: Record<(typeof LIVOX_FIELDS)[number], number>[] }>(
    'Header header; uint64 timebase; uint32 point_num; uint8 lidar_id; uint8[3] rsvd; LivoxPoint[] points',
  );
  return clouds(reader, (bytes) => {
    const { points } = read(bytes);
    const values = new Float64Array(points.length * LIVOX_FIELDS.length);
    LIVOX_FIELDS.forEach((name, k) => points.forEach((point, i) => (values[k * points.length + i] = point[name])));
    return {
      bytes: new Uint8Array(values.buffer),
      count: points.length,
      fields: LIVOX_FIELDS.map((name, k) => ({ name, type: 'F8', offset: 8 * k * points.length, stride: 8 })),
    };
  });
}

interface Posed extends Stamped {
  child?: string;
  position: Vector;
  orientation: Quaternion;
}

const posed = (message: Posed): ReturnType<typeof transformsOf> =>
  transformsOf(headerOf(message), message.child, message.position, message.orientation);

function tf(reader: ReaderOf): Decoder {
  const read = reader<{ transforms: Posed[] }>('Transform[] transforms');
  return { role: 'tf', transforms: (bytes) => read(bytes).transforms.flatMap(posed) };
}

function odometry(reader: ReaderOf): Decoder {
  const read = reader<Posed>(PARTS.Transform);
  return { role: 'odometry', transforms: (bytes) => posed(read(bytes)) };
}

function pose(reader: ReaderOf): Decoder {
  const read = reader<Posed>('Header header; Vector3 position; Quaternion orientation');
  return { role: 'pose', transforms: (bytes) => posed(read(bytes)) };
}

function imu(reader: ReaderOf): Decoder {
  const read = reader<Stamped & { orientation: Quaternion; variance: number }>(
    'Header header; Quaternion orientation; float64 variance',
  );
  return {
    role: 'attitude',
    transforms(bytes) {
      const message = read(bytes);
      // A covariance that starts with -1 marks a unit that gives no orientation.
      return message.variance < 0 ? [] : posed({ ...message, position: ORIGIN });
    },
  };
}

function navSatFix(reader: ReaderOf): Decoder {
  const read = reader<Stamped & Record<'status' | 'latitude' | 'longitude' | 'altitude', number>>(
    'Header header; int8 status; uint16 service; float64 latitude; float64 longitude; float64 altitude',
  );
  return {
    role: 'fix',
    fixes(bytes) {
      const { status, latitude, longitude, altitude, ...message } = read(bytes);
      // -1 is "no fix". Some drivers write zeros instead, and NaN for an altitude that they do not know.
      const isFix = status !== -1 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 && (latitude || longitude);
      const place = { latitude, longitude, altitude: Number.isFinite(altitude) ? altitude : 0 };
      return isFix ? [{ ...headerOf(message), place }] : [];
    },
  };
}

function images(reader: ReaderOf, picture: Read<RawImage | Uint8Array>): Decoder {
  const read = reader<Stamped>('Header header');
  return { role: 'image', headerBytes: 512, header: (bytes) => headerOf(read(bytes)), picture };
}

function image(reader: ReaderOf): Decoder {
  const fields =
    'Header header; uint32 height; uint32 width; string encoding; bool big_endian; uint32 step; uint8[] data';
  const read = reader<RawImage & { big_endian: boolean }>(fields);
  return images(reader, (bytes) => {
    const message = read(bytes);
    return { ...message, bigEndian: message.big_endian };
  });
}

function compressedImage(reader: ReaderOf): Decoder {
  const read = reader<{ data: Uint8Array }>('Header header; string format; uint8[] data');
  return images(reader, (bytes) => read(bytes).data);
}

function cameraInfo(reader: ReaderOf): Decoder {
  const read = reader<Stamped & Omit<Calibration, keyof Header>>(
    'Header header; uint32 height; uint32 width; string model; float64[] D; float64[9] K; float64[9] R; float64[12] P; uint32[2] binning; Region roi',
  );
  return {
    role: 'calibration',
    calibration(bytes) {
      const { width, height, model, D, K, P, roi, ...message } = read(bytes);
      return { ...headerOf(message), width, height, model, D: [...D], K: [...K], P: [...P], roi: { ...roi } };
    },
  };
}

const TYPES = new Map([
  ['sensor_msgs/PointCloud2', pointCloud2],
  ['livox/CustomMsg', livox],
  ['tf2_msgs/TFMessage', tf],
  ['tf/tfMessage', tf],
  ['nav_msgs/Odometry', odometry],
  ['geometry_msgs/PoseStamped', pose],
  ['geometry_msgs/PoseWithCovarianceStamped', pose],
  ['sensor_msgs/Imu', imu],
  ['sensor_msgs/NavSatFix', navSatFix],
  ['sensor_msgs/Image', image],
  ['sensor_msgs/CompressedImage', compressedImage],
  ['sensor_msgs/CameraInfo', cameraInfo],
]);

export function rosDecoder(type: string, ros2: boolean): Decoder | undefined {
  // Livox's drivers define one message under several packages' names.
  const make = TYPES.get(type.replace('/msg/', '/').replace(/^livox\w*/, 'livox'));
  return make?.((fields) => readerOf(fields, ros2));
}

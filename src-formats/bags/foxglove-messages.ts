/** Foxglove's own schemas in Protobuf, by fixed definitions: the library compiles what it is given. */
import protobuf from 'protobufjs/light';
import type { Scalar } from '../clouds/fields';
import {
  fieldsOf,
  frameName,
  ORIGIN,
  transformsOf,
  type Decoder,
  type Header,
  type Quaternion,
  type Transform,
  type Vector,
} from './messages';

/** Fields are numbered from 1, in this order. */
const DEFINITIONS = {
  Timestamp: 'int64 seconds; int32 nanos',
  Vector3: 'double x; double y; double z',
  Quaternion: 'double x; double y; double z; double w',
  Pose: 'Vector3 position; Quaternion orientation',
  PackedElementField: 'string name; fixed32 offset; int32 type',
  PointCloud: 'Timestamp timestamp; string frame; Pose pose; fixed32 stride; PackedElementField[] fields; bytes data',
  PoseInFrame: 'Timestamp timestamp; string frame; Pose pose',
  FrameTransform: 'Timestamp timestamp; string frame; string child; Vector3 position; Quaternion orientation',
  FrameTransforms: 'FrameTransform[] transforms',
};

const root = new protobuf.Root();
for (const [name, fields] of Object.entries(DEFINITIONS)) {
  const type = new protobuf.Type(name);
  fields.split('; ').forEach((field, i) => {
    const [kind, key] = field.split(' ');
    type.add(new protobuf.Field(key, i + 1, kind.replace('[]', ''), kind.endsWith('[]') ? 'repeated' : undefined));
  });
  root.add(type);
}

/** Protobuf leaves out a message that was never set. */
interface Stamped {
  timestamp: { seconds: unknown; nanos: number } | null;
  frame: string;
}

interface Placed {
  position: Vector | null;
  orientation: Quaternion | null;
}

interface Messages {
  PointCloud: Messages['PoseInFrame'] & {
    stride: number;
    fields: { name: string; offset: number; type: number }[];
    data: Uint8Array;
  };
  PoseInFrame: Stamped & { pose: Placed | null };
  FrameTransform: Stamped & Placed & { child: string };
  FrameTransforms: { transforms: Messages['FrameTransform'][] };
}

function read<K extends keyof Messages>(name: K, bytes: Buffer): Messages[K] {
  return root.lookupType(name).decode(bytes) as unknown as Messages[K];
}

function headerOf({ timestamp, frame }: Stamped): Header {
  return { stamp: timestamp ? Number(timestamp.seconds) + timestamp.nanos / 1e9 : 0, frame: frameName(frame) };
}

function placed(message: Stamped, place: Placed | null, child?: string): Transform[] {
  return transformsOf(headerOf(message), child, place?.position ?? ORIGIN, place?.orientation ?? { ...ORIGIN, w: 1 });
}

const linked = (message: Messages['FrameTransform']): Transform[] => placed(message, message, message.child);

/** By a field's NumericType. */
const NUMERIC_TYPES: (Scalar | undefined)[] = [undefined, 'U1', 'I1', 'U2', 'I2', 'U4', 'I4', 'F4', 'F8'];

export const FOXGLOVE_DECODERS = new Map<string, Decoder>(
  Object.entries<Decoder>({
    'foxglove.PointCloud': {
      role: 'cloud',
      header(bytes) {
        const message = read('PointCloud', bytes);
        return { ...headerOf(message), origin: placed(message, message.pose)[0]?.pose };
      },
      points(bytes) {
        const { stride, fields, data } = read('PointCloud', bytes);
        const typed = fields.map(({ name, offset, type }) => ({ name, offset, type: NUMERIC_TYPES[type] }));
        return {
          bytes: Buffer.from(data),
          count: data.length && data.length / stride,
          fields: fieldsOf(typed, stride),
        };
      },
    },
    'foxglove.PoseInFrame': {
      role: 'pose',
      transforms(bytes) {
        const message = read('PoseInFrame', bytes);
        return placed(message, message.pose);
      },
    },
    'foxglove.FrameTransform': { role: 'tf', transforms: (bytes) => linked(read('FrameTransform', bytes)) },
    'foxglove.FrameTransforms': {
      role: 'tf',
      transforms: (bytes) => read('FrameTransforms', bytes).transforms.flatMap(linked),
    },
  }),
);

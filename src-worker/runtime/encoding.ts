import { deserialize, serialize } from 'node:v8';

/*
 * A result as bytes: the length of its outline, the outline, and its typed arrays, each aligned. The arrays are thus
 * written from where they lie and used where they are read to. Node's serialiser alone would copy them both ways.
 */

const TYPES = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array];
const ALIGNMENT = 8;

/** Keys from a result to its typed arrays, at most. Those that lie deeper stay in the outline. */
const DEPTH = 3;

type Branch = Record<string, unknown>;

/** A result without its typed arrays, and where each of them belongs. */
interface Outline {
  root: Branch;
  arrays: { path: string[]; type: number; length: number }[];
}

const paddingOf = (length: number): number => -length & (ALIGNMENT - 1);

const isBranch = (value: unknown): value is Branch => Array.isArray(value) || value?.constructor === Object;

/** The parts of the encoding, in order. */
export function encode(result: unknown): Uint8Array[] {
  const arrays: Outline['arrays'] = [];
  const contents: Uint8Array[] = [];
  const withoutArrays = (branch: Branch, path: string[]): Branch => {
    let rest = branch;
    for (const [key, value] of Object.entries(branch)) {
      let left = value;
      const type = ArrayBuffer.isView(value) ? TYPES.findIndex((Type) => value.constructor === Type) : -1;
      if (type >= 0) {
        const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
        arrays.push({ path: [...path, key], type, length });
        contents.push(new Uint8Array(buffer, byteOffset, byteLength));
        left = null;
      } else if (path.length < DEPTH && isBranch(value)) left = withoutArrays(value, [...path, key]);
      if (Object.is(left, value)) continue;
      if (rest === branch) rest = Object.assign(Array.isArray(branch) ? [] : {}, branch);
      rest[key] = left;
    }
    return rest;
  };
  const outline = serialize({ root: withoutArrays({ result }, []), arrays } satisfies Outline);
  const length = Buffer.alloc(ALIGNMENT);
  length.writeUint32LE(outline.length);
  return [length, outline, ...contents].flatMap((part) => [part, new Uint8Array(paddingOf(part.length))]);
}

/** The result's typed arrays are views of `bytes`, which must begin at a multiple of eight in their buffer. */
export function decode(bytes: Buffer): unknown {
  let at = ALIGNMENT + bytes.readUint32LE();
  const { root, arrays }: Outline = deserialize(bytes.subarray(ALIGNMENT, at));
  for (const { path, type, length } of arrays) {
    at += paddingOf(at);
    const array = new TYPES[type](bytes.buffer as ArrayBuffer, bytes.byteOffset + at, length);
    const holder = path.slice(0, -1).reduce((branch, key) => branch[key] as Branch, root);
    holder[path[path.length - 1]] = array;
    at += array.byteLength;
  }
  return root.result;
}

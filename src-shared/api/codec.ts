const ARRAYS = { Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };

export const JSON_TYPE = 'application/json';

/** A little-endian uint32 length, that much JSON, then the typed arrays that the JSON refers to. */
export const BINARY_TYPE = 'application/vnd.gridtruth.arrays';

/** Stands for a typed array in the JSON; `offset` counts bytes from the first array. */
interface ArrayReference {
  $array: keyof typeof ARRAYS;
  offset: number;
  length: number;
}

export interface Encoded {
  type: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Arrays start at multiples of 8 bytes, so that decoding needs no copy. */
const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

/** Plain JSON, unless the value holds typed arrays. */
export function encode(value: unknown): Encoded {
  const arrays: { offset: number; bytes: Uint8Array }[] = [];
  let size = 0;
  const text = JSON.stringify(value ?? null, (_key, item: unknown) => {
    if (!ArrayBuffer.isView(item)) return item;
    const $array = item.constructor.name as keyof typeof ARRAYS;
    const offset = size;
    arrays.push({ offset, bytes: new Uint8Array(item.buffer, item.byteOffset, item.byteLength) });
    size = aligned(size + item.byteLength);
    return { $array, offset, length: item.byteLength / ARRAYS[$array].BYTES_PER_ELEMENT } satisfies ArrayReference;
  });
  const json = new TextEncoder().encode(text) as Uint8Array<ArrayBuffer>;
  if (arrays.length === 0) return { type: JSON_TYPE, bytes: json };

  const start = aligned(4 + json.length);
  const bytes = new Uint8Array(start + size);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  for (const array of arrays) bytes.set(array.bytes, start + array.offset);
  return { type: BINARY_TYPE, bytes };
}

/** The typed arrays of the result are views of `buffer`. */
export function decode(type: string | null | undefined, buffer: ArrayBuffer): unknown {
  if (type !== BINARY_TYPE) return buffer.byteLength ? JSON.parse(new TextDecoder().decode(buffer)) : null;
  const length = new DataView(buffer).getUint32(0, true);
  const start = aligned(4 + length);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_key, item) =>
    isArrayReference(item) ? new ARRAYS[item.$array](buffer, start + item.offset, item.length) : item,
  );
}

function isArrayReference(item: unknown): item is ArrayReference {
  return typeof item === 'object' && item !== null && '$array' in item && Object.hasOwn(ARRAYS, String(item.$array));
}

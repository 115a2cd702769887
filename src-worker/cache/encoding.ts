import { Deserializer, Serializer } from 'node:v8';

/*
 * A value as V8 serialises it, but with its typed arrays after the rest, each aligned. They are thus written from where
 * they lie and read where they land, without a copy.
 */

const TYPES = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array];
const ALIGNMENT = 8;

const paddingOf = (length: number): number => -length & (ALIGNMENT - 1);

class Encoder extends Serializer {
  declare _setTreatArrayBufferViewsAsHostObjects: (flag: boolean) => void;
  readonly arrays: Uint8Array[] = [];

  _writeHostObject(array: InstanceType<(typeof TYPES)[number]>): void {
    this.writeUint32(TYPES.findIndex((Type) => array instanceof Type));
    this.writeUint32(array.length);
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

class Decoder extends Deserializer {
  constructor(
    private readonly bytes: Buffer,
    private next: number,
  ) {
    super(bytes.subarray(ALIGNMENT));
  }

  _readHostObject(): ArrayBufferView {
    const Type = TYPES[this.readUint32()];
    const array = new Type(
      this.bytes.buffer as ArrayBuffer,
      this.bytes.byteOffset + this.next + paddingOf(this.next),
      this.readUint32(),
    );
    this.next += paddingOf(this.next) + array.byteLength;
    return array;
  }
}

/** The parts of the encoding, in order. */
export function encode(value: object): Uint8Array[] {
  const encoder = new Encoder();
  encoder._setTreatArrayBufferViewsAsHostObjects(true);
  encoder.writeHeader();
  encoder.writeValue(value);
  const structure = encoder.releaseBuffer();
  const length = Buffer.alloc(ALIGNMENT);
  length.writeUint32LE(structure.length);
  return [length, structure, ...encoder.arrays].flatMap((part) => [part, new Uint8Array(paddingOf(part.length))]);
}

/** The value's typed arrays are views of `bytes`. */
export function decode(bytes: Buffer): object {
  const aligned = bytes.byteOffset % ALIGNMENT === 0 ? bytes : Buffer.from(new Uint8Array(bytes).buffer);
  const decoder = new Decoder(aligned, ALIGNMENT + aligned.readUint32LE());
  decoder.readHeader();
  return decoder.readValue();
}

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BINARY_TYPE, decode, encode, JSON_TYPE } from '../../src-shared/api/codec';
import { packTrack, unpackTrack } from '../../src-shared/api/packed-track';
import { trackOf } from '../support/labels';

const sent = (value: unknown) => {
  const { type, bytes } = encode(value);
  return decode(type, bytes.buffer);
};

it('sends a value without typed arrays as plain JSON', () => {
  const { type, bytes } = encode({ name: 'Straße' });
  expect([type, new TextDecoder().decode(bytes)]).toEqual([JSON_TYPE, '{"name":"Straße"}']);
});

it('keeps typed arrays of any type and length, wherever they are nested', () => {
  const array = fc.oneof(fc.uint8Array(), fc.int16Array(), fc.int32Array(), fc.float32Array(), fc.float64Array());
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.array(array), (text, arrays) => {
      expect(sent({ text, deep: [{ arrays }] })).toEqual({ text, deep: [{ arrays }] });
    }),
  );
});

it('sends only the part of a buffer that an array views', () => {
  const view = new Float32Array([1, 2, 3, 4]).subarray(1, 3);
  expect(encode(view).type).toBe(BINARY_TYPE);
  expect(sent(view)).toEqual(new Float32Array([2, 3]));
});

it('packs tracks exactly: UTM, epoch times, absent and false flags, and whatever else a box carries', () => {
  const hull = { hull: [[1, 2]] };
  const track = trackOf('a', [
    { time: 1700000000.123456, x: 5_400_000.123456789 },
    { time: 1700000001, score: 0, points: 0, ignore: false, keyframe: true, ...hull },
  ]);
  expect(unpackTrack(sent(packTrack(track)) as never)).toStrictEqual(track);
});

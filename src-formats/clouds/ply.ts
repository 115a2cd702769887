import { InputError } from '../../src-shared/errors';
import { sum } from '../../src-shared/statistics';
import { parseTextCloud, splitHeader } from './ascii';
import { checkCount, sizeOf, unpackPoints, type Scalar } from './fields';
import type { CloudContext, RawPoints } from './points';

// prettier-ignore
const TYPES = new Map<string, Scalar>(Object.entries({
  char: 'I1', uchar: 'U1', short: 'I2', ushort: 'U2', int: 'I4', uint: 'U4', float: 'F4', double: 'F8',
  int8: 'I1', uint8: 'U1', int16: 'I2', uint16: 'U2', int32: 'I4', uint32: 'U4', float32: 'F4', float64: 'F8',
  int64: 'I8', uint64: 'U8',
} as const));

interface Element {
  name: string;
  count: number;
  properties: { name: string; type: Scalar }[];
}

/** The vertices and the elements before them. What follows, such as faces, is never read. */
function elementsOf(lines: string[][], path: string): Element[] {
  const elements: Element[] = [];
  for (const [keyword, first = '', second = ''] of lines) {
    const current = elements.at(-1);
    if (keyword === 'element') {
      if (current?.name === 'vertex') break;
      checkCount(Number(second), path);
      elements.push({ name: first, count: Number(second), properties: [] });
    } else if (keyword === 'property' && current) {
      const type = TYPES.get(first);
      if (type) current.properties.push({ name: second, type });
      else if (current.count > 0)
        throw new InputError(`${path}: cannot read a property of type "${first}" in ${current.name}`);
    }
  }
  if (elements.at(-1)?.name !== 'vertex') throw new InputError(`${path}: has no vertex element`);
  return elements;
}

const widthOf = (properties: Element['properties']): number => sum(properties.map(({ type }) => sizeOf(type)));

export function parsePly(file: Buffer, context: CloudContext): RawPoints {
  const { path } = context;
  const header = splitHeader(file, /^[ \t]*end_header[ \t]*/im, path);
  if (!header) throw new InputError(`${path}: is truncated or not a PLY file: it has no end_header line`);
  const lines = header.lines.map((words) => words.map((word) => word.toLowerCase()));
  const before = elementsOf(lines, path);
  const [{ count, properties }] = before.splice(-1);
  const format = lines.find(([keyword]) => keyword === 'format')?.[1];
  if (format === 'ascii') {
    const skipped = sum(before.map((element) => element.count));
    const lineEnd = header.body.includes('\n') ? '\n' : '\r';
    let start = 0;
    for (let i = 0; i < skipped && start < header.body.length; i++)
      start = header.body.indexOf(lineEnd, start) + 1 || header.body.length;
    const columns = properties.map(({ name }) => name);
    const firstLine = lines.length + skipped + 1;
    return parseTextCloud({ body: header.body.subarray(start), count, columns, firstLine, more: true }, context);
  }
  if (format !== 'binary_little_endian' && format !== 'binary_big_endian')
    throw new InputError(`${path}: the PLY format is "${format?.slice(0, 40) ?? ''}", not ascii or binary`);
  const start = sum(before.map((element) => element.count * widthOf(element.properties)));
  const stride = widthOf(properties);
  const fields = properties.map((property, i) => ({ ...property, offset: widthOf(properties.slice(0, i)), stride }));
  return unpackPoints(
    { bytes: header.body.subarray(start), count, fields, bigEndian: format === 'binary_big_endian' },
    context,
  );
}

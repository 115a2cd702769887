/** NumPy's format, versions 1 to 3: a header that is a Python dict, then the array's bytes. */
import { InputError } from '../../src-shared/errors';
import { sum } from '../../src-shared/statistics';
import { SCALARS, unpackPoints, unpackTable, type Field, type Scalar } from './fields';
import type { CloudContext, RawPoints } from './points';

export const NPY_MAGIC = '\x93NUMPY';

/** An array with more columns than this has a point in each. */
const MOST_COLUMNS = 16;

const scalarOf = (descr: string): Scalar | undefined => SCALARS.find((type) => type === descr.slice(1).toUpperCase());

const productOf = (shape: string): number => (shape.match(/\d+/g) ?? []).reduce((all, size) => all * Number(size), 1);

/** Of an array of records, whose `descr` lists a name, a type and perhaps a shape for each. */
function fieldsOf(header: string): Field[] {
  const listed = [...header.matchAll(/\('([^']*)', *'(.[a-zA-Z](\d+))'(?:, *\(([^)]*)\))?\)/g)].map(
    ([, name, descr, size, shape = '']) => ({ name, type: scalarOf(descr), bytes: Number(size) * productOf(shape) }),
  );
  const bytesOf = (some: typeof listed): number => sum(some.map(({ bytes }) => bytes));
  return listed.flatMap(({ name, type }, i) =>
    type ? [{ name, type, offset: bytesOf(listed.slice(0, i)), stride: bytesOf(listed) }] : [],
  );
}

export function parseNpy(file: Buffer, context: CloudContext): RawPoints {
  const { path } = context;
  if (file.length < 12 || file.toString('latin1', 0, 6) !== NPY_MAGIC)
    throw new InputError(`${path}: is truncated or not a NumPy array`);
  const end = file[6] === 1 ? 10 + file.readUInt16LE(8) : 12 + file.readUInt32LE(8);
  const header = file.toString('latin1', 10, Math.min(end, 2 ** 16)).replaceAll('"', "'");
  const [, shape] = /'shape': *\(([^)]*)\)/.exec(header) ?? [];
  if (shape === undefined || end > file.length) throw new InputError(`${path}: its NumPy header is damaged`);
  const [bytes, bigEndian] = [file.subarray(end), header.includes("'>")];
  if (/'\|?O\d*'/.test(header))
    throw new InputError(`${path}: holds pickled Python objects; save the points as an array of numbers`);
  const [, descr] = /'descr': *'([^']*)'/.exec(header) ?? [];
  if (descr === undefined)
    return unpackPoints({ bytes, bigEndian, count: productOf(shape), fields: fieldsOf(header) }, context);

  const type = scalarOf(descr);
  if (!type) throw new InputError(`${path}: its numbers are of type ${descr}; save them as float32 or float64`);
  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  const transposed = sizes[sizes.length - 1] > MOST_COLUMNS;
  const width = sizes[transposed ? 0 : sizes.length - 1];
  if (sizes.length < 2 || width < 3 || width > MOST_COLUMNS)
    throw new InputError(
      `${path}: has the shape (${shape}), where a cloud has a row of x, y, z and more for each point`,
    );
  const byColumn = /'fortran_order': *True/.test(header) !== transposed;
  const table = { bytes, bigEndian, count: productOf(shape) / width, width, type, byColumn };
  return { ...unpackTable(table, context), columns: String(width) };
}

import { InputError } from '../../src-shared/errors';
import { guessColumns, guessType } from './bin-columns';
import { unpackTable } from './fields';
import type { CloudContext, RawPoints } from './points';

/** Bare little-endian floats, point after point. */
export function parseBin(file: Buffer, context: CloudContext): RawPoints {
  const { path, dtype = guessType(file), columns = guessColumns(file, dtype, path) } = context;
  const [type, size] = dtype === 'float64' ? (['F8', 8] as const) : (['F4', 4] as const);
  const width = typeof columns === 'number' ? columns : columns.length;
  const count = file.length / (size * width);
  if (!Number.isInteger(count))
    throw new InputError(
      `${path}: is truncated: ${file.length} bytes is not a whole number of ${size * width}-byte points`,
    );
  return { ...unpackTable({ bytes: file, count, width, type }, context), columns: `${width} ${dtype}` };
}

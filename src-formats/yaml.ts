import { parseDocument } from 'yaml';
import * as z from 'zod';
import { InputError } from '../src-shared/errors';
import { LIMITS } from './limits';
import { checkNesting, lineAt } from './text';

/** Plain data. A tag, such as PyYAML's for a Python object, is passed over: only what it wraps is read. */
export function parseYaml(text: string, path: string): unknown {
  checkNesting(text, path);
  const deep = new RegExp(`^(?: |[-?] ){${4 * LIMITS.nesting}}`, 'm').exec(text);
  if (deep) throw new InputError(`${path}, line ${lineAt(text, deep.index)}: nested more than ${LIMITS.nesting} deep`);
  const document = parseDocument(text, { prettyErrors: false, uniqueKeys: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) throw new InputError(`${path}, line ${lineAt(text, error.pos[0])}: is not valid YAML (${error.message})`);
  try {
    // Aliases share their value and are never expanded, and numpy's refer to one type thousands of times.
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    throw new InputError(`${path}: is not valid YAML: an alias has no anchor`, { cause });
  }
}

/** A pickled numpy type: its code, such as f8, and its byte order. */
const dtype = z.object({
  args: z.tuple([z.enum(['f4', 'f8', 'i4', 'i8'])], z.unknown()),
  state: z.tuple([z.unknown(), z.string()], z.unknown()),
});
const bytes = z.instanceof(Uint8Array);

function unpickle({ args: [code], state: [, order] }: z.output<typeof dtype>, data: Uint8Array): number[] {
  const [view, size, little] = [
    new DataView(data.buffer, data.byteOffset, data.length),
    Number(code[1]),
    order !== '>',
  ];
  const read = {
    f4: (at: number) => view.getFloat32(at, little),
    f8: (at: number) => view.getFloat64(at, little),
    i4: (at: number) => view.getInt32(at, little),
    i8: (at: number) => Number(view.getBigInt64(at, little)),
  }[code];
  return Array.from({ length: Math.floor(data.length / size) }, (_, i) => read(i * size));
}

const numpyScalar = z.tuple([dtype, bytes]).transform(([type, data]) => unpickle(type, data)[0]);

/** Its state is a version, the shape, the type, whether it is stored column by column, and the bytes. */
const numpyArray = z
  .object({ state: z.tuple([z.unknown(), z.array(z.number()), dtype, z.boolean(), bytes]) })
  .transform(({ state }) => {
    const [, [rows, columns = 1], type, byColumn, data] = state;
    const values = unpickle(type, data);
    return byColumn ? values.map((_, i) => values[(i % columns) * rows + Math.floor(i / columns)]) : values;
  });

/** A number, as written plainly or by numpy. */
export const yamlNumber = z.union([z.number(), numpyScalar], 'expected a number').pipe(z.number());

/** A list, a matrix row by row, or a numpy array. */
export const yamlNumbers = z
  .union(
    [
      z.array(yamlNumber),
      z
        .array(z.array(yamlNumber).max(4))
        .max(4)
        .transform((rows) => rows.flat()),
      numpyArray,
    ],
    'expected numbers',
  )
  .pipe(z.array(z.number()));

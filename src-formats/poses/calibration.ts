import { InputError } from '../../src-shared/errors';
import { parseRows } from '../rows';
import { readText } from '../text';

/** The numbers of the first of these entries that the file has. */
export type Calibration = (...keys: string[]) => number[];

/** KITTI's calibration files: a key a line, with or without a colon, then numbers. */
export async function readCalibration(path: string): Promise<Calibration> {
  const lines = (await readText(path)).split('\n');
  const keys = lines.map((line) => /^\s*"?(\w+)/.exec(line)?.[1].toLowerCase());
  return (...wanted) => {
    const at = wanted.map((key) => keys.indexOf(key.toLowerCase())).find((index) => index >= 0);
    if (at === undefined) throw new InputError(`${path}: has no entry ${wanted[0]}`);
    // The blank lines keep its line's number for a message.
    const [row] = parseRows('\n'.repeat(at) + lines[at].replace(/^\s*"?\w+:?"?[\s;,]*/, ''), path);
    return row?.numbers() ?? [];
  };
}

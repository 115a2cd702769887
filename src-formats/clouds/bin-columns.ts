/** A `.bin` does not say how its numbers are laid out, but their values show it. */
import type { CloudOptions } from '../../src-shared/model/recording';
import { sum } from '../../src-shared/statistics';

type FloatType = NonNullable<CloudOptions['dtype']>;

const USUAL_COLUMNS = 4;
const WIDTHS = Array.from({ length: 14 }, (_, i) => 3 + i);
/** Values that are looked at: a few runs, spread over the file. Fewer than `least` show nothing. */
const SAMPLE = { runs: 64, length: 240, least: 100 };

function sampleOf(count: number): number[] {
  const step = Math.max(SAMPLE.length, Math.floor(count / SAMPLE.runs)) & ~1;
  const indices: number[] = [];
  for (let start = 0; start < count; start += step)
    for (let i = start; i < Math.min(count, start + SAMPLE.length); i++) indices.push(i);
  return indices;
}

/** The first half of a float64 is the end of its mantissa, which read as a float32 is zero, two or of any size. */
export function guessType(file: Buffer): FloatType {
  let [firstHalves, secondHalves] = [0, 0];
  for (const i of sampleOf(file.length >> 2)) {
    const size = Math.abs(file.readFloatLE(4 * i));
    if (i % 2) secondHalves += Number(size > 0.25 && size < 1024);
    else firstHalves += Number(size > 1e-6 && size < 1e8 && size !== 2);
  }
  return 2 * secondHalves >= SAMPLE.least && 3 * firstHalves < secondHalves ? 'float64' : 'float32';
}

/** Values are sorted into kinds: by sign, by size in steps of four, and by being whole. */
const SIZES = 16;
const KINDS = 4 * SIZES;

function kindOf(value: number): number {
  const size = Math.min(SIZES - 1, Math.max(0, Math.floor(Math.log2(Math.abs(value)) / 2) + 3)) || 0;
  return 4 * size + 2 * Number(value < 0) + Number(Number.isInteger(value));
}

type Sample = { index: number; kind: number }[];

/** How often each kind of value stands in each column. */
function histograms(sample: Sample, width: number): number[][] {
  const counts = Array.from({ length: width }, () => Array<number>(KINDS).fill(0));
  for (const { index, kind } of sample) counts[index % width][kind]++;
  return counts;
}

/** Of a value's kind, given its column, in nats; with Miller and Madow's correction for a small sample. */
function entropyOf(columns: number[][]): number {
  const surprise = (counts: number[], total: number): number =>
    sum(counts.map((count) => count && 0.5 - count * Math.log(count / total))) - 0.5;
  return sum(columns.map((counts) => surprise(counts, sum(counts)))) / sum(columns.map(sum));
}

/** Whether two columns hold much the same kinds of value, apart from the zeros of rays with no return. */
function areAlike(a: number[], b: number[]): boolean {
  const [ofA, ofB] = [a, b].map((counts) => {
    const rest = counts.map((count, kind) => (kind === kindOf(0) || kind === kindOf(NaN) ? 0 : count));
    const total = sum(rest) || 1;
    return rest.map((count) => count / total);
  });
  return sum(ofA.map((share, kind) => Math.min(share, ofB[kind]))) > 0.55;
}

/**
 * The width at which a value's column says most about its kind, whatever the order of the points. A multiple of the
 * true width does as well, or better where beams take turns, and is known by its repeated x and y.
 */
export function guessColumns(file: Buffer, type: FloatType, path: string): number {
  const count = Math.floor(file.length / (type === 'float64' ? 8 : 4));
  if (/\.pcd\.bin$/i.test(path) && count % 5 === 0) return 5;
  if (count < SAMPLE.least) return count % USUAL_COLUMNS && count % 5 === 0 ? 5 : USUAL_COLUMNS;
  const sample = sampleOf(count).map((index) => ({
    index,
    kind: kindOf(type === 'float64' ? file.readDoubleLE(8 * index) : file.readFloatLE(4 * index)),
  }));
  const fits = WIDTHS.map((width) => {
    const columns = histograms(sample, width);
    return { width, columns, entropy: entropyOf(columns) };
  });
  const least = Math.min(...fits.map(({ entropy }) => entropy));
  const [best] = fits.filter(({ entropy }) => entropy < least + 0.03);
  if (fits[WIDTHS.indexOf(USUAL_COLUMNS)].entropy < least + 0.05) return USUAL_COLUMNS;
  const repeats = (width: number): boolean =>
    best.width % width === 0 &&
    best.columns.every((column, i) => i % width > 1 || i < width || areAlike(column, best.columns[i % width]));
  return WIDTHS.find(repeats) ?? best.width;
}

/** The units that a table's header, or a row below it, may name. */
import { METRES } from '../src-shared/model/manifest';

export type Quantity = 'time' | 'length' | 'angle' | 'speed';

const spelt = (factors: Record<string, number>): Map<string, number> =>
  new Map(
    Object.entries(factors).flatMap(([names, factor]) => names.split(' ').map((name) => [name, factor] as const)),
  );

/** Seconds, metres, radians and metres per second in each. */
const UNITS: Record<Quantity, Map<string, number>> = {
  time: spelt({
    's sec secs second seconds': 1,
    'ms msec millis millisecond milliseconds': 1e-3,
    'us μs usec microsecond microseconds': 1e-6,
    'ns nsec nanosecond nanoseconds': 1e-9,
    'min minute minutes': 60,
    'h hour hours': 3600,
  }),
  length: spelt({
    'm meter meters metre metres': 1,
    dm: 0.1,
    'cm centimeter centimeters centimetre centimetres': METRES.cm,
    'mm millimeter millimeters millimetre millimetres': METRES.mm,
    km: 1e3,
    'ft foot feet': METRES.ft,
    'in inch inches': 0.0254,
    'yd yard yards': 0.9144,
  }),
  angle: spelt({ 'rad radian radians': 1, mrad: 1e-3, '° deg degree degrees': Math.PI / 180, gon: Math.PI / 200 }),
  speed: spelt({
    'm/s m/sec mps ms-1 ms^-1': 1,
    'cm/s': METRES.cm,
    'mm/s': METRES.mm,
    'km/h km/hr kmh kph kmph': 1 / 3.6,
    'mph mi/h': 0.44704,
    'ft/s fps': METRES.ft,
    'kn kt knot knots': 1852 / 3600,
  }),
};

/** What brackets also say about a column, without changing its meaning. */
const REMARK =
  /^(|-+|world|global|map|odom|utm|enu|wgs\d*|local|sensor|lidar|ego|frame|box|cent(er|re)|east|north|up|heading|ccw|utc|iso|unix|epoch|since|gps|time|float\d*|double|int\d*|\d+)$/;

const plain = (text: string): string => text.normalize('NFKC').toLowerCase().trim();

export function isUnit(text: string): boolean {
  return Object.values(UNITS).some((units) => units.has(plain(text).replace(/[()[\]\s]/g, '')));
}

/** A heading such as `yaw_deg`, `x/m` or `length in ft`. `x_min` and `points_in` name no unit. */
export function splitSuffix(heading: string): [name: string, unit: string] | undefined {
  const [, name, written = ''] = /^(.+?)(?: in |[_ /])((?:k?m|ft)[_/][sh]|[^_ /]+)$/i.exec(heading) ?? [];
  const unit = written.replace('_', '/');
  return isUnit(unit) && !/^(min|in|h)$/i.test(unit) ? [name, unit] : undefined;
}

/** The factor of the unit that a heading names, if it names one; or why that cannot be used. */
export function unitIn(heading: string, quantity: Quantity): number | undefined | { fault: string } {
  const units = UNITS[quantity];
  const bracketed = [...heading.normalize('NFKC').matchAll(/[([]([^)\]]*)/g)].map(([, text]) => text);
  const notes = [...bracketed, splitSuffix(heading.normalize('NFKC').replace(/\s*[([].*/, ''))?.[1] ?? ''].map(plain);
  const words = notes.flatMap((note) =>
    units.has(note.replaceAll(' ', '')) ? [note.replaceAll(' ', '')] : note.replace(/\bin (?=\w)/, '').split(/[\s,;]+/),
  );
  const factors = new Set(words.flatMap((word) => units.get(word) ?? []));
  const odd = words.find((word) => !units.has(word) && !REMARK.test(word));
  if (odd === undefined && factors.size < 2) return [...factors][0];
  const known = [...new Map([...units].reverse().map(([name, factor]) => [factor, name])).values()].reverse();
  const cause = odd === undefined ? 'has two units' : `is in "${odd}", which is no known unit of ${quantity}`;
  return { fault: `the column "${heading}" ${cause}. Use one of ${known.join(', ')}` };
}

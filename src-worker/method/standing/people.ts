import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import { sum, weightedQuantile } from '../../../src-shared/statistics';
import { CellTable } from '../../numeric/cell-table';
import { expectedPoints } from '../detection/viewpoint';
import { ramp, type Values } from '../scoring/features';
import { LEVEL, type Column, type Columns } from './columns';
import { bestViewOf, tracesOf, unclassedShare, type StandingDetection } from './detection';
import type { Gathering } from './gathering';
import { turnsOf } from './groups';

/** Metres from a person's middle: their own returns, and the things that stand about them. */
const BODY = 0.38;
const AROUND = 0.9;
/** Metres above the ground: where the top of a head may be, and the chest and head that show over a barrier. */
const [SHORTEST, TALLEST] = [1.3, 2.2];
const CHEST = 1.1;

type Found = StandingDetection & { slots: number };

/** People stand close to poles, walls and each other, so they are sought as peaks and not as separate groups. */
export function peopleOf(gathering: Gathering): Found[] {
  const { columns, free } = gathering;
  return peaksOf(columns).flatMap((peak) => {
    const core = columnsAbout(columns, peak, BODY, -1).filter(isOfPerson);
    return turnsOf(core, free).flatMap(({ slots }) => personAt(peak, slots, gathering) ?? []);
  });
}

const isOfPerson = ({ top }: Column): boolean => top > 0 && top < TALLEST;

function columnsAbout(columns: Columns, { x, y }: Point2, reach: number, slots: number): Column[] {
  return columns.within({ x, y, yaw: 0, length: 0, width: 0 }, reach, slots).map(({ column }) => column);
}

/** The places where things of a person's height have more returns at the chest than anywhere next to them. */
function peaksOf(columns: Columns): Point2[] {
  const squares = new CellTable();
  const peaks: { hits: number; x: number; y: number }[] = [];
  for (const column of columns.all) {
    if (column.top < SHORTEST || column.top > TALLEST) continue;
    const hits = columns.hits(column, CHEST, TALLEST);
    const peak = (peaks[squares.add(Math.floor(column.x / 0.3), Math.floor(column.y / 0.3))] ??= {
      hits: 0,
      x: 0,
      y: 0,
    });
    peak.hits += hits;
    peak.x += (hits / peak.hits) * (column.x - peak.x);
    peak.y += (hits / peak.hits) * (column.y - peak.y);
  }
  return peaks.filter(({ hits }, k) => {
    for (let n = 0; n < 9; n++) {
      const other = squares.find(squares.column[k] + (n % 3) - 1, squares.row[k] + Math.floor(n / 3) - 1);
      if (other >= 0 && (peaks[other].hits - hits || k - other) > 0) return false;
    }
    return hits > 2;
  });
}

/** The mean of weighted places, and their standard deviations along and across their main axis. */
function momentsOf(places: Point2[], weights: number[]): Point2 & { major: number; minor: number; yaw: number } {
  const total = sum(weights) || 1;
  const meanOf = (value: (place: Point2) => number): number =>
    places.reduce((all, place, i) => all + weights[i] * value(place), 0) / total;
  const [x, y] = [meanOf((at) => at.x), meanOf((at) => at.y)];
  const [xx, yy] = [meanOf((at) => (at.x - x) ** 2), meanOf((at) => (at.y - y) ** 2)];
  const xy = meanOf((at) => (at.x - x) * (at.y - y));
  const [major, minor] = [1, -1].map((sign) =>
    Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy))),
  );
  return { x, y, major, minor, yaw: Math.atan2(2 * xy, xx - yy) / 2 };
}

function personAt(peak: Point2, slots: number, gathering: Gathering): Found | undefined {
  const { columns } = gathering;
  const near = columnsAbout(columns, peak, AROUND + 0.1, slots);
  const hitsOf = (some: Column[], low: number, high: number): number[] =>
    some.map((column) => columns.hits(column, low, high));
  const bodyAbout = (place: Point2): Column[] => near.filter((at) => isOfPerson(at) && distance(at, place) < BODY);
  const rough = bodyAbout(peak);
  const centre = momentsOf(rough, hitsOf(rough, CHEST, TALLEST));
  const body = bodyAbout(centre);
  const chest = sum(hitsOf(body, CHEST, TALLEST));
  if (chest <= 2) return undefined;
  const returns = body.map((column) => column.returns);
  const tops = body.map(({ top }) => top);
  const height = weightedQuantile(tops, returns, 0.85) + LEVEL / 2;
  const about = surroundingFeatures(
    near,
    centre,
    height,
    (column, low, high) => columns.hits(column, low, high) / chest,
  );
  if (about.between === 1 && about.crowded === 1) return undefined;

  const trunk = momentsOf(body, hitsOf(body, 0.5 * height, 0.8 * height));
  const densityOf = (low: number, high: number): number =>
    sum(hitsOf(body, low, high)) / Math.max(1, Math.round(high / LEVEL) - Math.round(low / LEVEL));
  const [head, legs] = [densityOf(height - 0.2, height), densityOf(0.3, 0.45 * height)].map(
    (density) => density / (densityOf(0.5 * height, 0.8 * height) + 0.1),
  );
  const size = { ...CLASS_FACTS.pedestrian.usual, height };
  const view = bestViewOf(gathering, slots, centre);
  const resolved = Math.max(...view.sensors.map((sensor) => expectedPoints([sensor], centre, size.width, height)));
  const values: Values<'person'> = {
    ...about,
    short: ramp(height, 1.62, 1.38),
    tall: ramp(height, 1.95, 2.3),
    slim: ramp(trunk.major, 0.11, 0.05),
    bulky: ramp(trunk.major, 0.16, 0.22),
    flat: ramp(trunk.minor, 0.07, 0.02),
    headless: ramp(head, 0.55, 1.1),
    legless: ramp(legs, 0.5, 0),
    squat: ramp(legs, 1.1, 2),
    sparse: ramp(Math.log10(sum(returns)), 2.3, 1),
    distant: ramp(Math.log2(resolved), 6, 4.3),
    unclassed: 2 * unclassedShare(body),
  };
  return {
    // Shoulders are broader than a chest is deep.
    box: { x: centre.x, y: centre.y, yaw: trunk.yaw + Math.PI / 2, ...size },
    class: 'pedestrian',
    seen: size,
    ...view,
    ...tracesOf({ columns: body }, height),
    facing: 0,
    features: { kind: 'person', values },
    slots,
  };
}

/** What stands about and above a person. `shareOf` gives a column's returns as a share of those on the person's chest. */
function surroundingFeatures(
  near: Column[],
  centre: Point2,
  height: number,
  shareOf: (column: Column, low: number, high: number) => number,
): Values<'person'> {
  const [upper, lower] = [new Array<number>(8).fill(0), new Array<number>(8).fill(0)];
  let [above, head, beside] = [0, 0, 0];
  for (const column of near) {
    const range = distance(column, centre);
    const level = column.top < height + 0.4 ? shareOf(column, height - 0.3, height + 0.1) : 0;
    if (range < 0.7 * BODY) {
      above += shareOf(column, height + 0.25, height + 1.5);
      head += level;
    } else if (range < 1.3 * BODY) beside += level;
    if (range < 1.2 * BODY || range > AROUND) continue;
    const sector = Math.floor((Math.atan2(column.y - centre.y, column.x - centre.x) / Math.PI) * 4 + 8) % 8;
    upper[sector] += shareOf(column, CHEST + 0.1, height + 0.1);
    lower[sector] += shareOf(column, 0.4, CHEST + 0.1);
  }
  const sideOf = (k: number): number => upper[(k + 7) % 8] + upper[k] + upper[(k + 1) % 8];
  return {
    between: ramp(Math.max(...[0, 1, 2, 3].map((k) => Math.min(sideOf(k), sideOf(k + 4)))), 0, 0.25),
    crowded: ramp(upper.filter((share) => share > 0.04).length, 0, 5),
    skirted: ramp(lower.filter((share) => share > 0.1).length, 1, 6),
    attached: ramp(beside / (head + 0.02), 0.05, 0.4),
    topped: ramp(above, 0, 0.4),
  };
}

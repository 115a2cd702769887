import type { PlanarPose } from '../../../src-shared/geometry/planar';
import { FLOOR, scoreOf } from '../scoring/scorer';
import type { Column } from './columns';
import { isExplainedBy, type StandingDetection } from './detection';
import type { Gathering } from './gathering';
import { groupingsOf, turnsOf } from './groups';
import { peopleOf } from './people';
import { vehicleOf } from './vehicles';

type Found = StandingDetection & { slots: number };

/** From this score a road user says something of those about it. */
export const GUIDING = 0.9;

/** The vehicles and people that stood. `traffic` holds places and headings of the vehicles that drove. */
export function standingDetections(gathering: Gathering, traffic: PlanarPose[]): StandingDetection[] {
  const { wholes, fragments } = groupingsOf(gathering.columns.all);
  const vehiclesOf = (groupings: Column[][], lanes: PlanarPose[]): Found[] =>
    groupings
      .flatMap((columns) => turnsOf(columns, gathering.free))
      .flatMap((group) => {
        const vehicle = vehicleOf(group, gathering, lanes);
        return vehicle ? [{ ...vehicle, slots: group.slots }] : [];
      });
  const vehicles = vehiclesOf(wholes, traffic);
  const rows = vehicles.filter(({ features }) => scoreOf(features) > GUIDING).map(({ box }) => box);
  return [...bestOf([...vehicles, ...vehiclesOf(fragments, [...traffic, ...rows])]), ...bestOf(peopleOf(gathering))];
}

/** Of those that stand in one place at one time, the best. */
function bestOf(found: Found[]): Found[] {
  const scored = found.map((detection) => ({ detection, score: scoreOf(detection.features) }));
  const kept: Found[] = [];
  for (const { detection, score } of scored.sort((a, b) => b.score - a.score)) {
    const clashes = (other: Found): boolean =>
      (other.slots & detection.slots) !== 0 && isExplainedBy(detection, other.box);
    if (score >= FLOOR && !kept.some(clashes)) kept.push(detection);
  }
  return kept;
}

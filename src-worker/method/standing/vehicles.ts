import { distance, toLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import { cheapest, evenly } from '../../numeric/sampling';
import { isLarge } from '../detection/classes';
import { boxAround, fitRectangle, outlineOf } from '../detection/rectangle';
import { BAR, scoreOf } from '../scoring/scorer';
import { bestViewOf, tracesOf, type StandingDetection } from './detection';
import type { Gathering } from './gathering';
import { MIN_COLUMNS, type Group } from './groups';
import { bodyOf, flankHeading, heightOf, vehicleBoxOf } from './vehicle-box';
import { sizeFeatures, vehicleShapeOf } from './vehicle-shape';

/** Metres: what is longer is no vehicle's front or back, and so shows its heading. What is shorter shows no side. */
const FLANK = 2.8;
const MIN_SIDE = 1.3;
/** Metres along and across a lane within which a fragment takes the lane's heading. */
const LANE = { x: 15, y: 6 };

/** Whether something of this extent and height could be a vehicle, or a part of one. */
function mayBeVehicle({ length, width }: { length: number; width: number }, height: number): boolean {
  if (height < 0.9 || height > 4.5 || width > 4) return false;
  return height > 2.6 ? length > 2 : length < CLASS_FACTS.van.largest.length + (height > 1.9 ? 6 : 1);
}

/** The vehicle that a group would be, or be a part of. `traffic` holds places and headings of other vehicles. */
export function vehicleOf(group: Group, gathering: Gathering, traffic: PlanarPose[]): StandingDetection | undefined {
  const { slots } = group;
  const rectangle = fitRectangle(outlineOf(evenly(group.columns, 80)));
  if (!mayBeVehicle(rectangle, heightOf(group.columns))) return undefined;
  const headings = headingsOf(rectangle, traffic);
  if (headings.length === 0) return undefined;
  const view = bestViewOf(gathering, slots, rectangle);
  const sensor = cheapest(view.sensors, (place) => distance(place, rectangle));
  const trials = headings.map((yaw) => vehicleBoxOf(group, yaw, sensor, gathering.free));
  const trial = cheapest(trials, ({ open }) => Math.round(20 * open));
  if (scoreOf({ kind: 'vehicle', values: sizeFeatures(trial) }) < BAR) return undefined;

  const columns = bodyOf(trial, slots, gathering.columns);
  const extent = boxAround(outlineOf(columns), trial.box.yaw);
  if (columns.length < MIN_COLUMNS || !mayBeVehicle(extent, heightOf(columns))) return undefined;
  const yaw = extent.length > FLANK ? flankHeading(columns, extent.yaw) : extent.yaw;
  const vehicle = vehicleBoxOf({ columns, slots }, yaw, sensor, gathering.free);
  const { values, facing } = vehicleShapeOf(vehicle, slots, sensor, gathering);
  return {
    box: vehicle.box,
    // A bus is level from end to end, and a truck's cab is lower than its load.
    class: isLarge(vehicle.class) && values.blunt === 0 ? 'truck' : vehicle.class,
    seen: vehicle.seen,
    ...view,
    ...tracesOf({ columns }, vehicle.seen.height),
    facing,
    features: { kind: 'vehicle', values },
  };
}

function headingsOf(rectangle: PlanarPose & { length: number }, traffic: PlanarPose[]): number[] {
  if (rectangle.length >= FLANK) return [rectangle.yaw];
  const lanes = traffic.filter((pose) => distance(pose, rectangle) < LANE.x && offLane(pose, rectangle) < 1);
  if (lanes.length > 0) return [cheapest(lanes, (pose) => offLane(pose, rectangle)).yaw];
  return rectangle.length > MIN_SIDE ? [rectangle.yaw, rectangle.yaw + Math.PI / 2] : [];
}

function offLane(pose: PlanarPose, place: Point2): number {
  const { x, y } = toLocal(pose, place);
  return Math.hypot(x / LANE.x, y / LANE.y);
}

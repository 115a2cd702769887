import { AZIMUTHS, DISTANCE_STEP, DISTANCE_STEPS, RANGE_STEP } from '../../observation/polar-constants';
import { f64At, i32At, reserve, scratch, setF64, setI32, u16At, u8At } from './memory';
import { exactAzimuthOf, unpackRuns } from './polar';

/* Twin: FusedFrame.freeAt. */

/** A scan's entry: the float64 x, y, cos and sin of its sensor, then addresses. */
const ENTRY = 48;
const START = 8;
const REACH = 9;
const RUNS = 10;
/** Of the address of each azimuth's unpacked cells, or 0. */
const UNPACKED = 11;

let entries: usize = 0;
let scans = 0;
let masses: usize = 0;

export function startRays(room: i32, freeMasses: usize): void {
  entries = reserve(ENTRY * room);
  scans = 0;
  masses = freeMasses;
}

export function addRays(start: usize, reach: usize, runs: usize, x: f64, y: f64, cos: f64, sin: f64): void {
  const entry = entries + ENTRY * scans++;
  setF64(entry, 0, x);
  setF64(entry, 1, y);
  setF64(entry, 2, cos);
  setF64(entry, 3, sin);
  setI32(entry, START, <i32>start);
  setI32(entry, REACH, <i32>reach);
  setI32(entry, RUNS, <i32>runs);
  setI32(entry, UNPACKED, <i32>scratch(4 * AZIMUTHS));
}

/** The square of the distance to the nearest sensor. */
export function nearestSensor(x: f64, y: f64): f64 {
  let nearest = Infinity;
  for (let entry = entries; entry < entries + ENTRY * scans; entry += ENTRY) {
    const east = x - f64At(entry, 0);
    const north = y - f64At(entry, 1);
    nearest = min(nearest, east * east + north * north);
  }
  return nearest;
}

function unpack(entry: usize, azimuth: i32): usize {
  const cells = reserve(u16At(i32At(entry, REACH), azimuth));
  unpackRuns(i32At(entry, START), i32At(entry, RUNS), azimuth, cells);
  setI32(i32At(entry, UNPACKED), azimuth, <i32>cells);
  return cells;
}

export function freeAt(x: f64, y: f64): f64 {
  let free = 0;
  for (let entry = entries; entry < entries + ENTRY * scans; entry += ENTRY) {
    const east = x - f64At(entry, 0);
    const north = y - f64At(entry, 1);
    const cos = f64At(entry, 2);
    const sin = f64At(entry, 3);
    const range = sqrt(east * east + north * north);
    const azimuth = inline.always(exactAzimuthOf(cos * east + sin * north, cos * north - sin * east));
    const bin = <i32>(range / RANGE_STEP);
    if (bin >= u16At(i32At(entry, REACH), azimuth)) continue;
    const cells = <usize>i32At(i32At(entry, UNPACKED), azimuth);
    const byte = u8At(cells ? cells : unpack(entry, azimuth), bin);
    const mass = u8At(masses, 256 * min(DISTANCE_STEPS - 1, <i32>(range / DISTANCE_STEP)) + byte);
    free += mass - (free * mass) / 255;
  }
  return <f64>free / 255;
}

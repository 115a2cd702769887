import { FIXED, SETTLED } from '../fusion/cell-kinds';
import { BIRTHS, ETA, FRESH, KAPPA, MAP_PRIOR, MAX_PARTICLES, REPORTED_MASS } from './parameters';
import * as masses from './cell-masses.as';
import * as cells from '../../numeric/cell-table.as';
import { accumulate } from '../../numeric/counting-sort.as';
import {
  i32At,
  reserve,
  reserveResult,
  resultAt,
  scratch,
  setF32,
  setI32,
  startScratch,
  truncated,
} from '../../numeric/memory.as';
import { copy, drawFresh, move, PARTICLE_BYTES, positionOf, resample, velocityOf, weightOf } from './particles.as';
import { seed, uniform } from '../../numeric/random.as';

/*
 * A step calls moveParticles, placeParticles, updateCells and keepParticles. Between
 * steps, the particles and then the newborn lie from `base` on; all else of a step is scratch above them.
 */

let normals: usize = 0;
let cellSize = 0.0;
let maxSpeed = 0.0;
let steps = 1;
let base: usize = 0;
let newbornAt: usize = 0;
let end: usize = 0;

let kinds: usize = 0;
let occupiedMasses: usize = 0;
let occupiedCount = 0;
/** The particles in the order of their cells, and where each cell's begin. */
let sorted: usize = 0;
let start: usize = 0;
let entered: usize = 0;
let enteredCount = 0;

/** The next step's particles and newborn, each from the first to the end so far. */
let kept: usize = 0;
let keptEnd: usize = 0;
let born: usize = 0;
let bornEnd: usize = 0;

/** Cells in the results, which are columns, rows, masses, vx and vy. */
let reported = 0;

export function startParticles(table: usize, state: u32, side: f64, fastest: f64): void {
  normals = table;
  cellSize = side;
  maxSpeed = fastest;
  steps = 1;
  seed(state);
  masses.startMemory();
  base = newbornAt = end = reserve(0);
}

export function particlesAt(): usize {
  return base;
}

export function particleCount(): i32 {
  return <i32>(newbornAt - base) / PARTICLE_BYTES;
}

export function moveParticles(dt: f64, scale: f64): void {
  move(base, end, dt, scale, normals);
}

/** Its column and row. */
function placeOf(particle: usize, perMetre: f64): v128 {
  return truncated(f64x2.floor(f64x2.mul(positionOf(particle), f64x2.splat(perMetre))));
}

/** Takes the frame's occupied cells. Returns how many other cells are to be visited; results 0 and 1 are those. */
export function placeParticles(columns: usize, rows: usize, kindOf: usize, massOf: usize, count: i32): i32 {
  kinds = kindOf;
  occupiedMasses = massOf;
  occupiedCount = count;
  cells.startTable(count + particleCount());
  for (let cell = 0; cell < count; cell++) cells.add(i32At(columns, cell), i32At(rows, cell));
  const total = <i32>(end - base) / PARTICLE_BYTES;
  const cellOf = reserve(4 * total);
  const perMetre = 1 / cellSize;
  for (let i = 0, grown = particleCount(); i < total; i++) {
    const place = inline.always(placeOf(base + PARTICLE_BYTES * i, perMetre));
    const column = i32x4.extract_lane(place, 0);
    const row = i32x4.extract_lane(place, 1);
    const cell = i < grown ? inline.always(cells.add(column, row)) : inline.always(cells.find(column, row));
    setI32(cellOf, i, i < grown || cell < count ? cell : -1);
  }
  sortParticles(cellOf, total);
  return findEntered();
}

function sortParticles(cellOf: usize, total: i32): void {
  start = scratch(4 * (cells.size + 2));
  for (let i = 0; i < total; i++) {
    const cell = i32At(cellOf, i);
    if (cell >= 0) setI32(start, cell + 2, i32At(start, cell + 2) + PARTICLE_BYTES);
  }
  accumulate(start, cells.size);
  sorted = reserve(i32At(start, cells.size + 1));
  for (let i = 0, particle = base; i < total; i++, particle += PARTICLE_BYTES) {
    const cell = i32At(cellOf, i);
    if (cell < 0) continue;
    copy(particle, sorted + i32At(start, cell + 1), <f32>weightOf(particle));
    setI32(start, cell + 1, i32At(start, cell + 1) + PARTICLE_BYTES);
  }
}

function findEntered(): i32 {
  entered = reserve(4 * cells.size);
  enteredCount = 0;
  for (let array = 0; array < 5; array++) reserveResult(array, (array == 2 ? 5 : 4) * cells.size);
  for (let cell = occupiedCount; cell < cells.size; cell++) {
    let weight = 0.0;
    for (let at = i32At(start, cell); at < i32At(start, cell + 1); at += PARTICLE_BYTES)
      weight += weightOf(sorted + at);
    if (weight * MAX_PARTICLES < 1) continue;
    setI32(resultAt(0), enteredCount, cells.columnOf(cell));
    setI32(resultAt(1), enteredCount, cells.rowOf(cell));
    setI32(entered, enteredCount++, cell);
  }
  return enteredCount;
}

/** Returns how many cells the results hold. */
export function updateCells(free: usize, predicted: bool): i32 {
  const room = PARTICLE_BYTES * MAX_PARTICLES * (occupiedCount + enteredCount);
  kept = keptEnd = reserve(room);
  born = bornEnd = reserve(BIRTHS * room);
  reported = 0;
  for (let cell = 0; cell < occupiedCount; cell++) {
    const kind = <i32>load<u8>(kinds + cell);
    if (kind == FIXED) continue;
    masses.recall(cells.columnOf(cell), cells.rowOf(cell), kind == SETTLED ? 0 : MAP_PRIOR, steps);
    visit(cell, load<f64>(occupiedMasses + 8 * cell), 0, kind == SETTLED, predicted);
    masses.remember(cells.columnOf(cell), cells.rowOf(cell), steps);
  }
  for (let k = 0; k < enteredCount; k++) {
    if (isNaN(load<f64>(free + 8 * k))) continue;
    masses.setPassable(MAP_PRIOR);
    visit(i32At(entered, k), 0, load<f64>(free + 8 * k), false, predicted);
  }
  return reported;
}

function report(cell: i32, velocity: v128): void {
  if (cell >= occupiedCount && !(<f64>masses.dynamic > REPORTED_MASS)) return;
  setI32(resultAt(0), reported, cells.columnOf(cell));
  setI32(resultAt(1), reported, cells.rowOf(cell));
  masses.writeMasses(resultAt(2) + 5 * reported);
  setF32(resultAt(3), reported, <f32>f64x2.extract_lane(velocity, 0));
  setF32(resultAt(4), reported++, <f32>f64x2.extract_lane(velocity, 1));
}

function visit(cell: i32, occupied: f64, free: f64, isSettled: bool, predicted: bool): void {
  const first = sorted + i32At(start, cell);
  const last = sorted + i32At(start, cell + 1);
  const arrived = <i32>(last - first) / PARTICLE_BYTES;
  let weight = 0.0;
  let velocity = f64x2.splat(0);
  for (let particle = first; particle < last; particle += PARTICLE_BYTES) {
    weight += weightOf(particle);
    velocity = f64x2.add(velocity, f64x2.mul(f64x2.splat(weightOf(particle)), velocityOf(particle)));
  }
  velocity = f64x2.div(velocity, f64x2.splat(weight));
  inline.always(masses.predictMasses(weight, 1));
  if (predicted) report(cell, velocity);
  const crowding = sqrt(<f64>min(MAX_PARTICLES, arrived) / MAX_PARTICLES);
  const unclassified = inline.always(masses.updateMasses(ETA * occupied, ETA * free, crowding));
  if (!predicted) report(cell, velocity);

  const wanted = masses.greater((<f64>masses.dynamic + unclassified) * MAX_PARTICLES, KAPPA * arrived);
  const count = min(MAX_PARTICLES, <i32>wanted);
  if (count == 0 || (isSettled && weight == 0)) return;
  const share = <f64>masses.dynamic / count;
  const fresh = weight > 0 ? <i32>(FRESH * max(0, count - arrived) + inline.always(uniform())) : count;
  keptEnd = inline.always(resample(first, last, weight, count - fresh, <f32>share, keptEnd));
  const corner = f64x2.mul(f64x2(cells.columnOf(cell), cells.rowOf(cell)), f64x2.splat(cellSize));
  for (let k = 0; k < BIRTHS * fresh; k++, bornEnd += PARTICLE_BYTES)
    inline.always(drawFresh(bornEnd, corner, cellSize, maxSpeed, <f32>(share / BIRTHS)));
}

/** Ends the step, and frees its results. */
export function keepParticles(): void {
  newbornAt = base + (keptEnd - kept);
  end = newbornAt + (bornEnd - born);
  memory.copy(base, kept, keptEnd - kept);
  memory.copy(newbornAt, born, bornEnd - born);
  startScratch((end + 15) & ~15);
  steps++;
}

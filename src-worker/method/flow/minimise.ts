/*
 * Scene flow without a network: the loss of Wirges, equations 6.5 to 6.14, is minimised for each pair of grids.
 * Whole patches are moved first, which costs no smoothness and escapes the local minima; then single cells.
 */
import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Blobs } from '../fusion/blobs';
import { charbonnier, charbonnierWeight, FlowField, FlowImage } from './flow-field';

/** Metres: the search's step, and the blur while searching and while refining. */
const STEP = 0.25;
const COARSE_BLUR = 0.3;
const FINE_BLUR = 0.2;
/** Cells of a patch that stand for it in the search and in refining, and the minima that are kept of it. */
const SEARCH_CELLS = 24;
const REFINE_CELLS = 96;
const CANDIDATES = 4;
/** Weights of the other terms, against a data term of 1. Residuals are in metres. */
const SMOOTHNESS = 6;
const CYCLE = 0.3;
/** Loss of a metre of flow: of shifts that fit equally, as along a wall, it picks the least. */
const INERTIA = 0.02;
/** A cell that lands on nothing is charged as for a cycle that fails by this many metres, and none is charged more. */
const BROKEN_CYCLE = 1;
const SWEEPS = 6;

/** At most `most` of the cells, evenly spread. */
export function sampleOf(cells: Int32Array, most: number): Int32Array {
  if (cells.length <= most) return cells;
  return Int32Array.from({ length: most }, (_, k) => cells[Math.floor((k * cells.length) / most)]);
}

/** The mean loss of the cells if all of them had this flow; with the cycle term if the flow `back` is given. */
function patchLoss(field: FlowField, cells: Int32Array, { x, y }: Point2, blur: number, back?: FlowField): number {
  let loss = 0;
  for (let k = 0; k < cells.length; k++) {
    loss += field.dataLoss(cells[k], x, y, blur);
    if (!back) continue;
    const cycle = Math.min(BROKEN_CYCLE ** 2, field.cycleResidual(cells[k], x, y, back) ?? Infinity);
    loss += CYCLE * field.observed[cells[k]] * charbonnier(cycle);
  }
  return loss / cells.length + INERTIA * Math.sqrt(x * x + y * y);
}

/** Pattern search, down to a centimetre. */
function descend(start: Point2, lossOf: (shift: Point2) => number): Point2 {
  let [best, least] = [start, lossOf(start)];
  for (let step = STEP / 2; step > 0.007; step /= 2) {
    const { x, y } = best;
    for (let k = 0; k < 9; k++) {
      const shift = { x: x + step * ((k % 3) - 1), y: y + step * (((k / 3) | 0) - 1) };
      const loss = k === 4 ? Infinity : lossOf(shift);
      if (loss < least) [best, least] = [shift, loss];
    }
  }
  return best;
}

/** The patch's best shifts within `reach` metres by the data term, each a local minimum; the best first. */
function candidatesOf(field: FlowField, patch: Int32Array, reach: number): Point2[] {
  const cells = sampleOf(patch, SEARCH_CELLS);
  const radius = Math.ceil(reach / STEP);
  const side = 2 * radius + 3;
  const shiftOf = (k: number): Point2 => ({
    x: STEP * ((k % side) - radius - 1),
    y: STEP * (((k / side) | 0) - radius - 1),
  });
  const losses = new Float32Array(side * side).map((_, k) => {
    const shift = shiftOf(k);
    return shift.x ** 2 + shift.y ** 2 > (STEP * radius) ** 2 ? Infinity : patchLoss(field, cells, shift, COARSE_BLUR);
  });
  const minima: number[] = [];
  losses.forEach((loss, k) => {
    if (loss < Infinity && loss <= Math.min(losses[k - 1], losses[k + 1], losses[k - side], losses[k + side]))
      minima.push(k);
  });
  return minima
    .sort((a, b) => losses[a] - losses[b])
    .slice(0, CANDIDATES)
    .map(shiftOf);
}

function movePatches(field: FlowField, candidates: Point2[][], back?: FlowField): void {
  field.from.patches.forEach((patch, k) => {
    const cells = sampleOf(patch, REFINE_CELLS);
    const losses = candidates[k].map((shift) => patchLoss(field, cells, shift, COARSE_BLUR, back));
    const chosen = candidates[k][losses.indexOf(Math.min(...losses))];
    const { x, y } = back ? descend(chosen, (shift) => patchLoss(field, cells, shift, FINE_BLUR, back)) : chosen;
    for (const cell of patch) {
      field.dx[cell] = x;
      field.dy[cell] = y;
    }
  });
}

/**
 * One Gauss–Seidel sweep of reweighted least squares. Each term draws a cell's flow towards a value: the data term to
 * the nearest occupied point, smoothness to each neighbour's flow, the cycle to the negated flow back. Only occupied
 * cells are neighbours, which takes the place of the mask of equation 6.11.
 */
function relaxCells(field: FlowField, back: FlowField): void {
  const { dx, dy, observed } = field;
  const [own, other] = [field.from.blobs, field.to.blobs];
  for (let cell = 0; cell < dx.length; cell++) {
    let [total, x, y] = [0, 0, 0];
    const draw = (toX: number, toY: number, weightOf: (squared: number) => number): void => {
      const weight = weightOf((toX - dx[cell]) ** 2 + (toY - dy[cell]) ** 2);
      total += weight;
      x += weight * toX;
      y += weight * toY;
    };
    for (let k = 0; k < 9; k++) {
      const next = own.cells.find(own.cells.column[cell] + (k % 3) - 1, own.cells.row[cell] + ((k / 3) | 0) - 1);
      if (next >= 0) draw(dx[next], dy[next], (squared) => SMOOTHNESS * charbonnierWeight(squared));
    }
    const target = field.target(cell, dx[cell], dy[cell]);
    if (target >= 0) {
      draw(other.x[target] - own.x[cell], other.y[target] - own.y[cell], (squared) => {
        const found = Math.exp(-squared / (2 * FINE_BLUR ** 2));
        return (observed[cell] * charbonnierWeight((1 - found) ** 2) * (1 - found) * found) / FINE_BLUR ** 2;
      });
      draw(-back.dx[target], -back.dy[target], (squared) =>
        squared < BROKEN_CYCLE ** 2 ? CYCLE * observed[cell] * charbonnierWeight(squared) : 0,
      );
    }
    dx[cell] = x / total;
    dy[cell] = y / total;
  }
}

/** The flow from the first grid to the second and back, of at most about `reach` metres. */
export function minimiseFlow(first: Blobs, second: Blobs, reach: number): { forward: FlowField; backward: FlowField } {
  const [a, b] = [new FlowImage(first), new FlowImage(second)];
  const fields = [new FlowField(a, b), new FlowField(b, a)];
  const candidates = fields.map((field) => field.from.patches.map((patch) => candidatesOf(field, patch, reach)));
  fields.forEach((field, k) => movePatches(field, candidates[k]));
  fields.forEach((field, k) => movePatches(field, candidates[k], fields[1 - k]));
  for (let sweep = 0; sweep < SWEEPS; sweep++) fields.forEach((field, k) => relaxCells(field, fields[1 - k]));
  return { forward: fields[0], backward: fields[1] };
}

/** A cell's flow is believed if it is this well observed (section 6.4.1), and its cycle closes to this many metres. */
const OBSERVED = 0.05;
const CLOSED = 0.3;

/** The cells whose flow both grids bear out. */
export function confirmedCells({ forward, backward }: { forward: FlowField; backward: FlowField }): number[] {
  const { dx, dy, observed } = forward;
  return forward.from.patches
    .flatMap((patch) => Array.from(patch))
    .filter(
      (cell) =>
        observed[cell] > OBSERVED &&
        (forward.cycleResidual(cell, dx[cell], dy[cell], backward) ?? Infinity) < CLOSED ** 2,
    );
}

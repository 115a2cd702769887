import { median } from '../../../src-shared/statistics';
import { CellTable } from '../../numeric/cell-table';
import { connectedComponents } from '../../numeric/connected-components';
import { evenly } from '../../numeric/sampling';
import { bitCount, COLUMN, type Column } from './columns';
import { SLOTS } from './gathering';
import type { FreeSlots } from './rays';

/** Columns that may be one object, and the time slots through which it stood there. */
export interface Group {
  columns: Column[];
  slots: number;
}

export const MIN_COLUMNS = 4;
/** Columns join if their squares touch. The sides, in metres, suit a car seen in patches down to cars nose to tail. */
const SIDES = [4 * COLUMN, 2 * COLUMN, COLUMN];
/** Metres across: no vehicle that stands is larger, and none that is seen whole is smaller. */
const MAX_SPREAD = 35;
const MIN_SPREAD = 2.5;
/** Metres that some part of a vehicle always reaches. */
const MIN_TOP = 0.8;

/** A car may stand under a tree or against a wall, a truck at a fence, and either among low clutter. */
const SELECTIONS: ((columns: Column[]) => Column[])[] = [
  (columns) => columns.filter(({ top }) => top < 2.5),
  (columns) => columns.filter(({ top }) => top > 1.9),
  (columns) => {
    const usual = median(columns.map(({ returns }) => returns));
    return columns.filter(({ returns, top }) => returns > usual / 2 && top > 0.6);
  },
];

/**
 * Many ways to group the columns, which overlap; the scorer chooses among them. A fragment is too small for a
 * vehicle, but stands alone, and may be all that shows of one.
 */
export function groupingsOf(all: Column[]): { wholes: Column[][]; fragments: Column[][] } {
  const fragments: Column[][] = [];
  const found = new Map<string, Column[]>();
  const split = (columns: Column[], depth: number): void => {
    for (const part of componentsOf(columns, SIDES[depth])) {
      const spread = spreadOf(part);
      if (spread < MIN_SPREAD) continue;
      if (spread < MAX_SPREAD) found.set(`${part.length} ${part[0].number}`, part);
      if (depth + 1 < SIDES.length) split(part, depth + 1);
    }
  };
  const grounded = all.filter(({ top }) => top > 0);
  for (const whole of componentsOf(grounded, SIDES[0])) {
    if (spreadOf(whole) < MIN_SPREAD) {
      fragments.push(whole);
      continue;
    }
    split(whole, 0);
    for (const columns of SELECTIONS.map((select) => select(whole)))
      if (columns.length < whole.length) split(columns, 0);
  }
  return { wholes: [...found.values()], fragments };
}

export function componentsOf(columns: Column[], side: number): Column[][] {
  const squares = new CellTable(columns.length);
  const squareOf = columns.map(({ x, y }) => squares.add(Math.floor(x / side), Math.floor(y / side)));
  const { labels, count } = connectedComponents(squares);
  const parts = Array.from({ length: count }, (): Column[] => []);
  columns.forEach((column, i) => parts[labels[squareOf[i]]].push(column));
  return parts.filter((part) => part.length >= MIN_COLUMNS && part.some(({ top }) => top > MIN_TOP));
}

/** The diagonal of their bounds, in metres. */
function spreadOf(columns: Column[]): number {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of columns) {
    minX = Math.min(minX, x);
    maxX = Math.max(maxX, x);
    minY = Math.min(minY, y);
    maxY = Math.max(maxY, y);
  }
  return Math.hypot(maxX - minX, maxY - minY);
}

/** A place is empty if rays cross this share of the probes on what stood there. */
export const EMPTY_SHARE = 0.3;
export const PROBES = 16;
const MIN_SLOTS = 3;
const MAX_TURNS = 3;

/** Parts columns in time. Each turn lasts from its best seen slot, both ways, until the place is seen empty. */
export function turnsOf(columns: Column[], free: FreeSlots): Group[] {
  /** The columns hit in each slot; -1 once a turn has taken the slot. */
  const hits = new Array<number>(SLOTS).fill(0);
  for (const { slots } of columns)
    for (let rest = slots; rest !== 0; rest &= rest - 1) hits[31 - Math.clz32(rest & -rest)]++;
  const turns: Group[] = [];
  for (let turn = 0; turn < MAX_TURNS && Math.max(...hits) > 1; turn++) {
    const best = hits.indexOf(Math.max(...hits));
    const seen = columns.filter(({ slots }) => slots & (1 << best));
    const crossings = evenly(seen, PROBES).map(({ x, y }) => free.at(x, y));
    const isTaken = (slot: number): boolean =>
      hits[slot] >= 0 && crossings.filter((mask) => mask & (1 << slot)).length <= EMPTY_SHARE * crossings.length;
    // One slot alone may be wrong, as rays slip past what is thin or dark.
    const goesOn = (slot: number, step: number): boolean =>
      isTaken(slot) || (hits[slot + step] > 0 && isTaken(slot + step));
    let [first, last, slots] = [best, best, 0];
    while (goesOn(first - 1, -1)) first--;
    while (goesOn(last + 1, 1)) last++;
    for (let slot = first; slot <= last; slot++) if (hits[slot] > 0) slots |= 1 << slot;
    hits.fill(-1, first, last + 1);
    turns.push({ columns: columns.filter((column) => column.slots & slots), slots });
  }
  return turns.filter((turn) => bitCount(turn.slots) >= MIN_SLOTS && turn.columns.length >= MIN_COLUMNS);
}

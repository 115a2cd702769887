import { backgroundState, type RunThresholds } from '../../src-shared/grid/background';
import {
  DYNAMIC_MASSES,
  type BackgroundGrid,
  type DynamicGrid,
  type ObservationGrid,
} from '../../src-shared/grid/layers';
import { D, F, fusedSet, O, S, THETA } from '../../src-shared/grid/mass';
import type { GridWindow } from '../../src-shared/grid/window';
import { elementOf } from './grid-view';
import { hueOf, SET_NAMES, type Palette, type Rgb } from './palette';

/** What a cell holds, as names and values to show. */
export type Reading = [name: string, value: string][];

/** A grid as a picture. */
export interface GridImage {
  window: GridWindow;
  /** One `pixel` to an element; 0 is clear. */
  pixels: Uint32Array;
  /** Shown while the pointer is over the element. */
  describe?: (element: number) => Reading;
}

/** Opaque RGBA, in the byte order of every machine that Electron runs on. */
export const pixel = (red: number, green: number, blue: number): number =>
  0xff000000 | (blue << 16) | (green << 8) | red;

/** The map's focal set for each element: the plain twin of the kernel in map-kernel.ts. */
export function classify({ freeRun, immovableRun, staticRun }: BackgroundGrid, thresholds: RunThresholds): Uint8Array {
  const states = new Uint8Array(freeRun.length);
  for (let i = 0; i < states.length; i++)
    states[i] = backgroundState(freeRun[i], immovableRun[i], staticRun[i], thresholds);
  return states;
}

/** Masses in 255ths by focal set; what is left goes to `rest`. */
function reading(focal: [set: number, mass: number][], rest: number): Reading {
  const masses = new Map<number, number>();
  const left = 255 - focal.reduce((sum, [, mass]) => sum + mass, 0);
  for (const [set, mass] of [...focal, [rest, left]]) if (mass > 0) masses.set(set, (masses.get(set) ?? 0) + mass);
  return [...masses].sort((a, b) => b[1] - a[1]).map(([set, mass]) => [SET_NAMES[set], (mass / 255).toFixed(2)]);
}

function setPixels(states: Uint8Array, palette: Palette): Uint32Array {
  const colours = Uint32Array.from({ length: THETA + 1 }, (_, set) => pixel(...(palette[set] ?? palette[THETA])));
  const pixels = new Uint32Array(states.length);
  for (let i = 0; i < states.length; i++) pixels[i] = colours[states[i]];
  return pixels;
}

export function paintBackground(map: BackgroundGrid, states: Uint8Array, palette: Palette): GridImage {
  return {
    window: map.window,
    pixels: setPixels(states, palette),
    describe: (i) => [
      ...reading([], states[i]),
      ['Longest free run', String(map.freeRun[i])],
      ['Longest occupied run', String(map.immovableRun[i] + map.staticRun[i])],
    ],
  };
}

export function paintFused(
  { window, free, occupied }: ObservationGrid,
  states: Uint8Array,
  palette: Palette,
): GridImage {
  const pixels = setPixels(states, palette);
  for (let i = 0; i < states.length; i++) {
    if (free[i] === 0 && occupied[i] === 0) continue;
    const [a, b, c] = [palette[fusedSet(states[i], F)], palette[fusedSet(states[i], O)], palette[states[i]]];
    const [ofA, ofB] = [free[i] / 255, occupied[i] / 255];
    const ofC = Math.max(0, 1 - ofA - ofB);
    pixels[i] = pixel(
      Math.min(255, ofA * a[0] + ofB * b[0] + ofC * c[0]),
      Math.min(255, ofA * a[1] + ofB * b[1] + ofC * c[1]),
      Math.min(255, ofA * a[2] + ofB * b[2] + ofC * c[2]),
    );
  }
  const describe = (i: number): Reading =>
    reading(
      [
        [fusedSet(states[i], F), free[i]],
        [fusedSet(states[i], O), occupied[i]],
      ],
      states[i],
    );
  return { window, pixels, describe };
}

const DYNAMIC_SETS = DYNAMIC_MASSES.map((name) => ({ F, S, D, SD: S | D, FD: F | D })[name]);
const massAt = (grid: DynamicGrid, cell: number, set: number): number =>
  grid.masses[cell * DYNAMIC_SETS.length + DYNAMIC_SETS.indexOf(set)];

/** For each element that holds any of the grid's cells, the one with the most dynamic mass. */
function cellsByElement(grid: DynamicGrid, window: GridWindow): Map<number, number> {
  const cells = new Map<number, number>();
  for (let cell = 0; cell < grid.column.length; cell++) {
    const element = elementOf(window, grid.column[cell], grid.row[cell]);
    const rival = cells.get(element);
    if (element >= 0 && (rival === undefined || massAt(grid, cell, D) > massAt(grid, rival, D)))
      cells.set(element, cell);
  }
  return cells;
}

/** The estimator's cells, over the background map that is its prior. */
export function paintSmoothed(grid: DynamicGrid, window: GridWindow, states: Uint8Array, palette: Palette): GridImage {
  const pixels = setPixels(states, palette);
  const cells = cellsByElement(grid, window);
  const focal = (cell: number): [number, number][] => DYNAMIC_SETS.map((set) => [set, massAt(grid, cell, set)]);
  for (const [element, cell] of cells) {
    const masses = focal(cell);
    const channel = (k: number): number => {
      const base = palette[THETA][k];
      return Math.max(
        0,
        Math.min(
          255,
          masses.reduce((sum, [set, mass]) => sum + (mass / 255) * (palette[set][k] - base), base),
        ),
      );
    };
    pixels[element] = pixel(channel(0), channel(1), channel(2));
  }
  const describe = (i: number): Reading => {
    const cell = cells.get(i);
    return cell === undefined ? reading([], states[i]) : reading(focal(cell), THETA);
  };
  return { window, pixels, describe };
}

/** Dynamic mass, in 255ths, below which a cell's velocity is mostly noise. */
const MOVING = 50;

/** `turn` is the grid's yaw in the world. */
export function paintVelocity(grid: DynamicGrid, window: GridWindow, turn: number): GridImage {
  const pixels = new Uint32Array(window.columns * window.rows);
  const cells = cellsByElement(grid, window);
  for (const [element, cell] of cells) {
    if (massAt(grid, cell, D) < MOVING) continue;
    const hue: Rgb = hueOf(Math.atan2(grid.vy[cell], grid.vx[cell]) + turn);
    const saturation = massAt(grid, cell, D) / 255;
    const value = 1 - massAt(grid, cell, S) / 255;
    const channel = (k: number): number => value * (255 + saturation * (hue[k] - 255));
    pixels[element] = pixel(channel(0), channel(1), channel(2));
  }
  const describe = (i: number): Reading => {
    const cell = cells.get(i);
    return cell === undefined || !pixels[i]
      ? []
      : [['Speed', `${Math.hypot(grid.vx[cell], grid.vy[cell]).toFixed(1)} m/s`]];
  };
  return { window, pixels, describe };
}

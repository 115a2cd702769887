import { fromLocal } from '../../../src-shared/geometry/planar';
import { backgroundState, P } from '../../../src-shared/grid/background';
import { DYNAMIC_MASSES, type ObservationGrid } from '../../../src-shared/grid/layers';
import { D, F, fusedSet, I, O, S, THETA } from '../../../src-shared/grid/mass';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { GridSource } from '../job';
import { elevationLayers, flowLayers, freeSpaceLayers } from './optional-layers';
import type { FrameSheet, Layers, MapSheet } from './sheets';

export async function mapSheet(source: GridSource, window: GridWindow): Promise<MapSheet> {
  const { freeRun, immovableRun, staticRun } = await source.ask('background', { window });
  const { settings } = source.index;
  const state = new Uint8Array(freeRun.length);
  for (let i = 0; i < state.length; i++)
    state[i] = backgroundState(freeRun[i], immovableRun[i], staticRun[i], settings);
  return { source, window, state, runs: { free_run: freeRun, immovable_run: immovableRun, static_run: staticRun } };
}

/** The sets that fusion can give mass to, other than the unknown. */
const FUSED_SETS = { F, I, S, D, FD: P, ISD: O };

/** The masses of FUSED_SETS in 255ths, by their bit masks. */
function fusedMasses(state: Uint8Array, { free, occupied }: ObservationGrid): Uint8Array[] {
  const masses: Uint8Array[] = [];
  for (const set of [...Object.values(FUSED_SETS), THETA]) masses[set] = new Uint8Array(state.length);
  for (let i = 0; i < state.length; i++) {
    masses[state[i]][i] = Math.max(0, 255 - free[i] - occupied[i]);
    if (free[i] > 0) masses[fusedSet(state[i], F)][i] += free[i];
    if (occupied[i] > 0) masses[fusedSet(state[i], O)][i] += Math.min(occupied[i], 255 - free[i]);
  }
  return masses;
}

function fusedLayers({ state, observation }: FrameSheet): Layers {
  const masses = fusedMasses(state, observation);
  return Object.fromEntries(Object.entries(FUSED_SETS).map(([name, set]) => [`fused_${name}`, masses[set]]));
}

async function estimatedLayers({ source, frame, window, turn }: FrameSheet): Promise<Layers> {
  if (source.index.settings.estimator === 'none') return {};
  const grid = await source.ask('dynamics', { frame });
  const size = window.columns * window.rows;
  const masses = DYNAMIC_MASSES.map(() => new Uint8Array(size));
  const [vx, vy] = [new Float32Array(size), new Float32Array(size)];
  for (let k = 0; k < grid.column.length; k++) {
    const [u, v] = [grid.column[k] - window.column, grid.row[k] - window.row];
    if (u < 0 || v < 0 || u >= window.columns || v >= window.rows) continue;
    const cell = v * window.columns + u;
    masses.forEach((layer, set) => (layer[cell] = grid.masses[k * masses.length + set]));
    ({ x: vx[cell], y: vy[cell] } = fromLocal({ x: 0, y: 0, yaw: turn }, { x: grid.vx[k], y: grid.vy[k] }));
  }
  return { ...Object.fromEntries(DYNAMIC_MASSES.map((name, set) => [`estimated_${name}`, masses[set]])), vx, vy };
}

type LayerMaker<Sheet> = (sheet: Sheet) => Layers | Promise<Layers>;

/** All that background.npz holds. A new layer is one more row here, and one in docs/export.md. */
export const MAP_LAYERS: LayerMaker<MapSheet>[] = [({ state }) => ({ state }), ({ runs }) => runs, elevationLayers];

/** Likewise for each frame's file. */
export const FRAME_LAYERS: LayerMaker<FrameSheet>[] = [
  ({ observation: { free, occupied } }) => ({ observed_free: free, observed_occupied: occupied }),
  fusedLayers,
  estimatedLayers,
  freeSpaceLayers,
  flowLayers,
];

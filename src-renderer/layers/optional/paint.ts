import { POLYGON_LEVEL } from '../../../src-shared/grid/free-space';
import type { ObservationGrid } from '../../../src-shared/grid/layers';
import { I, THETA } from '../../../src-shared/grid/mass';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { ElevationGrid, FlowGrid } from '../../../src-shared/model/scene';
import { quantile } from '../../../src-shared/statistics';
import { elementOf } from '../../scene/grid-view';
import { pixel, type GridImage, type Reading } from '../../scene/paint';
import { css, HEIGHT_RAMP, hueOf, onRamp, PALETTES, rgb, type Rgb } from '../../scene/palette';
import type { LegendEntry } from '../layer';

const { [THETA]: UNSEEN, [I]: OBSTACLE } = PALETTES.calm;
/** How far a belief of 1 goes towards its colour: faint enough for boxes and points to stand out. */
const STRENGTH = 0.3;

const rampPixels = (stops: readonly Rgb[], top = 1): Uint32Array =>
  Uint32Array.from({ length: 256 }, (_, level) => pixel(...onRamp(stops, (top * level) / 255)));

export function beliefLegend(colour: Rgb): LegendEntry[] {
  return [
    { label: 'Belief 1', colour: css(onRamp([UNSEEN, colour], STRENGTH)) },
    { label: `Outline at ${POLYGON_LEVEL}`, colour: css(colour) },
    { label: 'Occupied', colour: css(OBSTACLE) },
  ];
}

export function paintBelief(name: string, belief: Uint8Array, observation: ObservationGrid, colour: Rgb): GridImage {
  const [shades, obstacle] = [rampPixels([UNSEEN, colour], STRENGTH), pixel(...OBSTACLE)];
  const pixels = new Uint32Array(belief.length);
  for (let i = 0; i < pixels.length; i++) pixels[i] = observation.occupied[i] > 0 ? obstacle : shades[belief[i]];
  return { window: observation.window, pixels, describe: (i) => [[name, (belief[i] / 255).toFixed(2)]] };
}

export type ElevationView = 'height' | 'deviation' | 'surface';

/** Metres at the top of the ramp. The surface's ramp spans what is in view instead. */
const TOP = { height: 4, deviation: 1 };
const BARE = rgb(0x191f27);

export function elevationLegend(view: ElevationView): LegendEntry[] {
  const [low, high] = view === 'surface' ? ['Lowest', 'Highest'] : ['0 m', `${TOP[view]} m or more`];
  return [
    { label: low, colour: css(onRamp(HEIGHT_RAMP, 0)) },
    { label: high, colour: css(onRamp(HEIGHT_RAMP, 1)) },
    ...(view === 'surface' ? [] : [{ label: 'Bare ground', colour: css(BARE) }]),
    ...(view === 'deviation' ? [{ label: 'Top unseen', colour: css(OBSTACLE) }] : []),
  ];
}

export function paintElevation({ window, ground, height, variance }: ElevationGrid, view: ElevationView): GridImage {
  const values =
    view === 'height' ? height : view === 'deviation' ? variance.map(Math.sqrt) : ground.map((z, i) => z + height[i]);
  const known = values.filter((value, i) => i % 7 === 0 && !Number.isNaN(value));
  const [low, high] = view === 'surface' ? [quantile(known, 0.01), quantile(known, 0.99) + 0.1] : [0, TOP[view]];
  const [shades, bare, topless] = [rampPixels(HEIGHT_RAMP), pixel(...BARE), pixel(...OBSTACLE)];
  const pixels = new Uint32Array(values.length).map((_, i) => {
    if (Number.isNaN(height[i])) return 0;
    if (height[i] === 0 && view !== 'surface') return bare;
    if (Number.isNaN(values[i])) return topless;
    return shades[Math.round(255 * Math.min(1, Math.max(0, (values[i] - low) / (high - low))))];
  });
  const describe = (i: number): Reading => {
    const reading: Reading = Number.isNaN(ground[i]) ? [] : [['Ground z', `${ground[i].toFixed(2)} m`]];
    const [mean, deviation] = [height[i].toFixed(2), Math.sqrt(variance[i]).toFixed(2)];
    if (height[i] > 0) reading.push(['Height', variance[i] >= 0 ? `${mean} ± ${deviation} m` : `${mean} m or more`]);
    return reading;
  };
  return { window, pixels, describe };
}

/** Metres per second from which a cell has its direction's full hue. */
const FULL_HUE = 3;
export const AT_REST = rgb(0x8f9bab);

/** `turn` is the grid's yaw in the world. */
export function paintFlow({ column, row, vx, vy }: FlowGrid, window: GridWindow, turn: number): GridImage {
  const pixels = new Uint32Array(window.columns * window.rows);
  const speeds = new Map<number, number>();
  column.forEach((_, cell) => {
    const [element, speed] = [elementOf(window, column[cell], row[cell]), Math.hypot(vx[cell], vy[cell])];
    if (element < 0 || speed < (speeds.get(element) ?? 0)) return;
    speeds.set(element, speed);
    pixels[element] = pixel(...onRamp([AT_REST, hueOf(Math.atan2(vy[cell], vx[cell]) + turn)], speed / FULL_HUE));
  });
  const describe = (i: number): Reading => (speeds.has(i) ? [['Flow', `${speeds.get(i)?.toFixed(1)} m/s`]] : []);
  return { window, pixels, describe };
}

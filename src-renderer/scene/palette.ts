import { D, F, I, O, S, THETA } from '../../src-shared/grid/mass';
import type { ObjectClass } from '../../src-shared/model/classes';
import { styleOf, type Scheme } from '../../src-shared/model/scheme';

export type Rgb = readonly [red: number, green: number, blue: number];

export const rgb = (hex: number): Rgb => [hex >> 16, (hex >> 8) & 255, hex & 255];
export const css = ([red, green, blue]: Rgb): string => `rgb(${red} ${green} ${blue})`;
export const hex = (colour: Rgb): string => `#${colour.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

/** The colour of each focal set, by its bit mask. A cell's colour is their mean, weighted by its masses. */
export type Palette = Record<number, Rgb>;

export const PALETTES = {
  /** Darker than any point, so that the grid stays a background. Free has a tint that passable lacks. */
  calm: {
    [THETA]: rgb(0x0d1014),
    [F | D]: rgb(0x181c24),
    [F]: rgb(0x192a2f),
    [I]: rgb(0x373e49),
    [S]: rgb(0x453b2e),
    [D]: rgb(0x642c45),
    [S | D]: rgb(0x433556),
    [O]: rgb(0x2b2b40),
  },
  /** Ye et al., figure 4. They have no immovable set, so it is a darker shade of static. */
  papers: {
    [THETA]: rgb(0xffffff),
    [F | D]: rgb(0x00ffff),
    [F]: rgb(0x00ff00),
    [I]: rgb(0xa00000),
    [S]: rgb(0xff0000),
    [D]: rgb(0x0000ff),
    [S | D]: rgb(0xff00ff),
    [O]: rgb(0xff00ff),
  },
} satisfies Record<string, Palette>;

export const SET_NAMES: Record<number, string> = {
  [F]: 'Free',
  [F | D]: 'Passable',
  [I]: 'Immovable',
  [S]: 'Static',
  [D]: 'Dynamic',
  [S | D]: 'Static or dynamic',
  [O]: 'Occupied',
  [THETA]: 'Unknown',
};

/** They differ from each other, and from the selection's blue, with each kind of colour blindness too. */
const CLASS_COLOURS: Record<ObjectClass, number> = {
  car: 0xe2ac1c,
  van: 0xf8e868,
  truck: 0xed4b04,
  bus: 0xa45ad6,
  motorcycle: 0x1a9869,
  cyclist: 0x54eeba,
  pedestrian: 0xfc6cb9,
  other: 0xffffff,
};

/** Unless the scheme gives it one, a class of the user's has the colour of `other`. */
export function classColour(name: string, scheme: Scheme): Rgb {
  const own = styleOf(scheme, name)?.colour;
  if (own) return rgb(parseInt(own.slice(1), 16));
  return rgb(CLASS_COLOURS[Object.hasOwn(CLASS_COLOURS, name) ? (name as ObjectClass) : 'other']);
}

/** Muted, so that boxes stand out against the points. */
const AGENTS = [0x56c2c0, 0xa99be8, 0xb5c878, 0xd99a86, 0xd592c8, 0x86a8d8, 0xcfc6a8, 0x7fb892].map(rgb);

export const agentColour = (index: number): Rgb => AGENTS[index % AGENTS.length];

/** Grows lighter all the way, so that it reads without colour too. */
export const HEIGHT_RAMP = [0x4a5fb0, 0x3f9fc0, 0x5fcf9a, 0xd0e060, 0xfff3c0].map(rgb);

/** The colour at `share`, from 0 to 1, of evenly spaced stops. */
export function onRamp(stops: readonly Rgb[], share: number): Rgb {
  const at = Math.min(1, Math.max(0, share)) * (stops.length - 1);
  const i = Math.min(stops.length - 2, Math.floor(at));
  const mix = (channel: number): number =>
    Math.round(stops[i][channel] + (at - i) * (stops[i + 1][channel] - stops[i][channel]));
  return [mix(0), mix(1), mix(2)];
}

const HUES = [0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0xff0000].map(rgb);

/** The direction of travel as a hue (Ye et al., equation 15). */
export function hueOf(heading: number): Rgb {
  const turns = heading / (2 * Math.PI);
  return onRamp(HUES, turns - Math.floor(turns));
}

import type { Component, Snippet } from 'svelte';
import type { Look } from '../scene/looks';
import { css, SET_NAMES } from '../scene/palette';
import type { Review } from '../state/review.svelte';

export type LegendEntry = { label: string } & ({ colour: string } | { look: Look });

export interface LayerInfo {
  id: string;
  label: string;
  /** Its tooltip. */
  description: string;
  /** A `grid` fills the ground, so only one shows at a time. */
  kind: 'grid' | 'overlay';
  /** Whether an overlay shows until the user says otherwise. */
  shown?: boolean | ((review: Review) => boolean);
  legend?: (review: Review) => LegendEntry[];
  /** Why there is nothing to show, if so. */
  absent?: (review: Review) => string | false;
}

/** A layer's file. Its component is mounted within the scene's SVG while it is shown, and may draw on the stage too. */
export interface Layer {
  default: Component;
  layer: LayerInfo;
  /** Shown below its name while it is on. */
  controls?: Snippet<[Review]>;
}

export function setsLegend(...sets: number[]): (review: Review) => LegendEntry[] {
  return ({ view }) => sets.map((set) => ({ label: SET_NAMES[set], colour: css(view.palette[set]) }));
}

export const withoutEstimator = ({ run }: Review): string | false =>
  run.settings.estimator === 'none' && 'This run had no estimator';

import { SvelteSet } from 'svelte/reactivity';
import { NO_FILTER, type Filter, type Order } from '../../src-shared/edits/queue';
import { PALETTES, type Palette } from '../scene/palette';
import type { Colouring } from '../scene/point-colours';
import { Viewport } from '../scene/viewport.svelte';
import { Orbit } from '../space/orbit.svelte';

export type ListName = 'tracks' | 'candidates' | 'flags';

/** How the user has chosen to look at a project. It outlives a run. */
export class View {
  readonly viewport = new Viewport();
  readonly orbit = new Orbit();
  fitted = $state(false);
  /** Id of the layer that fills the ground; empty for none. */
  grid = $state('fused');
  /** By overlay id, where the user has overruled the layer's default. */
  layers = $state<Record<string, boolean>>({});
  readonly hiddenAgents = new SvelteSet<number>();
  papersColours = $state(false);
  pointColours = $state<Colouring>('height');
  groundPoints = $state(false);
  /** Seconds on each side of the frame. */
  gatherSpan = $state(1);
  /** Whether the track's views and the 3D view show the points of all its frames. */
  gathered = $state(false);
  /** Frames between the strip's cells; 0 spreads them over the whole track. */
  stripStride = $state(0);
  /** `pinned` is a camera's name, or empty for the one that sees the selected track best. */
  readonly camera = $state({ pinned: '', cropped: true, points: false, inStrip: false });
  /** The queue panel's list, and how it is narrowed and sorted. */
  list = $state<ListName>('tracks');
  filter = $state<Filter>({ ...NO_FILTER });
  readonly orders = $state<Record<'tracks' | 'candidates', Order>>({ tracks: 'doubtful', candidates: 'confident' });

  /** Whether the grid in view is one of masses over the map, which the palette colours and the thresholds change. */
  get showsMasses(): boolean {
    return ['background', 'fused', 'smoothed'].includes(this.grid);
  }

  get palette(): Palette {
    return this.papersColours ? PALETTES.papers : PALETTES.calm;
  }
}

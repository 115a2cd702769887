import type { Review } from '../state/review.svelte';
import * as agents from './Agents.svelte';
import * as background from './Background.svelte';
import * as boxes from './Boxes.svelte';
import * as candidates from './Candidates.svelte';
import * as clusters from './Clusters.svelte';
import * as drivability from './Drivability.svelte';
import * as elevation from './Elevation.svelte';
import * as flow from './Flow.svelte';
import * as fused from './Fused.svelte';
import * as gathered from './Gathered.svelte';
import * as hulls from './Hulls.svelte';
import type { Layer, LayerInfo } from './layer';
import * as observability from './Observability.svelte';
import * as points from './Points.svelte';
import * as predictions from './Predictions.svelte';
import * as reference from './Reference.svelte';
import * as region from './Region.svelte';
import * as smoothed from './Smoothed.svelte';
import * as trails from './Trails.svelte';
import * as velocity from './Velocity.svelte';

/** In the order of the panel, and from the back of the scene to its front. */
export const LAYERS: Layer[] = [
  background,
  fused,
  smoothed,
  elevation,
  observability,
  drivability,
  velocity,
  flow,
  points,
  gathered,
  clusters,
  hulls,
  region,
  agents,
  reference,
  predictions,
  candidates,
  trails,
  boxes,
];

export function isShown(review: Review, layer: LayerInfo): boolean {
  if (layer.absent?.(review)) return false;
  if (layer.kind === 'grid') return review.view.grid === layer.id;
  const usually = typeof layer.shown === 'function' ? layer.shown(review) : layer.shown;
  return review.view.layers[layer.id] ?? usually ?? false;
}

export function isShownById(review: Review, id: string): boolean {
  return LAYERS.some(({ layer }) => layer.id === id && isShown(review, layer));
}

import type { DynamicGrid } from '../../src-shared/grid/layers';
import { Random } from '../../src-shared/random';
import { firstAtOrAfter } from '../../src-shared/timeline';
import { cached } from '../cache/artifact';
import { FusedFrame } from '../fusion/fused-frame';
import { smoothGrids } from '../kernels/frame-kernels';
import { artifactPath, indicesOf, spansOf, type FrameSpan, type Plan } from '../plan';
import { ESTIMATORS, type Pass } from './estimators';
import { EvidentialFilter } from './evidential-filter';
import { DynamicGridBuilder, type GridFilter } from './grid-filter';
import { PROCESS_NOISE } from './particle-grid';
import { reweight, type FilteredFrame } from './reweighting';

/** Frames are filtered in spans, so that memory does not grow with the recording and threads share the work. */
const SPAN = 160;
/** Seconds that a filter runs before its span, to settle. */
const WARM_UP = 1.5;

export function filterSpansOf(plan: Plan): FrameSpan[] {
  return spansOf(plan.frames.length, SPAN);
}

interface FrameGrid {
  frame: number;
  grid: DynamicGrid;
}

/**
 * A pass's grid of a frame: filtered going forward, predicted going backward, so each scan counts once. If it is not in
 * the cache, the pass is run over the whole span, and leaves the other frames' grids there too.
 */
function gridOfPass(plan: Plan, span: FrameSpan, pass: Pass, wanted: number): Promise<DynamicGrid> {
  const fileOf = (frame: number): string => artifactPath(plan, 'dynamics', `${pass}_${frame}`);
  return cached(fileOf(wanted), async () => {
    const { filter } = ESTIMATORS[plan.settings.estimator];
    const grids =
      pass === 'reweight'
        ? await reweighted(plan, span)
        : sweep(plan, span, filter(plan.settings, randomOf(span, pass)), pass);
    let result!: DynamicGrid;
    for await (const { frame, grid } of grids) {
      if (frame === wanted) result = grid;
      else await cached(fileOf(frame), async () => grid);
    }
    return result;
  });
}

/** Puts a pass's grids into the cache. */
export async function runPass(plan: Plan, span: FrameSpan, pass: Pass): Promise<void> {
  await gridOfPass(plan, span, pass, span.first);
}

/** The estimator's result for a frame. */
export async function dynamicGridOf(plan: Plan, frame: number): Promise<DynamicGrid> {
  const { passes } = ESTIMATORS[plan.settings.estimator];
  const span = filterSpansOf(plan).find(({ last }) => frame <= last);
  if (!span || passes.length === 0) return new DynamicGridBuilder(0).build();
  const gridOf = (pass: Pass): Promise<DynamicGrid> => gridOfPass(plan, span, pass, frame);
  if (passes.includes('reweight')) return gridOf('reweight');
  return passes.includes('backward')
    ? smoothGrids(await gridOf('forward'), await gridOf('backward'))
    : gridOf('forward');
}

function randomOf(span: FrameSpan, pass: Pass): Random {
  return new Random(span.first, Number(pass === 'backward'));
}

async function* sweep(plan: Plan, span: FrameSpan, filter: GridFilter, pass: Pass): AsyncGenerator<FrameGrid> {
  const { frames } = plan;
  const order =
    pass === 'backward'
      ? indicesOf({ first: span.first, last: firstAtOrAfter(frames, frames[span.last].time + WARM_UP) - 1 }).reverse()
      : indicesOf({ first: firstAtOrAfter(frames, frames[span.first].time - WARM_UP), last: span.last });
  let { time } = frames[order[0]];
  for (const frame of order) {
    const grid = filter.step(
      await FusedFrame.of(plan, frame, { cellsOnly: true }),
      frames[frame].time - time,
      pass === 'backward' ? 'predicted' : 'filtered',
    );
    time = frames[frame].time;
    if (frame >= span.first && frame <= span.last) yield { frame, grid };
  }
  filter.close?.();
}

/** Particles are too many to cache, so the forward pass is run again with the same seed. */
async function reweighted(plan: Plan, span: FrameSpan): Promise<FrameGrid[]> {
  const filter = new EvidentialFilter(plan.settings, randomOf(span, 'forward'));
  const filtered: FilteredFrame[] = [];
  for await (const { frame, grid } of sweep(plan, span, filter, 'forward')) {
    filtered.push({
      time: plan.frames[frame].time,
      particles: filter.particles.snapshot(),
      grid: smoothGrids(grid, await gridOfPass(plan, span, 'backward', frame)),
    });
  }
  return reweight(filtered, PROCESS_NOISE, plan.settings.cellSize).map((grid, k) => ({ frame: span.first + k, grid }));
}

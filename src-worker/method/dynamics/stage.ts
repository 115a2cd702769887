import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { Random } from '../../../src-shared/random';
import { fusedFrameOf } from '../fusion/stage';
import { defineStage, type Run } from '../stage';
import { indicesOf, spansLasting, type FrameSpan } from '../units';
import { ESTIMATORS, type Pass } from './estimators';
import { EvidentialFilter } from './evidential-filter';
import { DynamicGridBuilder } from './grid-filter';
import { PROCESS_NOISE } from './particle-grid';
import { reweight, type FilteredFrame } from './reweighting';
import { smoothGrids } from './smoothing';
import { sweep, SWEEP_PARAMETERS, type FusedFrames } from './sweep';

const spansIn = ({ frames }: Run): FrameSpan[] => spansLasting(frames, SWEEP_PARAMETERS.span);
const spanAt = (run: Run, frame: number): FrameSpan => spansIn(run).filter(({ last }) => frame <= last)[0];
const randomOf = (span: FrameSpan, pass: Pass): Random => new Random(span.first, Number(pass === 'backward'));
const cellsOf = (run: Run): FusedFrames => ({
  frames: run.frames,
  fusedAt: (frame) => fusedFrameOf(run, frame, { cellsOnly: true }),
});

/** One frame stands for each span, since computing it computes the others. */
export function eachFilterSpan(run: Run): { frame: number }[] {
  return spansIn(run).map(({ first }) => ({ frame: first }));
}

export function eachPassAndSpan(run: Run): { frame: number; pass: Pass }[] {
  return eachFilterSpan(run).flatMap(({ frame }) =>
    ESTIMATORS[run.settings.estimator].passes.map((pass) => ({ frame, pass })),
  );
}

/** A frame's cell masses and velocities by one pass of the filter. */
export const FILTERED_GRIDS = defineStage<{ frame: number; pass: Pass }, DynamicGrid>({
  name: 'filtered-grids',
  settings: ['masses', 'estimator', 'maxSpeed'],
  async compute(run, { frame: wanted, pass }, keep) {
    const span = spanAt(run, wanted);
    const filter = ESTIMATORS[run.settings.estimator].filter(run.settings, randomOf(span, pass));
    let result!: DynamicGrid;
    for await (const { frame, grid } of sweep(cellsOf(run), span, filter, pass)) {
      if (frame === wanted) result = grid;
      else keep({ frame, pass }, grid);
    }
    return result;
  },
});

/** Particles are too many to store, so the forward pass is run again with the same seed. */
export const REWEIGHTED_GRIDS = defineStage<{ frame: number }, DynamicGrid>({
  name: 'reweighted-grids',
  async compute(run, { frame: wanted }, keep) {
    const span = spanAt(run, wanted);
    const filter = new EvidentialFilter(run.settings, randomOf(span, 'forward'));
    const filtered: FilteredFrame[] = [];
    for await (const { frame, grid } of sweep(cellsOf(run), span, filter, 'forward')) {
      filtered.push({
        time: run.frames[frame].time,
        particles: filter.particles.snapshot(),
        grid: smoothGrids(grid, await run.resultOf(FILTERED_GRIDS, { frame, pass: 'backward' })),
      });
    }
    const grids = reweight(filtered, PROCESS_NOISE, run.settings.cellSize);
    for (const frame of indicesOf(span)) if (frame !== wanted) keep({ frame }, grids[frame - span.first]);
    return grids[wanted - span.first];
  },
});

/** The estimator's result for a frame. */
export async function dynamicGridOf(run: Run, frame: number): Promise<DynamicGrid> {
  const { estimator } = run.settings;
  const { passes } = ESTIMATORS[estimator];
  if (frame >= run.frames.length || passes.length === 0) return new DynamicGridBuilder(0).build();
  if (estimator === 'reweight') return run.resultOf(REWEIGHTED_GRIDS, { frame });
  const forward = await run.resultOf(FILTERED_GRIDS, { frame, pass: 'forward' });
  if (!passes.includes('backward')) return forward;
  return smoothGrids(forward, await run.resultOf(FILTERED_GRIDS, { frame, pass: 'backward' }));
}

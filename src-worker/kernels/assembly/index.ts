export { reserve, resultAt, startScratch } from './memory';
export { castRays } from './ray-casting';
export { remap } from './remap';
export { heightsAbove, useSpline } from './spline';
export { fitSpline } from './spline-fit';
export { transformPoints } from './transform';
export {
  keepParticles,
  moveParticles,
  particleCount,
  particlesAt,
  placeParticles,
  startParticles,
  updateCells,
} from './particle-grid';
export { addBand, findAbove, finishBinning, placeReturns, startBinning } from './binning';
export { patchesOf } from './patches';
export { smoothGrids } from './smoothing';
export { movableByShape } from './things';
export { thinPoints } from './thinning';

/* The entry of the WebAssembly module: all that the wrappers beside these files may call. */
export { reserve, resultAt, startScratch } from './numeric/memory.as';
export { castRays } from './method/observation/ray-casting.as';
export { remap } from './method/observation/remap.as';
export { heightsAbove, useSpline } from './method/ground/spline.as';
export { fitSpline } from './method/ground/spline-fit.as';
export { transformPoints } from './method/observation/transform.as';
export {
  keepParticles,
  moveParticles,
  particleCount,
  particlesAt,
  placeParticles,
  startParticles,
  updateCells,
} from './method/dynamics/particle-grid.as';
export { addBand, findAbove, finishBinning, placeReturns, startBinning } from './method/fusion/binning.as';
export { thinPoints } from './method/observation/thinning.as';
export {
  addClearLayers,
  addReflections,
  countObservation,
  finishBlock,
  startBlock,
} from './method/map/block-counter.as';
export { patchesOf } from './method/ground/patches.as';
export { embankmentsOf } from './method/ground/embankments.as';
export { movableByShape } from './method/observation/shape.as';
export { addForeground, finishForeground, startForeground } from './method/detection/foreground.as';
export { structureOf } from './method/alignment/structure.as';
export { bestShift, normalEquations, startTarget } from './method/alignment/target.as';

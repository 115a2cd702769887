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
export { addClearLayers, addReflections, countObservation, finishBlock, startBlock } from './block-counter';
export { freeMassesOf, fuseCells, useMap } from './fusion';
export { addRays, startRays } from './free-space';
export { clusterByDensity, clusterPoints } from './dbscan';
export { closestHeading } from './closeness';
export { addToColumns, makeRoomFor, startColumns, useMovers } from './column-sums';
export { structureOf } from './structure';
export { bestShift, normalEquations, startTarget } from './target';
export { embankmentsOf } from './embankments';
export { addForeground, finishForeground, startForeground } from './foreground';
export { classifyCells, classifyReturns, useClusters, useEstimates } from './classification';

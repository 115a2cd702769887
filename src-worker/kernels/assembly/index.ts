export { reserve, startScratch } from './memory';
export { castRays } from './ray-casting';
export { remap } from './remap';
export { heightsAbove, useSpline } from './spline';
export { fitSpline } from './spline-fit';
export { transformPoints } from './transform';

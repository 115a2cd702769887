import type * as closeness from '../objects/closeness';
import type * as dbscan from '../objects/dbscan';
import type * as density from '../objects/density-segmenter';
import { putRays } from './frame-data';
import { machine } from './machine';

/* The kernels that group points and box them. Each gives the results of its plain twin to the bit. */

const { kernels } = machine;

export const clusterPoints: typeof dbscan.clusterPoints = ({ x, y }, radius, minPoints) => {
  machine.begin();
  const count = kernels.clusterPoints(machine.putNumbers(x), machine.putNumbers(y), x.length, radius, minPoints);
  return { labels: machine.result(0, Int32Array, x.length), count };
};

export const clusterByDensity: typeof density.clusterByDensity = ({ x, y, vx, vy }, frame) => {
  machine.begin();
  putRays(machine, frame);
  const arrays = [machine.putNumbers(x), machine.putNumbers(y), machine.put(vx), machine.put(vy)];
  const count = kernels.clusterByDensity(...arrays, x.length, frame.settings.cellSize);
  return { labels: machine.result(0, Int32Array, x.length), count };
};

export const closestHeading: typeof closeness.closestHeading = ({ x, y }, headings) => {
  machine.begin();
  const [xs, ys] = [machine.putNumbers(x), machine.putNumbers(y)];
  const [cosines, sines] = [machine.putNumbers(headings.map(Math.cos)), machine.putNumbers(headings.map(Math.sin))];
  return headings[kernels.closestHeading(xs, ys, x.length, cosines, sines, headings.length)];
};

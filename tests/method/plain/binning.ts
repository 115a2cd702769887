import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import type { BinnedReturns, BinningOptions } from '../../../src-worker/method/fusion/binning';
import { layerOf, MOVABLE } from '../../../src-worker/method/observation/layers';
import type { PlacedScan } from '../../../src-worker/method/observation/scans';
import { CellTable } from '../../../src-worker/numeric/cell-table';

export function binReturns(scans: PlacedScan[], cellSize: number, { cellsOnly }: BinningOptions = {}): BinnedReturns {
  const room = scans.reduce((total, { polar }) => total + polar.returns.bandCount, 0);
  const [cells, reflections, contents] = [new CellTable(room), new Int32Array(room), new Uint8Array(room)];
  const indexOf = (metres: number): number => Math.floor(metres / cellSize);
  for (const scan of scans) {
    const { bandCount, weight, height, movable } = scan.polar.returns;
    for (let i = 0; i < bandCount; i++) {
      const cell = cells.add(indexOf(scan.xOf(i)), indexOf(scan.yOf(i)));
      reflections[cell] += weight[i];
      contents[cell] |= layerOf(height[i] * HEIGHT_STEP) | (MOVABLE * movable[i]);
    }
  }
  return {
    column: cells.column.slice(0, cells.size),
    row: cells.row.slice(0, cells.size),
    reflections: reflections.slice(0, cells.size),
    contents: contents.slice(0, cells.size),
    cellOfReturn: (cellsOnly ? [] : scans).map((scan) =>
      new Int32Array(scan.polar.returns.obstacleCount).map((_, i) =>
        cells.find(indexOf(scan.xOf(i)), indexOf(scan.yOf(i))),
      ),
    ),
  };
}

import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
import { layerOf, MOVABLE } from '../observation/layers';
import type { PlacedScan } from '../observation/scans';

/** The cells that hold a frame's returns in the band, numbered as they are met. */
export interface BinnedReturns {
  column: Int32Array;
  row: Int32Array;
  reflections: Int32Array;
  /** The layers that hold returns, and MOVABLE if any of those lies on something that can move. */
  contents: Uint8Array;
  /** Per scan: the cell of each return in or above the band, or -1 for one above no occupied cell. */
  cellOfReturn: Int32Array[];
}

export interface BinningOptions {
  /** Leaves `cellOfReturn` empty. */
  cellsOnly?: boolean;
}

/** Kernel: binReturns. */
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

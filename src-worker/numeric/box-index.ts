import type { Footprint } from '../../src-shared/model/labels';
import { CellTable } from './cell-table';

/** Metres. */
const SQUARE = 2;
const NONE: readonly number[] = [];

/** Tells which of some boxes hold a point, for many points. */
export class BoxIndex {
  private readonly squares = new CellTable();
  private readonly boxesIn: number[][] = [];
  private readonly axes: { cos: number; sin: number }[];

  constructor(private readonly boxes: readonly Footprint[]) {
    this.axes = boxes.map(({ yaw }) => ({ cos: Math.cos(yaw), sin: Math.sin(yaw) }));
    boxes.forEach(({ x, y, length, width }, k) => {
      const [cos, sin] = [Math.abs(this.axes[k].cos), Math.abs(this.axes[k].sin)];
      const [reachX, reachY] = [(cos * length + sin * width) / 2, (sin * length + cos * width) / 2];
      for (let row = Math.floor((y - reachY) / SQUARE); row * SQUARE <= y + reachY; row++)
        for (let column = Math.floor((x - reachX) / SQUARE); column * SQUARE <= x + reachX; column++)
          (this.boxesIn[this.squares.add(column, row)] ??= []).push(k);
    });
  }

  /** The numbers of the boxes that may hold the point. */
  near(x: number, y: number): readonly number[] {
    const square = this.squares.find(Math.floor(x / SQUARE), Math.floor(y / SQUARE));
    return square < 0 ? NONE : this.boxesIn[square];
  }

  holds(k: number, x: number, y: number): boolean {
    const box = this.boxes[k];
    const { cos, sin } = this.axes[k];
    const dx = x - box.x;
    const dy = y - box.y;
    return Math.abs(cos * dx + sin * dy) <= box.length / 2 && Math.abs(cos * dy - sin * dx) <= box.width / 2;
  }

  anyHolds(x: number, y: number): boolean {
    for (const k of this.near(x, y)) if (this.holds(k, x, y)) return true;
    return false;
  }
}

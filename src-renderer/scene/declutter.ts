import type { Point2 } from '../../src-shared/geometry/planar';

/** Pixels, of the scene's labels. */
const LETTER = 6.5;
const LINE = 11;

/** Of labels centred on points of the screen, those that cover no earlier one. */
export function declutter<T extends { text: string; at: Point2 }>(labels: readonly T[]): T[] {
  const kept: T[] = [];
  for (const label of labels) {
    const covers = ({ text, at }: T): boolean =>
      Math.abs(at.y - label.at.y) < LINE && Math.abs(at.x - label.at.x) < ((text + label.text).length * LETTER) / 2;
    if (label.text && !kept.some(covers)) kept.push(label);
  }
  return kept;
}

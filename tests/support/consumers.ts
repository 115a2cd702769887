/** Reads exports by the rules of the tools that take them, with nothing of Gridtruth's own. */
import { decode } from 'fast-png';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** x, y, z, length, width, height, heading. */
export type LidarBox = number[];

export const linesOf = (...path: string[]) =>
  readFileSync(join(...path), 'utf8')
    .split('\n')
    .slice(0, -1);
export const bytesOf = (...path: string[]) => new Uint8Array(readFileSync(join(...path))).buffer;
const padded = (index: number) => String(index).padStart(6, '0');

export function pointsOf(bytes: ArrayBuffer): number[][] {
  const numbers = new Float32Array(bytes);
  return Array.from({ length: numbers.length / 4 }, (_, i) => [...numbers.subarray(4 * i, 4 * i + 4)]);
}

export function isIn([x, y, z, length, width, height, yaw]: LidarBox, point: number[], margin = 0): boolean {
  const [dx, dy] = [point[0] - x, point[1] - y];
  return (
    Math.abs(dx * Math.cos(yaw) + dy * Math.sin(yaw)) <= length / 2 + margin &&
    Math.abs(dy * Math.cos(yaw) - dx * Math.sin(yaw)) <= width / 2 + margin &&
    Math.abs(point[2] - z) <= height / 2 + margin
  );
}

export const through = (m: number[], [x, y, z]: number[]) =>
  [0, 4, 8].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3]);

/** Undoes a rigid 3×4. */
export const back = (m: number[], [x, y, z]: number[]) =>
  [0, 1, 2].map((column) => m[column] * (x - m[3]) + m[4 + column] * (y - m[7]) + m[8 + column] * (z - m[11]));

export function rectOverlap(a: number[], b: number[]): number {
  const common = [0, 1].reduce((area, k) => area * Math.max(0, Math.min(a[k + 2], b[k + 2]) - Math.max(a[k], b[k])), 1);
  return common / ((a[2] - a[0]) * (a[3] - a[1]) + (b[2] - b[0]) * (b[3] - b[1]) - common);
}

/**
 * As OpenPCDet and MMDetection3D read KITTI: calibration by line number, cells between single blanks, only the points
 * that fall in the image, and a heading that ignores the calibration.
 */
export function readKittiObjects(root: string, index: number) {
  const file = (folder: string, extension: string) => join(root, 'training', folder, `${padded(index)}.${extension}`);
  const [, , p2, , rectification, toCamera, imu] = linesOf(file('calib', 'txt')).map((line) =>
    line.split(' ').slice(1).map(Number),
  );
  if (rectification.join('') !== '100010001' || imu.length !== 12) throw new Error('Unexpected calibration');
  const image = decode(readFileSync(file('image_2', 'png')));
  const pixelOf = (point: number[]) => {
    const rectified = through(toCamera, point);
    return [
      ...through(p2, rectified)
        .slice(0, 2)
        .map((value) => value / rectified[2]),
      rectified[2],
    ];
  };
  const points = pointsOf(bytesOf(file('velodyne', 'bin'))).filter((point) => {
    const [u, v, depth] = pixelOf(point);
    return u >= 0 && u < image.width && v >= 0 && v < image.height && depth >= 0;
  });
  const objects = linesOf(file('label_2', 'txt')).map((line) => {
    const [name, ...cells] = line.split(' ');
    if (cells.length !== 14 || !/^[0-3]$/.test(cells[1])) throw new Error(`Not a label: ${line}`);
    const columns = cells.map(Number);
    const [truncation, occlusion, , , top, , bottom, height, width, length] = columns;
    const [x, y, z] = back(toCamera, columns.slice(10, 13));
    const box = [x, y, z + height / 2, length, width, height, -columns[13] - Math.PI / 2];
    return { name, columns, box, hasDifficulty: bottom - top + 1 >= 25 && truncation <= 0.5 && occlusion <= 2 };
  });
  return { image, points, objects, pixelOf };
}

/** As OpenPCDet's CustomDataset, which takes the last cell for the name. */
export function readCustomSample(root: string, id: string) {
  const file = readFileSync(join(root, 'points', `${id}.npy`));
  const start = 10 + file.readUInt16LE(8);
  const points = pointsOf(new Uint8Array(file.subarray(start)).buffer);
  if (!new RegExp(`'<f4'.*False.*\\(${points.length}, 4,?\\)`).test(file.toString('latin1', 10, start)))
    throw new Error('Not N × 4 floats');
  const objects = linesOf(root, 'labels', `${id}.txt`).map((line) => line.split(' '));
  return { points, objects: objects.map((cells) => ({ name: cells.at(-1), box: cells.slice(0, -1).map(Number) })) };
}

/** As SemanticKITTI's API: each scan with its labels, and its points placed by inverse(Tr) · pose · Tr. */
export function readSemanticSequence(folder: string) {
  const calibration = Object.fromEntries(linesOf(folder, 'calib.txt').map((line) => line.split(':')));
  const tr = calibration.Tr.trim().split(' ').map(Number);
  return linesOf(folder, 'poses.txt').map((line, i) => {
    const [pose, points] = [line.split(' ').map(Number), pointsOf(bytesOf(folder, 'velodyne', `${padded(i)}.bin`))];
    const labels = new Uint32Array(bytesOf(folder, 'labels', `${padded(i)}.label`));
    if (labels.length !== points.length) throw new Error('Scan and label differ in their number of points');
    return points.map((point, k) => ({
      point,
      placed: back(tr, through(pose, through(tr, point))),
      semantic: labels[k] & 0xffff,
      instance: labels[k] >>> 16,
    }));
  });
}

/**
 * As TrackEval scores cars: frames from the seqmap, pairs by 2D overlap, truncated truth and its partners set aside,
 * and so is an unpaired box of up to 25 pixels. AB3DMOT has the same rules, and gives up 2D at a coordinate of -1.
 */
export function scoreKittiCars(truth: string, results: string) {
  const [sequence, , , length] = linesOf(truth, 'evaluate_tracking.seqmap.training')[0].split(' ');
  const [real, found] = [truth, results].map((root) =>
    linesOf(root, 'label_02', `${sequence}.txt`)
      .map((line) => line.split(' '))
      .filter((cells) => cells[2] === 'Car')
      .map((cells) => {
        if (cells.length !== 18 || Number(cells[0]) >= Number(length) || cells.slice(6, 10).map(Number).includes(-1))
          throw new Error(`Refused: ${cells.join(' ')}`);
        return { frame: cells[0], counts: cells[3] === '0', rect: cells.slice(6, 10).map(Number) };
      }),
  );
  const partner = (box: (typeof real)[0], among: typeof real) =>
    among.find((other) => other.frame === box.frame && rectOverlap(other.rect, box.rect) >= 0.5);
  return {
    tp: real.filter((box) => box.counts && partner(box, found)).length,
    fn: real.filter((box) => box.counts && !partner(box, found)).length,
    fp: found.filter((box) => !partner(box, real) && box.rect[3] - box.rect[1] > 25).length,
  };
}

import { writeFile } from 'node:fs/promises';
import { boxAt } from '../../../src-shared/edits/boxes';
import { corners, covers } from '../../../src-shared/geometry/footprint';
import { distance, fromLocal, toLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';
import { outlinesOf, type Outline } from '../../../src-shared/grid/free-space';
import type { Track } from '../../../src-shared/model/labels';
import { rounded } from '../../labels/csv';
import type { FrameSheet, Layers } from './sheets';

/** Metres around a box within which a hull's centre makes it that track's. */
const MARGIN = 0.3;

function feature(outline: Outline, properties: object): object {
  const coordinates = outline.map((ring) => [...ring, ring[0]].map(({ x, y }) => [rounded(x), rounded(y)]));
  return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates } };
}

function freeSpaceFeatures({ source, window }: FrameSheet, layers: Layers, origin: PlanarPose): object[] {
  const { cellSize, vehicleWidth } = source.index.settings;
  const featuresOf = (values: unknown, properties: object): object[] =>
    (values instanceof Uint8Array ? outlinesOf(values, window, cellSize) : []).map((outline) =>
      feature(
        outline.map((ring) => ring.map((point) => fromLocal(origin, point))),
        properties,
      ),
    );
  return [
    ...featuresOf(layers.observability, { kind: 'observable' }),
    ...featuresOf(layers.drivability, { kind: 'drivable', vehicle_width: vehicleWidth }),
  ];
}

/** The boxes in the sheet, and its hulls, each with the track whose box it lies in. */
async function objectFeatures(sheet: FrameSheet, tracks: Track[], origin: PlanarPose): Promise<object[]> {
  const { source, window, frame } = sheet;
  const { frames, settings } = source.index;
  const inSheet = ({ x, y }: Point2): Point2 => ({
    x: x - window.column * settings.cellSize,
    y: y - window.row * settings.cellSize,
  });
  const holds = ({ x, y }: Point2): boolean =>
    x >= 0 && y >= 0 && x < window.columns * settings.cellSize && y < window.rows * settings.cellSize;
  const boxes = tracks.flatMap((track) => {
    const box = boxAt(track, frames[frame].time);
    return box ? { track, box } : [];
  });
  const hulls = (await source.ask('hulls', { frame })).filter((hull) => holds(inSheet(hull)));
  return [
    ...boxes
      .filter(({ box }) => holds(toLocal(origin, box)))
      .map(({ track, box }) => feature([corners(box)], { kind: 'box', track: track.id, class: track.class })),
    ...hulls.map((hull) => {
      const centre = fromLocal(origin, inSheet(hull));
      const [owner] = boxes
        .filter(({ box }) => covers(box, centre, MARGIN))
        .sort((a, b) => distance(a.box, centre) - distance(b.box, centre));
      const [x, y, bottom, top] = [centre.x, centre.y, hull.bottom, hull.top].map(rounded);
      const outline = hull.outline.map((point) => fromLocal(origin, inSheet(point)));
      return feature([outline], { kind: 'hull', track: owner?.track.id ?? null, x, y, bottom, top });
    }),
  ];
}

/** A frame's polygons as GeoJSON, in metres like all else. Writes nothing unless the run's settings ask for some. */
export async function writePolygons(
  path: string,
  sheet: FrameSheet,
  { layers, tracks, origin }: { layers: Layers[]; tracks: Track[]; origin: PlanarPose },
): Promise<void> {
  const { frames, settings } = sheet.source.index;
  const withHulls = settings.segmentation === 'components';
  if (!withHulls && !settings.observability && !settings.drivability) return;
  const features = [
    ...freeSpaceFeatures(sheet, Object.assign({}, ...layers), origin),
    ...(withHulls ? await objectFeatures(sheet, tracks, origin) : []),
  ];
  await writeFile(path, `${JSON.stringify({ type: 'FeatureCollection', time: frames[sheet.frame].time, features })}\n`);
}

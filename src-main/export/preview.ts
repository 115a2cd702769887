import { WRITERS } from '../../src-formats/exports';
import { sweepsOf } from '../../src-formats/exports/counting';
import { rangesIn } from '../../src-formats/exports/selection';
import { extensionOf } from '../../src-formats/files';
import {
  holdsBoxes,
  RANGE_BANDS,
  type ExportFormat,
  type ExportPreview,
  type PreviewRequest,
} from '../../src-shared/api/export';
import { entryOf } from '../../src-shared/groups';
import { sum } from '../../src-shared/statistics';
import type { Project } from '../project/project';
import { checkedChoices } from './choices';
import { warningsOf, withProjects, type ExportOptions } from './export-project';
import { planOf, type Plan } from './plan';

/** The most frames of a project that a preview looks at: few if it has to read their scans. */
const MOST_FRAMES = { labels: 1000, scans: 20 };

/** Bytes for each box, frame, point of a scan and pixel. Those of compressed data are means over real recordings. */
const BYTES: Record<ExportFormat, { box?: number; frame?: number; point?: number; pixel?: number }> = {
  csv: { box: 125, frame: 20 },
  openlabel: { box: 330, frame: 500 },
  'kitti-tracking': { box: 150, frame: 20 },
  nuscenes: { box: 290, frame: 50 },
  sustech: { box: 310, frame: 40 },
  'kitti-object': { box: 140, frame: 600, point: 16, pixel: 1.9 },
  openpcdet: { box: 80, frame: 200, point: 16 },
  'semantic-kitti': { frame: 200, point: 20 },
  'static-map': {},
  mcap: { box: 150, frame: 60_000 },
  grids: { frame: 200_000 },
};

async function pointsInScan(plan: Plan): Promise<number> {
  const [index] = sweepsOf(plan.frames[plan.frames.length >> 1], plan, plan.source);
  return (index && (await plan.source.ask('sweep', index))?.intensity.length) ?? 0;
}

/** A map grows with the ground that it covers, and the more slowly the more scans have seen that already. */
async function mapBytes(plan: Plan, path = ''): Promise<number> {
  const { agents, index } = plan.source;
  const travelled = sum(
    index.placements
      .slice(0, agents.length)
      .flatMap((places) => places.slice(1).map(({ x, y }, i) => Math.hypot(x - places[i].x, y - places[i].y))),
  );
  const views = Math.min(
    agents.length * plan.frameCount,
    agents.length + (travelled * plan.frameCount) / index.frames.length / 2,
  );
  const points = 0.5 * (await pointsInScan(plan)) * views * (0.1 / plan.choices.voxel) ** 1.5;
  return points * ({ '.laz': 5, '.las': 20 }[extensionOf(path)] ?? 16);
}

async function bytesOf(plan: Plan, boxes: number): Promise<number> {
  const { box = 0, frame = 0, point = 0, pixel = 0 } = BYTES[plan.choices.format];
  const pixels = plan.camera ? plan.camera.width * plan.camera.height : 0;
  return box * boxes + plan.frameCount * (frame + pixel * pixels + (point && point * (await pointsInScan(plan))));
}

/** What an export would hold, without writing it. */
export function previewExport(
  project: Project,
  request: PreviewRequest,
  options: ExportOptions,
): Promise<ExportPreview> {
  return withProjects(project, request, async (projects) => {
    const [choices, warnings, classes] = [
      checkedChoices(request, projects),
      new Set<string>(),
      new Map<string, number[]>(),
    ];
    const bandsOf = (name: string): number[] => entryOf(classes, name, () => [0, ...RANGE_BANDS.map(() => 0)]);
    const planning = {
      scene: options.scene,
      progress: () => options.signal?.throwIfAborted(),
      mostFrames: choices.minPoints > 0 ? MOST_FRAMES.scans : MOST_FRAMES.labels,
    };
    const preview: Omit<ExportPreview, 'classes' | 'warnings'> = { frames: 0, bytes: 0, sampled: false, cameras: [] };
    for (const [i, warn] of warningsOf(projects, warnings).entries()) {
      const plan = await planOf(projects[i], choices, { ...planning, warn });
      const weight = plan.frameCount / plan.frames.length;
      for (const name of plan.classes.values()) bandsOf(name);
      const ownClass = new Map(plan.tracks.map((track, k) => [track, plan.classes.get(plan.provenance.tracks[k].id)]));
      for (const frame of holdsBoxes(choices.format) ? plan.frames : []) {
        rangesIn(frame, plan).forEach((range, k) => {
          const bands = bandsOf(ownClass.get(frame.objects[k].track) ?? '');
          bands[RANGE_BANDS.filter((edge) => range >= edge).length] += weight;
        });
      }
      const boxes = weight * sum(plan.tracks.map((track) => track.boxes.length));
      preview.bytes += await (choices.format === 'static-map' ? mapBytes(plan, request.path) : bytesOf(plan, boxes));
      preview.frames += plan.frameCount;
      preview.sampled ||= weight > 1;
      if (i === 0) preview.cameras = plan.cameras.map(({ id }) => id);
    }
    const { className = String } = WRITERS[choices.format];
    const known = [...new Set([...project.info().classes, ...classes.keys()])];
    const rows = [...classes].map(([name, bands]) => ({
      name,
      written: className(name),
      boxes: bands.map(Math.round),
    }));
    return {
      ...preview,
      classes: rows.sort((a, b) => known.indexOf(a.name) - known.indexOf(b.name)),
      warnings: [...warnings],
    };
  });
}

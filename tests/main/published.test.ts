import { Ajv } from 'ajv';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLabels } from '../../src-formats/labels';
import { toTracks } from '../../src-formats/labels/tracks';
import { openRecording } from '../../src-formats/recordings';
import { readRows } from '../../src-formats/rows';
import { withEngine } from '../../src-main/jobs/engine';
import { mean } from '../../src-shared/statistics';
import { wrapAngle } from '../../src-shared/geometry/planar';
import { evaluate } from '../../src-shared/metrics/evaluation';
import { readKittiObjects, rectOverlap } from '../support/consumers';
import { exportFrom, exportWith, projectWith } from '../support/exports';
import { boxOf, folderMaker } from '../support/labels';

const ROOT = process.env.GRIDTRUTH_RECORDINGS ?? '';
const newFolder = folderMaker();
const json = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** MOTChallenge's image boxes, as footprints a second apart. */
async function motTracks(path: string) {
  const rows = (await readRows(path)).map((row) => row.numbers());
  return toTracks(
    rows.map(([time, id, left, top, length, width]) => ({
      ...boxOf({ time, x: left + length / 2, y: top + width / 2, length, width }),
      ...{ track: String(id), class: 'pedestrian' },
    })),
  );
}

describe.runIf(ROOT)("other people's files", () => {
  test.each(['TUD-Campus', 'TUD-Stadtmitte'])('%s has its published CLEAR, identity and HOTA values', async (name) => {
    const [reference, predictions] = await Promise.all(
      ['gt', 'test'].map((file) => motTracks(join(ROOT, `formats/mot/${name}/${file}.txt`))),
    );
    const { tracking: t, score } = evaluate({ reference, predictions, region: [], agents: [] }, 'all', {
      match: 'iou',
      gate: 0.5,
    });
    const published: Record<string, number> = json(join(ROOT, 'formats/mot/expected.json'))[name];
    expect({
      ...{
        idf1: t.idf1,
        idp: t.idp,
        idr: t.idr,
        mota: t.mota,
        motp_1_minus_iou: t.motp,
        hota: t.hota,
        deta: t.deta,
        assa: t.assa,
      },
      ...{ mt: t.mostlyTracked, pt: t.partlyTracked, ml: t.mostlyLost, idsw: t.idSwitches, frag: t.fragmentations },
      ...{ gt_ids: reference.length, fp: score.fp, fn: score.fn },
      ...{ recall: score.tp / (score.tp + score.fn), precision: score.tp / (score.tp + score.fp) },
    }).toEqual(Object.fromEntries(Object.entries(published).map(([key, value]) => [key, expect.closeTo(value, 5)])));
  });

  // The OpenLABEL file's numbers are cut to two decimals.
  test.each([
    ['kitti-tracking', 0.002],
    ['openlabel/openlabel100_kitti_tracking_0000.json', 0.04],
  ])('%s holds the objects of the same drive’s reference', async (path, tolerance) => {
    const recording = await openRecording(join(ROOT, 'kitti-0005'));
    const fair = async (file: string) =>
      (await readLabels(join(ROOT, file), { recording })).tracks.filter(({ boxes }) =>
        boxes.some((box) => !box.ignore),
      );
    const reference = (await readLabels(join(ROOT, 'kitti-0005/labels.csv'))).tracks;
    const tracks = await fair(`formats/${path}`);
    expect(tracks).toHaveLength(15);
    for (const track of tracks) {
      const same = reference.find(({ id }) => id === track.id);
      expect(track.class).toBe(same?.class);
      for (const box of track.boxes) {
        const other = same?.boxes.find(({ time }) => time === box.time) ?? boxOf();
        const misses = (['x', 'y', 'z', 'length', 'width', 'height'] as const).map((key) =>
          Math.abs(box[key] - other[key]),
        );
        expect(Math.max(...misses, Math.abs(wrapAngle(box.yaw - other.yaw)))).toBeLessThan(tolerance);
      }
    }
  });

  test('KITTI’s labels, exported as kitti-object, are KITTI’s own again', async () => {
    const [folder, { agents }] = [newFolder(), await openRecording(join(ROOT, 'native/kitti'))];
    const theirs = join(ROOT, 'formats/kitti-tracking/label_02/0000.txt');
    // The CSV's ignore marks are not KITTI's, and would be written as DontCare.
    const tracks = (await readLabels(join(ROOT, 'kitti-0005/labels.csv'))).tracks.map((track) => ({
      ...track,
      boxes: track.boxes.map((box) => ({ ...box, ignore: false })),
    }));
    const request = { format: 'kitti-object', path: join(folder, 'out'), every: 30, minPoints: 0 } as const;
    await withEngine(1, (engine) => exportWith(engine, projectWith(folder, { agents, tracks }), request));
    const rows = (await readRows(theirs)).filter((row) => row.number(0) % 30 === 0 && row.text(2) !== 'DontCare');
    const overlaps = rows.map((row) => {
      const [left, top, right, bottom, ...solid] = row.numbers(6);
      const { objects } = readKittiObjects(request.path, row.number(0) / 30);
      const twin = objects.find(({ columns }) =>
        solid.slice(0, 6).every((value, i) => Math.abs(value - columns[7 + i]) < 0.01),
      );
      expect([twin?.name, Math.abs(wrapAngle(Number(twin?.columns[13]) - solid[6])) < 0.0087]).toEqual([
        row.text(2),
        true,
      ]);
      return rectOverlap([left, top, right, bottom], twin?.columns.slice(3, 7) ?? []);
    });
    expect(mean(overlaps)).toBeGreaterThan(0.9);
  });

  test.each([null, 'car'])('an OpenLABEL export in frame %s is valid by the official schema', async (frame) => {
    const [folder, { agents }] = [newFolder(), await openRecording(join(ROOT, 'dair-crossing'))];
    const tracks = (await readLabels(join(ROOT, 'dair-crossing/labels.csv'))).tracks.map((track) => ({
      ...track,
      id: `<${track.id}>`,
    }));
    await exportFrom(projectWith(folder, { agents, tracks }), {
      format: 'openlabel',
      path: join(folder, 'out.json'),
      frame,
    });
    const validate = new Ajv({ strict: false }).compile(
      json(join(ROOT, 'formats/openlabel/openlabel_json_schema-v1.0.0.json')),
    );
    validate(json(join(folder, 'out.json')));
    expect(validate.errors).toBeNull();
  });
});

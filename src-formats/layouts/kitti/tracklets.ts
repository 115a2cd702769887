import { XMLParser, XMLValidator } from 'fast-xml-parser';
import * as z from 'zod';
import { InputError } from '../../../src-shared/errors';
import type { ImportedLabels, Recording } from '../../../src-shared/model/recording';
import { reading as attempt } from '../../files';
import { classOf } from '../../labels/classes';
import { moveBox } from '../../labels/placement';
import { NO_SCAN, Reading } from '../../labels/reading';
import { LIMITS } from '../../limits';
import { checkUnicode, conform, numeric, readText } from '../../text';
import { CAMERA_VIEW, frameOf } from './platform';

const placement = z.object({ tx: numeric, ty: numeric, tz: numeric, rz: numeric });
const tracklet = z.object({
  objectType: z.string(),
  h: numeric,
  w: numeric,
  l: numeric,
  first_frame: numeric,
  poses: z.object({ item: z.array(placement).default([]) }),
});
const schema = z.object({
  boost_serialization: z.object({ tracklets: z.object({ item: z.array(tracklet).default([]) }) }),
});

async function readXml(path: string): Promise<unknown> {
  const text = (await readText(path)).trimStart();
  checkUnicode(text, path);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true)
    throw new InputError(`${path}, line ${verdict.err.line}: is not valid XML (${verdict.err.msg.slice(0, 100)})`);
  const options = { parseTagValue: false, processEntities: false, removeNSPrefix: true, maxNestedTags: LIMITS.nesting };
  return attempt(path, () => new XMLParser({ ...options, isArray: (name) => name === 'item' }).parse(text));
}

/** Boxes are in the LiDAR's frame, placed by their bottom. */
export async function readTracklets(path: string, recording: Recording): Promise<ImportedLabels> {
  const tracklets = conform(await readXml(path), schema, path).boost_serialization.tracklets.item;
  const scans = new Map(recording.agents[0].scans.map((scan) => [frameOf(scan.source.path), scan]));
  const reading = new Reading(path, { recording });
  tracklets.forEach(({ objectType, h, w, l, first_frame: first, poses }, track) => {
    const object = { track: String(track), class: classOf(objectType), length: l, width: w, height: h };
    poses.item.forEach(({ tx, ty, tz, rz }, i) => {
      const scan = scans.get(first + i);
      if (scan) reading.add(moveBox({ ...object, time: scan.time, x: tx, y: ty, z: tz + h / 2, yaw: rz }, scan.pose));
      else reading.skip(NO_SCAN);
    });
  });
  return { ...reading.finish('kitti-tracklets'), region: CAMERA_VIEW };
}

import { basename, dirname } from 'node:path';
import { InputError } from '../../src-shared/errors';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { listed } from '../../src-shared/wording';
import { CLOUD_EXTENSIONS } from '../clouds';
import { extensionOf, findPath, kindOf, listFiles, stemOf } from '../files';
import { parseJson, readText } from '../text';
import { readCsv } from './csv';
import { KITTI_LABELS, looksLikeKitti, readKittiTracking } from './kitti-tracking';
import { readNuscenes } from './nuscenes';
import { readOpenLabel, readOpenLabelFiles } from './openlabel/read';
import { withOtherFrames } from './other-frames';
import { PROVENANCE_NAME } from './provenance';
import { Reading, ReplacedLabels, type LabelContext } from './reading';
import { readSustech, SUSTECH_LABELS } from './sustech';

export type { LabelContext };

const KNOWN = 'Labels are read from CSV, OpenLABEL, KITTI tracking, nuScenes results and SUSTechPOINTS';

/** Python writes NaN for an unknown velocity, which JSON does not allow. */
function parseLabelJson(text: string, path: string): unknown {
  return parseJson(
    text.replace(/"velocity":\s*\[[^\]"]*\]/g, (list) => list.replaceAll('NaN', 'null')),
    path,
  );
}

function jsonFormatOf(json: unknown): 'openlabel' | 'nuscenes' | 'sustech' | undefined {
  if (typeof json !== 'object' || json === null) return undefined;
  if (Array.isArray(json)) return json.length === 0 || json[0]?.psr ? 'sustech' : undefined;
  return 'openlabel' in json ? 'openlabel' : 'results' in json ? 'nuscenes' : 'objs' in json ? 'sustech' : undefined;
}

async function readFile(path: string, context: LabelContext): Promise<ImportedLabels> {
  if (extensionOf(path) === '.mcap') throw new InputError(`${path}: MCAP is only written, for viewing. ${KNOWN}.`);
  if (CLOUD_EXTENSIONS.includes(extensionOf(path))) throw new InputError(`${path}: is a cloud, not labels. ${KNOWN}.`);
  const text = await readText(path);
  if (extensionOf(path) !== '.json' && !/^\s*[{[]/.test(text)) {
    const isKitti = looksLikeKitti(text.slice(0, 2000)) || basename(dirname(path)) === KITTI_LABELS;
    return isKitti ? readKittiTracking(path, context) : readCsv(path, context, text);
  }
  const json = parseLabelJson(text, path);
  const format = jsonFormatOf(json);
  if (format === 'openlabel') return readOpenLabel(json, path, context);
  if (format === 'nuscenes') return readNuscenes(json, path, context);
  if (format === 'sustech') return readSustech([path], context);
  throw new InputError(`${path}: holds no labels in a known format. ${KNOWN}.`);
}

async function readFolder(path: string, context: LabelContext): Promise<ImportedLabels> {
  const inner = (await findPath(path, KITTI_LABELS)) ?? (await findPath(path, SUSTECH_LABELS));
  const folder = inner && (await kindOf(inner)) === 'folder' ? inner : path;
  const files = (await listFiles(folder, ['.csv', '.txt', '.json'])).filter((file) => !file.endsWith(PROVENANCE_NAME));
  const jsons = files.filter((file) => extensionOf(file) === '.json');
  if (jsons.length > 1) {
    const format = jsonFormatOf(parseLabelJson(await readText(jsons[0]), jsons[0]));
    if (format === 'openlabel') return readOpenLabelFiles(jsons, context);
    if (format === 'sustech') return readSustech(jsons, context);
  }
  // Of several KITTI sequences, the one that the scans' folder is named after.
  const scans = new Reading(path, context).scanner?.scans[0].source.path;
  const sequence = files.find(
    (file) => scans && /^\d+$/.test(stemOf(file)) && stemOf(file) === basename(dirname(scans)),
  );
  if (sequence ?? files.length === 1) return readFile(sequence ?? files[0], context);
  if (files.length === 0) throw new InputError(`${path}: holds no labels. ${KNOWN}.`);
  const names = files.map((file) => basename(file));
  throw new InputError(`${folder}: holds several files (${listed(names, 5)}); name the one with the labels`);
}

async function readPath(path: string, context: LabelContext): Promise<ImportedLabels> {
  if ((await kindOf(path)) !== 'folder') return readFile(path, context);
  const labels = await readFolder(path, context);
  return context.withoutProvenance ? labels : withOtherFrames(labels, path);
}

/** Labels in any format, detected, and placed in the world. */
export async function readLabels(path: string, context: LabelContext = {}): Promise<ImportedLabels> {
  try {
    return await readPath(path, context);
  } catch (error) {
    if (!(error instanceof ReplacedLabels)) throw error;
    const labels = await readPath(path, { ...context, withoutProvenance: true });
    const warning = `${path}: its provenance describes other labels, so the frame and names in that were not used.`;
    return { ...labels, warnings: [warning, ...(labels.warnings ?? [])] };
  }
}

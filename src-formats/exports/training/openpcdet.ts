import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import { groupBy } from '../../../src-shared/groups';
import type { Box } from '../../../src-shared/model/labels';
import { mean, quantile } from '../../../src-shared/statistics';
import { classOf } from '../../labels/classes';
import { npy } from '../grids/npz';
import type { ExportJob } from '../job';
import { writeSamples } from './samples';

/** Its sparse backbones want a multiple of 16 voxels across, and 40 upwards. Sizes are in metres. */
const VOXELS = { size: 0.1, block: 16, layers: 40, leastHeight: 0.15 };
/** The range holds this share of the boxes, so that a few far ones do not make every scan dear. */
const HELD = 0.99;
/** The classes of its KITTI evaluation; it counts any vehicle as a car. */
const EVALUATED_AS = new Map([
  ['pedestrian', 'Pedestrian'],
  ['cyclist', 'Cyclist'],
  ['motorcycle', 'Cyclist'],
]);

const short = (value: number): number => Number(value.toFixed(2));

function extentOf(boxes: Box[]): { range: number[]; voxel: number[] } {
  const held = (valueOf: (box: Box) => number): number => quantile(boxes.map(valueOf), HELD);
  const step = VOXELS.size * VOXELS.block;
  const reach = step * Math.ceil(held(({ x, y, length }) => Math.max(Math.abs(x), Math.abs(y)) + length / 2) / step);
  const bottom = Math.floor(-held(({ z, height }) => height / 2 - z) - 0.5);
  const top = held(({ z, height }) => z + height / 2);
  const layer = Math.max(VOXELS.leastHeight, Math.ceil((20 * (top - bottom)) / VOXELS.layers) / 20);
  return {
    range: [-reach, -reach, bottom, reach, reach, bottom + VOXELS.layers * layer].map(short),
    voxel: [VOXELS.size, VOXELS.size, layer],
  };
}

function anchorOf(name: string, boxes: Box[]): object {
  const isSmall = EVALUATED_AS.has(classOf(name));
  return {
    class_name: name,
    anchor_sizes: [(['length', 'width', 'height'] as const).map((key) => short(mean(boxes.map((box) => box[key]))))],
    anchor_rotations: [0, 1.57],
    anchor_bottom_heights: [short(mean(boxes.map(({ z, height }) => z - height / 2)))],
    align_center: false,
    feature_map_stride: 8,
    matched_threshold: isSmall ? 0.5 : 0.55,
    unmatched_threshold: isSmall ? 0.35 : 0.4,
  };
}

function configurationOf(jobs: ExportJob[]): object {
  const tracks = jobs.flatMap((job) => job.tracks);
  const classes = [...groupBy(tracks, (track) => track.class)]
    .map(([name, own]) => ({ name, boxes: own.flatMap(({ boxes }) => boxes) }))
    .sort((a, b) => b.boxes.length - a.boxes.length);
  const names = classes.map(({ name }) => name);
  const { range, voxel } = extentOf(classes.flatMap(({ boxes }) => boxes));
  const features = ['x', 'y', 'z', 'intensity'];
  return {
    DATASET: 'CustomDataset',
    DATA_PATH: '../data/custom',
    CLASS_NAMES: names,
    POINT_CLOUD_RANGE: range,
    MAP_CLASS_TO_KITTI: Object.fromEntries(names.map((name) => [name, EVALUATED_AS.get(classOf(name)) ?? 'Car'])),
    DATA_SPLIT: { train: 'train', test: 'val' },
    INFO_PATH: { train: ['custom_infos_train.pkl'], test: ['custom_infos_val.pkl'] },
    POINT_FEATURE_ENCODING: {
      encoding_type: 'absolute_coordinates_encoding',
      used_feature_list: features,
      src_feature_list: features,
    },
    DATA_AUGMENTOR: {
      DISABLE_AUG_LIST: [],
      AUG_CONFIG_LIST: [
        {
          NAME: 'gt_sampling',
          USE_ROAD_PLANE: false,
          DB_INFO_PATH: ['custom_dbinfos_train.pkl'],
          PREPARE: { filter_by_min_points: names.map((name) => `${name}:5`) },
          SAMPLE_GROUPS: names.map((name) => `${name}:10`),
          NUM_POINT_FEATURES: features.length,
          REMOVE_EXTRA_WIDTH: [0, 0, 0],
          LIMIT_WHOLE_SCENE: true,
        },
        { NAME: 'random_world_flip', ALONG_AXIS_LIST: ['x', 'y'] },
        { NAME: 'random_world_rotation', WORLD_ROT_ANGLE: [-0.785, 0.785] },
        { NAME: 'random_world_scaling', WORLD_SCALE_RANGE: [0.95, 1.05] },
      ],
    },
    DATA_PROCESSOR: [
      { NAME: 'mask_points_and_boxes_outside_range', REMOVE_OUTSIDE_BOXES: true },
      { NAME: 'shuffle_points', SHUFFLE_ENABLED: { train: true, test: false } },
      {
        NAME: 'transform_points_to_voxels',
        VOXEL_SIZE: voxel,
        MAX_POINTS_PER_VOXEL: 5,
        MAX_NUMBER_OF_VOXELS: { train: 150_000, test: 150_000 },
      },
    ],
    ANCHOR_GENERATOR_CONFIG: classes.map(({ name, boxes }) => anchorOf(name, boxes)),
  };
}

/** PyYAML reads version 1.1, in which a class named `no` needs quotes. */
function yamlOf(value: object): string {
  const document = new Document(value, { version: '1.1', aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}

export async function writeOpenPcdet(folder: string, jobs: ExportJob[]): Promise<void> {
  for (const name of ['points', 'labels']) await mkdir(join(folder, name));
  await writeSamples(folder, jobs, async ({ id, frame }, points) => {
    const lines = frame.objects.map(({ track, box: { x, y, z, length, width, height, yaw } }) => {
      return `${[x, y, z, length, width, height, yaw].map((value) => value.toFixed(6)).join(' ')} ${track.class}\n`;
    });
    await writeFile(join(folder, 'points', `${id}.npy`), npy({ shape: [points.length / 4, 4], data: points }));
    await writeFile(join(folder, 'labels', `${id}.txt`), lines.join(''));
  });
  await writeFile(join(folder, 'custom_dataset.yaml'), yamlOf(configurationOf(jobs)));
}

import { relative, resolve } from 'node:path';
import { InputError, isInputError } from '../../src-shared/errors';
import { ChoiceError, withChoices } from '../choice';
import { kindOf, listFolders } from '../files';
import { bagLayout } from './bag-layout';
import { bareFolderLayout } from './bare-folder';
import { dairLayout } from './dair';
import { kittiOdometryLayout } from './kitti/odometry';
import { kittiRawLayout } from './kitti/raw';
import { kittiTrackingLayout } from './kitti/tracking';
import type { Found, Layout, Target } from './layout';
import { manifestLayout } from './manifest';
import { nuscenesLayout } from './nuscenes';
import { opv2vLayout } from './opv2v';
import { refusalOf } from './refusal';
import { sustechLayout } from './sustech';
import { tumtrafLayout } from './tumtraf';

/** The first that recognises a path opens it. */
const LAYOUTS: Layout[] = [
  manifestLayout,
  kittiRawLayout,
  kittiTrackingLayout,
  kittiOdometryLayout,
  dairLayout,
  opv2vLayout,
  tumtrafLayout,
  nuscenesLayout,
  sustechLayout,
  bagLayout,
  bareFolderLayout,
];

/** How far below a data set's root its recordings are looked for. */
const SEARCH = { depth: 3, folders: 2000 };

/** No layout recognises the path. */
export class NotARecording extends InputError {}

export interface Recognised {
  /** Opens this recording again. */
  path: string;
  layout: string;
  found: Found;
}

/** The file or folder that a path names, and what it chooses within it after a `#`. */
export async function targetOf(written: string): Promise<Target> {
  if (!written) throw new InputError('The path to read is empty.');
  for (let end = written.length; end > 0; end = written.lastIndexOf('#', end - 1)) {
    const path = resolve(written.slice(0, end));
    const kind = await kindOf(path);
    if (kind)
      return {
        path,
        kind,
        choices: written
          .slice(end + 1)
          .split(',')
          .filter(Boolean),
      };
  }
  throw new InputError(`${resolve(written)}: no such file or folder`);
}

async function holdsRecording(path: string): Promise<boolean> {
  for (const layout of LAYOUTS)
    if (layout.glance ? await layout.glance(path) : (await layout.find({ path, kind: 'folder', choices: [] })).length)
      return true;
  return false;
}

export async function recordingsBelow(root: string, mostFolders: number): Promise<string[]> {
  const recordings: string[] = [];
  let [level, left] = [await listFolders(root), mostFolders];
  for (let depth = 1; depth <= SEARCH.depth; depth++) {
    const next: string[] = [];
    for (const folder of level.slice(0, left)) {
      left--;
      const children = await listFolders(folder).catch(() => undefined);
      // One that is recognised but damaged is offered too: opening it says what is wrong.
      if (children && (await holdsRecording(folder).catch(isInputError))) recordings.push(folder);
      else next.push(...(children ?? []).slice(0, left));
    }
    level = next;
  }
  return recordings;
}

function choose(all: Found[], { path, choices }: Target): Found {
  const found = all.find(({ name }) => choices.includes(name)) ?? (all.length === 1 ? all[0] : undefined);
  const unknown = choices.find((choice) => choice !== found?.name && !found?.options?.includes(choice));
  if (found && unknown === undefined) return found;
  if (found)
    throw new InputError(
      `${path}: has nothing named ${unknown}${found.options ? `, only ${[...new Set(found.options)].join(', ')}` : ''}`,
    );
  const question = `holds ${all.length} recordings${unknown === undefined ? '' : `, none named ${unknown}`}`;
  throw new ChoiceError(
    path,
    question,
    all.map(({ name }) => ({ label: name, path: withChoices(path, [name]) })),
  );
}

/** `mostFolders` bounds the search below a folder that is no recording, which may be a whole disk. */
export async function recognise(written: string, mostFolders = SEARCH.folders): Promise<Recognised> {
  const target = await targetOf(written);
  for (const layout of LAYOUTS.filter(({ opensFiles }) => opensFiles || target.kind === 'folder')) {
    const all = await layout.find(target);
    if (!all.length) continue;
    const found = choose(all, target);
    return { path: withChoices(target.path, target.choices), layout: found.layout ?? layout.name, found };
  }
  const below = target.kind === 'folder' ? await recordingsBelow(target.path, mostFolders) : [];
  if (!below.length) throw new NotARecording(`${target.path}: ${await refusalOf(target)}`);
  if (below.length === 1) return recognise(withChoices(below[0], target.choices));
  throw new ChoiceError(
    target.path,
    `holds ${below.length} recordings`,
    below.map((path) => ({ label: relative(target.path, path), path })),
  );
}

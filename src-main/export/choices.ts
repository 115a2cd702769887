import * as z from 'zod';
import type { Choices } from '../../src-formats/exports/job';
import { extensionOf } from '../../src-formats/files';
import {
  DEFAULT_CHOICES,
  EXPORT_FORMATS,
  FORMAT_NAMES,
  SPLITS,
  VEHICLE_CHOICES,
  type Choice,
  type PreviewRequest,
} from '../../src-shared/api/export';
import { LABEL_SETS } from '../../src-shared/api/labels';
import { InputError } from '../../src-shared/errors';
import { listed } from '../../src-shared/wording';
import type { Project } from '../project/project';

const name = z.string().regex(/\S/, 'a name is empty');

export const choicesSchema = z
  .object({
    labels: z.enum(LABEL_SETS),
    acceptedOnly: z.boolean(),
    classes: z.array(z.string()),
    rename: z.array(z.tuple([z.string(), name])),
    minPoints: z.int().nonnegative(),
    minScore: z.number().min(0).max(1),
    vehicles: z.enum(VEHICLE_CHOICES),
    range: z.number().positive(),
    from: z.number(),
    to: z.number(),
    every: z.int().min(1),
    projects: z.array(z.string()),
    split: z.enum(SPLITS),
    validation: z.number().min(0).max(0.9),
    camera: z.string(),
    withoutMoving: z.boolean(),
    withoutParked: z.boolean(),
    voxel: z.number().min(0.02).max(10),
  } satisfies Record<Choice, z.ZodType>)
  .partial();

const FLAGS: Partial<Record<Choice, string>> = { acceptedOnly: '--accepted', projects: 'A second project' };

const flagOf = (choice: Choice): string => FLAGS[choice] ?? `--${choice.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

function checkNames({ classes = [], rename = [], split }: PreviewRequest, projects: Project[]): void {
  const known = [...new Set(projects.flatMap((project) => project.info().classes))];
  const unknown = [...classes, ...rename.map(([from]) => from)].find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${projects[0].path}: has no class "${unknown}". Its classes are ${listed(known, 30)}.`);
  const twice = projects.find(({ path }, i) => projects.findIndex((other) => other.path === path) < i);
  if (twice) throw new InputError(`${twice.path}: is named twice.`);
  if (split === 'recording' && new Set(projects.map(({ recording }) => recording.path)).size < 2)
    throw new InputError('A split by recording needs two recordings or more. Add a project, or split by time.');
}

/** The request with the format's defaults. Refuses what the format would pass over, and what cannot be meant. */
export function checkedChoices(request: PreviewRequest, projects: Project[]): Choices {
  const { format, frame, path } = request;
  const { choices: taken, defaults, extensions = [], inSensorFrame } = EXPORT_FORMATS[format];
  const parsed = choicesSchema.safeParse(request);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`${flagOf(path[0] as Choice)}: ${message}.`);
  }
  const given = Object.entries(parsed.data).filter(([, value]) => value !== undefined && value !== false);
  for (const [choice] of given as [Choice, unknown][]) {
    const others = FORMAT_NAMES.filter((other) => EXPORT_FORMATS[other].choices.includes(choice));
    if (!taken.includes(choice))
      throw new InputError(`${flagOf(choice)} is not for ${format}, only for ${listed(others)}.`);
  }
  if (request.labels === 'candidates' && format !== 'csv')
    throw new InputError(`Candidates are exported as csv, not as ${format}.`);
  if (frame === null && inSensorFrame === 'scans')
    throw new InputError(`${format} holds an agent's scans, so it cannot be in the world. Choose an agent's frame.`);
  if (path && extensions.length > 1 && !extensions.includes(extensionOf(path).slice(1)))
    throw new InputError(`${path}: must end in ${listed(extensions.map((end) => `.${end}`))}, which gives its format.`);
  checkNames(request, projects);
  return { ...DEFAULT_CHOICES, ...defaults, ...Object.fromEntries(given), format, frame };
}

import * as z from 'zod';
import { InputError } from '../errors';
import { NO_DETECTOR } from './detector';

/** The settings that decide the labels. Descriptions are shown in the app and by the command line's help. */
const methodSchema = z.strictObject({
  cellSize: z.number().min(0.1).max(0.5).default(0.2).describe('Side of a grid cell, in metres'),
  range: z.number().min(10).max(250).default(120).describe('Returns further from their sensor are left out, in metres'),
  groundLoss: z.enum(['tls', 'gmc']).default('tls').describe('Robust loss of the ground fit'),
  masses: z.enum(['graded', 'binary']).default('graded').describe('Masses of the observation grids'),
  refinePoses: z.boolean().default(true).describe('Align the agents on static structure'),
  odometry: z
    .enum(['registration', 'flow'])
    .default('registration')
    .describe('How poses are estimated for a recording that has none'),
  freeRun: z.int().min(1).max(1000).default(3).describe('Consecutive free observations that make a cell passable'),
  occupiedRun: z
    .int()
    .min(1)
    .max(1000)
    .default(5)
    .describe('Consecutive occupied observations that make a cell static'),
  estimator: z
    .enum(['none', 'filter', 'two-filter', 'reweight', 'ds-phd', 'tracklets'])
    .default('two-filter')
    .describe('Estimator of cell velocities'),
  segmentation: z.enum(['dbscan', 'components']).default('dbscan').describe('How cells are grouped into objects'),
  tracking: z.boolean().default(true).describe('Join clusters into whole tracks'),
  maxSpeed: z.number().min(2).max(70).default(45).describe('Fastest object expected, in metres per second'),
  minDuration: z
    .number()
    .min(0)
    .max(10)
    .default(0.4)
    .describe('Shortest time that a track must be seen for, in seconds'),
  detector: z.string().min(1).default(NO_DETECTOR).describe('Path of a trained model, or none'),
  flowSource: z
    .enum(['optimised', 'detector'])
    .default('optimised')
    .describe('What finds the scene flow that is shown and exported'),
});

/** What the `grids` export holds. The method never sees these. */
const exportSchema = z.strictObject({
  elevation: z.boolean().default(false).describe('Export the elevation map with the grids'),
  observability: z.boolean().default(false).describe('Export observability and the proposed region with the grids'),
  drivability: z.boolean().default(false).describe('Export drivability with the grids'),
  vehicleWidth: z.number().min(0.5).max(4).default(1.8).describe('Width that drivable space must have, in metres'),
  flow: z.boolean().default(false).describe('Export scene flow with the grids'),
});

/** All that a project keeps, and that `--set` takes. */
export const settingsSchema = methodSchema.extend(exportSchema.shape);

export type MethodSettings = z.infer<typeof methodSchema>;
export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

/** Applies `KEY=VALUE` assignments, as `--set` takes them. */
export function withAssignments(settings: Settings, assignments: string[]): Settings {
  const changed: Record<string, unknown> = { ...settings };
  for (const assignment of assignments) {
    const [key, text] = assignment.split(/=(.*)/s, 2).map((part) => part.trim());
    if (!Object.hasOwn(settingsSchema.shape, key)) {
      const known = Object.keys(settingsSchema.shape).join(', ');
      throw new InputError(`--set ${assignment}: there is no setting "${key}". The settings are ${known}.`);
    }
    if (!text) throw new InputError(`--set ${assignment}: write it as ${key}=VALUE.`);
    const schema = settingsSchema.shape[key as keyof Settings];
    const value = text === 'true' ? true : text === 'false' ? false : Number.isNaN(Number(text)) ? text : Number(text);
    const parsed = schema.safeParse(schema.unwrap().type === 'string' ? text : value);
    if (!parsed.success) throw new InputError(`--set ${assignment}: ${parsed.error.issues[0].message}.`);
    changed[key] = parsed.data;
  }
  return settingsSchema.parse(changed);
}

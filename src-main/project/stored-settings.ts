import { settingsSchema, type Settings } from '../../src-shared/model/settings';

/** Settings as another version stored them: one that is new, or whose value is no longer allowed, takes its default. */
export function currentSettings(stored: Record<string, unknown>): Settings {
  const valid = Object.entries(settingsSchema.shape).filter(([key, schema]) => schema.safeParse(stored[key]).success);
  return settingsSchema.parse(Object.fromEntries(valid.map(([key]) => [key, stored[key]])));
}

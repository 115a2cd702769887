import { junction, type DemoOptions } from './junction';
import { writeScenario, type WriteOptions } from './write';

export type * from './scenario';
export { furniture, LIDARS, model } from './catalogue';
export { town, type TownOptions } from './town';
export { junction, writeScenario, type DemoOptions, type WriteOptions };

export function writeDemo(folder: string, options: DemoOptions & WriteOptions = {}): Promise<void> {
  return writeScenario(folder, junction(options), options);
}

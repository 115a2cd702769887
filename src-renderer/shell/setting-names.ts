import type { Settings } from '../../src-shared/model/settings';

/** The form's sections. A setting that none of them lists goes under "Other". */
export const SETTING_GROUPS: Record<string, (keyof Settings)[]> = {
  'Motion and objects': ['estimator', 'segmentation', 'tracking', 'maxSpeed', 'minDuration'],
  'Learned detector': ['detector', 'flowSource'],
  'Background map': ['freeRun', 'occupiedRun'],
  'Scans and poses': ['cellSize', 'range', 'refinePoses', 'odometry', 'groundLoss', 'masses'],
  'Layers in the grids export': ['elevation', 'observability', 'drivability', 'vehicleWidth', 'flow'],
};

/** Where the key, spelled out, is not what the rest of the window calls it. */
const SETTING_NAMES: Partial<Record<keyof Settings, string>> = {
  detector: 'Model',
  freeRun: 'Passable if free',
  occupiedRun: 'Static if occupied',
  flow: 'Scene flow',
};

const CHOICE_NAMES: Record<string, string> = {
  filter: 'Forward filter',
  'two-filter': 'Two-filter smoother',
  reweight: 'Reweighting smoother',
  'ds-phd': 'DS-PHD filter',
  dbscan: 'DBSCAN',
  components: 'Connected components',
  registration: 'Scan registration',
  flow: 'Scene flow',
  tls: 'Truncated least squares',
  gmc: 'Geman–McClure',
};

/** "cellSize" as "Cell size". */
const spelled = (key: string): string =>
  key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export const settingName = (key: keyof Settings): string => SETTING_NAMES[key] ?? spelled(key);

export const choiceName = (choice: string): string => CHOICE_NAMES[choice] ?? spelled(choice);

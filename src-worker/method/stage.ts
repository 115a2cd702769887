import type { PlanarPose } from '../../src-shared/geometry/planar';
import type { DetectorCard } from '../../src-shared/model/detector';
import type { Agent, Cloud } from '../../src-shared/model/recording';
import type { Frame, RunIndex, RunResult } from '../../src-shared/model/run';
import type { MethodSettings } from '../../src-shared/model/settings';

/** Where and when every scan was taken. Odometry revises the agents, and alignment the placements. */
export interface Geometry {
  agents: Agent[];
  frames: Frame[];
  /** Per agent and scan: the sensor's place in the grid's plane, and the turn added to its supplied heading. */
  placements: PlanarPose[][];
}

/** Names one piece of a stage's work, such as `{ agent, scan }`. Its fields are numbers or short words. */
export type Unit = object;

/** The only unit of a stage that takes the whole recording at once. */
export const WHOLE = {};

/** A trained model. The shapes of its inputs and outputs are fixed by its file. */
export interface Net {
  card: DetectorCard;
  /** An input that is left out is all zeros. */
  run(inputs: Record<string, Uint8Array | Float32Array | undefined>): Promise<Record<string, Float32Array>>;
}

/** All that a stage can ask for. Results are shared, so never change one. */
export interface Run extends Geometry {
  settings: MethodSettings;
  /** A scan's points, or why the scan must be skipped. */
  cloudOf(agent: number, scan: number): Promise<{ cloud?: Cloud; problem?: string }>;
  /** The model in this file. */
  netOf(path: string): Promise<Net>;
  /** Computed on the spot if it is not known yet. */
  resultOf<U extends Unit, V>(stage: Stage<U, V>, unit: U): Promise<V>;
  /**
   * For a loop that reads much and does little. The clouds and results that `use` reads from the run that it is given lie in
   * memory that is overwritten once it has ended, so it must keep none of their arrays.
   */
  briefly<T>(use: (run: Run) => Promise<T>): Promise<T>;
  /** The units that the pipeline gives the stage; none if the stage is switched off. */
  unitsOf<U extends Unit>(stage: Stage<U, unknown>): Promise<U[]>;
}

/** A function of a unit of work. Its result must be plain data: objects, arrays, maps and typed arrays. */
export interface Stage<U extends Unit = Unit, V = unknown> {
  /** Lower-case words joined by hyphens. */
  name: string;
  /** The settings that it reads, beyond those of the stages that it needs. Reading any other throws. */
  settings?: (keyof MethodSettings)[];
  /** Its results are large but regular, and are stored compressed. */
  compressed?: boolean;
  /** It reads nothing of the recording but its unit's `agent`, so its results outlast a change among the others. */
  ownAgentOnly?: boolean;
  /** A stage that finds other units' results on the way, as a filter does frame by frame, hands them to `keep`. */
  compute(run: Run, unit: U, keep: (other: U, result: V) => void): Promise<V>;
}

/** The build finds a stage by this call, with `name` first, and hashes the code that its file imports. */
export function defineStage<U extends Unit, V>(stage: Stage<U, V>): Stage<U, V> {
  return stage;
}

/** A stage's place in the pipeline. */
export interface Step<U extends Unit = Unit> {
  stage: Stage<U>;
  /** The stages whose results it reads, directly or through each other. Reading any other throws. */
  needs: Stage[];
  /** Lists its units, which threads then share. Without it, a unit is computed when another stage asks for it. */
  per?(run: Run): U[] | Promise<U[]>;
  /** Whether it runs at all. */
  when?(run: Pick<Run, 'agents' | 'settings'>): boolean;
  /** The geometry for all later stages, once its units are done. */
  revise?(run: Run): Promise<Geometry>;
}

export function step<U extends Unit>(stage: Stage<U>, place: Omit<Step<U>, 'stage'>): Step {
  return { stage, ...place };
}

/** Steps that the user sees as one. */
export interface Phase {
  title: string;
  /** Its usual share of a run's time, in percent. */
  share: number;
  steps: Step[];
}

/** The results of all the stage's units, in their order. */
export async function resultsOf<U extends Unit, V>(run: Run, stage: Stage<U, V>): Promise<V[]> {
  const results: V[] = [];
  for (const unit of await run.unitsOf(stage)) results.push(await run.resultOf(stage, unit));
  return results;
}

/** What the pipeline's stages add up to. */
export type Outcome = Pick<RunResult, 'tracks' | 'candidates' | 'warnings' | 'located'> &
  Pick<RunIndex, 'extent' | 'offsets' | 'alarms'>;

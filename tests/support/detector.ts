import { join } from 'node:path';
import { findPython } from '../../src-main/training/python';

/** Trained on simulated towns only. */
export const MODEL = join(import.meta.dirname, '../fixtures/town.onnx');

/** Whether `what` can train. Naming a Python in GRIDTRUTH_PYTHON, as .ci/run does, insists that it can. */
export async function canTrain(what: string): Promise<boolean> {
  const [named, python] = [process.env.GRIDTRUTH_PYTHON, await findPython()];
  if (named && !python) throw new Error(`${named}, which GRIDTRUTH_PYTHON names, cannot train.`);
  // Each test has a home of its own, in which the user's PyTorch would not be found.
  if (python) process.env.GRIDTRUTH_PYTHON = python;
  else console.warn(`Left out for lack of PyTorch: ${what}. "gridtruth train" says how to install it.`);
  return python !== undefined;
}

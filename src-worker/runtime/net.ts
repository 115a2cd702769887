import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { InferenceSession } from 'onnxruntime-web/wasm';
import type { ModelFile } from '../../src-formats/detector/model-file';
import { InputError, messageOf } from '../../src-shared/errors';
import { NO_DETECTOR } from '../../src-shared/model/detector';
import type { Net } from '../method/stage';

/* Nothing here is loaded until a model is asked for. */

async function read(path: string): Promise<ModelFile> {
  return (await import('../../src-formats/detector/model-file')).readModelFile(path);
}

/** Refuses a file that is no sound model. */
export async function digestOf(detector: string): Promise<string | undefined> {
  return detector === NO_DETECTOR ? undefined : (await read(detector)).digest;
}

/** The WebAssembly build on one thread: it is the same file on every platform, and gives the same numbers. */
async function sessionOf(path: string, bytes: Uint8Array): Promise<InferenceSession> {
  const { env, InferenceSession } = await import('onnxruntime-web/wasm');
  env.wasm.numThreads = 1;
  env.wasm.wasmBinary ??= await readFile(join(import.meta.dirname, 'ort-wasm-simd-threaded.wasm'));
  return InferenceSession.create(bytes).catch((error) => {
    throw new InputError(`${path}: cannot be run (${messageOf(error).split('\n')[0]}). Train it again.`);
  });
}

/** A thread keeps the model that it ran last. */
let latest: { digest: string; session: Promise<InferenceSession> } | undefined;

async function run(
  path: string,
  { bytes, digest }: ModelFile,
  inputs: Parameters<Net['run']>[0],
): ReturnType<Net['run']> {
  if (latest?.digest !== digest) {
    latest?.session.then((session) => session.release()).catch(() => {});
    latest = { digest, session: sessionOf(path, bytes) };
  }
  const [session, { Tensor }] = await Promise.all([latest.session, import('onnxruntime-web/wasm')]);
  const feeds = session.inputMetadata.map((input) => {
    const shape = input.isTensor ? input.shape.map(Number) : [];
    return [input.name, new Tensor(inputs[input.name] ?? new Float32Array(shape.reduce((a, b) => a * b)), shape)];
  });
  const outputs = await session.run(Object.fromEntries(feeds));
  return Object.fromEntries(Object.entries(outputs).map(([name, { data }]) => [name, data as Float32Array]));
}

/** A run's results are kept under the `expected` digest, so no other model may take its place. */
export async function openNet(path: string, expected?: string): Promise<Net> {
  const file = await read(path);
  if (expected && file.digest !== expected)
    throw new InputError(`${path}: has changed since the run began. Run again.`);
  return { card: file.card, run: (inputs) => run(path, file, inputs) };
}

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';

const FOLDER = 'src-worker/kernels';
// Warning 112 is about vectors that cross to JavaScript, which none do. `--debug` keeps the names, for profiles.
const OPTIONS = [
  '--disableWarning',
  '112',
  '-O3',
  '--debug',
  '--runtime',
  'stub',
  '--noAssert',
  '--enable',
  'simd',
  '--initialMemory',
  '2',
];

/** The kernels' text, and that of the constants that they import. */
function sources() {
  const read = (name) => readFileSync(`${FOLDER}/assembly/${name}`, 'utf8');
  const own = readdirSync(`${FOLDER}/assembly`).map(read);
  return [...own, ...Array.from(own.join().matchAll(/from '(\.\.\/.+)'/g), ([, path]) => read(`${path}.ts`))];
}

/** Compiles the AssemblyScript kernels into a module that bundlers and test runners import like any other. */
export async function compileKernels() {
  const hash = createHash('sha1').update(sources().join());
  const stamp = `// Generated from sources ${hash.update(OPTIONS.join()).digest('hex')}.\n`;
  const output = `${FOLDER}/binary.js`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(stamp)) return;

  const { main } = await import('assemblyscript/asc');
  const writeFile = (_, bytes) =>
    writeFileSync(output, `${stamp}export const KERNELS = '${Buffer.from(bytes).toString('base64')}';\n`);
  const { error } = await main([`${FOLDER}/assembly/index.ts`, '--outFile', 'kernels.wasm', ...OPTIONS], {
    writeFile,
    stderr: process.stderr,
  });
  if (error) throw error;
}

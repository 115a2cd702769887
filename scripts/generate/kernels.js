import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ENTRY = 'src-worker/kernels.as.ts';
const OUTPUT = 'src-worker/generated/kernels.ts';
// Warning 112 is about vectors that cross to JavaScript, which none do. `--debug` keeps the names, for profiles.
// Memory starts at 24 MB, in pages of 64 KB: untouched pages cost nothing, and growing discards compiled code.
const OPTIONS = '--disableWarning 112 -O3 --debug --runtime stub --noAssert --enable simd --initialMemory 384';

/** The text of the entry and of all that it imports, by path. */
function sources() {
  const texts = new Map([[ENTRY, readFileSync(ENTRY, 'utf8')]]);
  for (const [file, text] of texts) {
    for (const [, path] of text.matchAll(/from '(.+)'/g)) {
      const imported = join(dirname(file), `${path}.ts`);
      if (!texts.has(imported)) texts.set(imported, readFileSync(imported, 'utf8'));
    }
  }
  return texts;
}

/** The entry's functions as TypeScript calls them: every parameter and result is a number. */
function signatures(texts) {
  return [...texts.get(ENTRY).matchAll(/export \{([^}]+)\} from '(.+)'/g)].flatMap(([, names, path]) =>
    names.match(/\w+/g).map((name) => {
      const source = texts.get(join(dirname(ENTRY), `${path}.ts`));
      const [, parameters, result] = new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`).exec(source);
      const typed = (parameters.match(/\w+(?=:)/g) ?? []).map((parameter) => `${parameter}: number`);
      return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
    }),
  );
}

/** Compiles the AssemblyScript sources into a typed module that bundlers and test runners import like any other. */
export async function generateKernels() {
  const texts = sources();
  const hash = createHash('sha1').update([...texts.values(), OPTIONS].join());
  const stamp = `// Generated from sources ${hash.digest('hex')}.\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;

  const { main } = await import('assemblyscript/asc');
  const types = `export interface Kernels {\n${signatures(texts).join('\n')}\n}\n`;
  const writeFile = (_, bytes) =>
    writeFileSync(
      OUTPUT,
      `${stamp}${types}export const BINARY: string = '${Buffer.from(bytes).toString('base64')}';\n`,
    );
  const { error } = await main([ENTRY, '--outFile', 'kernels.wasm', ...OPTIONS.split(' ')], {
    writeFile,
    stderr: process.stderr,
  });
  if (error) throw error;
}

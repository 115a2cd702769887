import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

/* The usual plugins pass over type imports and Svelte files. */

const IMPORT = /\b(?:from|import)\s*\(?'(\.[^']*)'/g;

function resolveImport(file, path) {
  const base = resolve(dirname(file), path);
  return [`${base}.ts`, `${base}/index.ts`, base].find((found) => existsSync(found) && statSync(found).isFile());
}

const known = new Map();

/** Read again once the file changes, as an editor keeps the linter running. */
function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const paths = Array.from(readFileSync(file, 'utf8').matchAll(IMPORT), ([, path]) => resolveImport(file, path));
    known.set(file, { mtimeMs, imports: paths.filter(Boolean) });
  }
  return known.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`, if there is one. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** An ESLint rule that refuses an import which leads back to its own file. */
export const noImportCycles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const target = source?.value?.startsWith('.') && resolveImport(context.filename, source.value);
      const chain = target && chainBetween(target, context.filename);
      if (!chain) return;
      const files = chain.map((file) => relative(context.cwd, file));
      context.report({ node: source, message: `This import closes a circle: ${files.join(' → ')}.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

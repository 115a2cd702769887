import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const NODE = { regex: '^node:', message: 'This layer runs without Node.' };
const SHELL = { regex: '^(electron|better-sqlite3)$', message: 'Only src-main knows SQLite and Electron.' };
const above = (...folders) => ({
  regex: `(^|/)src-(${folders.join('|')})/`,
  message: 'Imports point one way: see docs/architecture.md.',
});
const layer = (folder, patterns) => ({
  files: [`src-${folder}/**`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results', 'playwright-report', 'src-worker/generated'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { ignores: ['src-renderer/**', 'src-shared/**'], languageOptions: { globals: globals.node } },
  { files: ['src-renderer/**', 'tests/**', 'bench/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src-*/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layer('renderer', [NODE, SHELL, above('worker', 'formats'), { ...above('main'), allowTypeImports: true }]),
  layer('main', [above('renderer')]),
  layer('worker', [SHELL, above('renderer', 'main')]),
  layer('formats', [SHELL, above('renderer', 'main', 'worker')]),
  // ROS 2 keeps bags in SQLite files.
  {
    ...layer('formats', [{ ...SHELL, regex: '^electron$' }, above('renderer', 'main', 'worker')]),
    files: ['src-formats/bags/sqlite.ts'],
  },
  layer('shared', [NODE, SHELL, above('renderer', 'main', 'worker', 'formats')]),
);

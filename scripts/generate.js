// Writes src-worker/generated, which the bundles, the tests and the type check all need.
import { mkdirSync } from 'node:fs';
import { generateCodeHashes } from './generate/code-hashes.js';
import { generateKernels } from './generate/kernels.js';

mkdirSync('src-worker/generated', { recursive: true });
await generateKernels();
await generateCodeHashes();
